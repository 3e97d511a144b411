<script lang="ts">
  import { untrack } from 'svelte';
  import type { MethodInfo, OptionInfo } from '../../src-shared/catalogue.ts';
  import { COMPARISON_ID, contestantsOf } from '../../src-shared/comparison.ts';
  import type { AnalysisSummary } from '../../src-shared/project.ts';
  import type { ProjectSpec } from '../../src-shared/spec.ts';
  import { listed } from '../../src-shared/wording.ts';
  import Contestants from '../compare/Contestants.svelte';
  import { adoptLostFocus } from '../controls/focus.ts';
  import Notice from '../controls/Notice.svelte';
  import { getApplication } from '../state/application.svelte.ts';
  import type { ProjectView } from '../state/project.svelte.ts';
  import MethodPicker from './MethodPicker.svelte';
  import MissingCells from './MissingCells.svelte';
  import MixedDatasets from './MixedDatasets.svelte';
  import OptionField from './OptionField.svelte';
  import { rolesByDataset } from './role-datasets.ts';
  import RoleField from './RoleField.svelte';
  import { lacksTestValue } from './row-settings.ts';
  import RowsSection from './RowsSection.svelte';
  import RunBar from './RunBar.svelte';
  import { isShown, optionValue, withMethod, withOption } from './spec-edits.ts';
  import TermsField from './TermsField.svelte';

  interface Props {
    project: ProjectView;
    analysis: AnalysisSummary;
    method: MethodInfo;
    spec: ProjectSpec;
    onchange: (spec: ProjectSpec) => void;
  }

  const SEED: OptionInfo = {
    key: 'seed',
    label: 'Seed',
    help: 'Fixes every random choice, such as folds, starts and resamples. The same seed gives the same result.',
    default: 1,
    control: { kind: 'number', integer: true, auto: false },
  };

  const { project, analysis, method, spec, onchange }: Props = $props();

  const application = getApplication();
  const notesId = $props.id();
  const initialNotes = untrack(() => analysis.notes);
  const shown = $derived(method.options.filter((option) => isShown(spec, method, option)));
  const unfilled = $derived(method.roles.filter(({ key, min }) => min > 0 && !spec.inputs[key]));
  const compares = $derived(method.id === COMPARISON_ID);
  const obstacle = $derived.by(() => {
    const lacking = unfilled.map(({ label }) => label.toLowerCase());
    if (compares && contestantsOf(spec).length === 0) lacking.push('methods');
    if (lacksTestValue(spec.rows)) lacking.push('test rows');
    return lacking.length > 0 ? `Choose the ${listed(lacking)} first.` : undefined;
  });
  let pickingMethod = $state(false);

  $effect(() => project.onCommand('run', () => obstacle ?? project.run(analysis.id)));
  $effect(() => project.onCommand('cancel', () => project.cancel(analysis.id)));

  function changeMethod(id: string): void {
    pickingMethod = false;
    const chosen = application.method(id);
    if (!chosen || id === method.id) return;
    // A name that the user never chose would now mislead.
    if (analysis.name.replace(/( copy| \d+)+$/, '') === method.title) {
      project.edit(analysis.id, { name: chosen.title });
    }
    onchange(withMethod(spec, chosen));
  }

  function focusIfNew(heading: HTMLElement): void {
    if (project.justAdded !== analysis.id) return;
    project.justAdded = undefined;
    heading.focus();
  }

  /** The browser cannot point at a bad value that is folded away, and would refuse to run without a word. */
  function unfold({ currentTarget }: { currentTarget: HTMLDetailsElement }): void {
    currentTarget.open = true;
  }

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    if (!obstacle) project.run(analysis.id);
  }
</script>

{#snippet fields(options: OptionInfo[])}
  {#each options as option (`${method.id} ${option.key}`)}
    <OptionField
      {option}
      value={optionValue(spec, option)}
      onchange={(value) => onchange(withOption(spec, option, value))}
    />
  {/each}
{/snippet}

<section aria-label="Analysis form">
  <div class="scroller">
    <header>
      <div class="row">
        <h2 class="grow" tabindex="-1" {@attach adoptLostFocus} {@attach focusIfNew}>{method.title}</h2>
        {#if !compares}
          <button class="link-button" onclick={() => (pickingMethod = true)}> Change method </button>
        {/if}
      </div>
      <p class="hint">
        {method.question}
        <button class="link-button" onclick={() => application.readAbout(method.id)}>Read its page</button>
      </p>
    </header>
    <div class="stack group">
      {#if spec.resume !== undefined}
        <Notice tone="info">
          This trains “{project.state.analyses.find(({ id }) => id === spec.resume)?.name ??
            'a deleted analysis'}” further. Choose the new rows; its network and scaling stay as they are.
        </Notice>
      {/if}
      {#if compares}<Contestants {project} {spec} {onchange} />{/if}
      {#each method.roles as role (role.key)}
        <RoleField {project} {method} {role} {spec} {onchange} />
        {#if spec.inputs[role.key]}<TermsField {project} {method} {role} {spec} {onchange} />{/if}
      {/each}
      <MixedDatasets {project} {method} {spec} {onchange} />
      {#each rolesByDataset(method, spec) as [id, roles] (id)}
        {@const dataset = project.dataset(id)}
        {#if dataset}<MissingCells {project} {dataset} {roles} {spec} {onchange} />{/if}
      {/each}
    </div>
    <form id="options" {onsubmit}>
      <RowsSection {project} {method} {spec} {onchange} />
      <div class="stack group options">{@render fields(shown.filter(({ advanced }) => !advanced))}</div>
      <details class="group" oninvalidcapture={unfold}>
        <summary>Advanced options</summary>
        <div class="stack options">
          {@render fields(shown.filter(({ advanced }) => advanced))}
          <OptionField
            option={SEED}
            value={spec.seed}
            onchange={(seed) => Number.isSafeInteger(seed) && onchange({ ...spec, seed: Number(seed) })}
          />
        </div>
      </details>
    </form>
    <div class="group">
      <label for={notesId}>Notes</label>
      <textarea
        id={notesId}
        placeholder="Kept in the project and printed in the report"
        value={initialNotes}
        oninput={({ currentTarget }) => project.edit(analysis.id, { notes: currentTarget.value })}></textarea>
    </div>
  </div>
  <RunBar form="options" {project} {analysis} {obstacle} />
</section>

{#if pickingMethod}
  <MethodPicker
    {project}
    inputs={spec.inputs}
    onpick={changeMethod}
    onclose={() => (pickingMethod = false)}
  />
{/if}

<style>
  section {
    display: flex;
    flex: none;
    flex-direction: column;
    border-right: 1px solid var(--line);
    background: var(--surface);
  }
  @media (min-width: 861px) {
    section {
      width: clamp(300px, 24vw, 360px);
    }
  }
  .scroller {
    flex: 1;
    overflow-y: auto;
  }
  header,
  .group {
    padding: 14px 16px;
  }
  .group {
    border-top: 1px solid var(--line);
  }
  .group:empty {
    display: none;
  }
  h2 {
    font-size: 15px;
  }
  header p {
    margin-top: 3px;
  }

  .options {
    gap: 8px;
  }
  details .options {
    margin-top: 10px;
  }
  label {
    font-weight: 600;
  }
  textarea {
    min-height: 52px;
    margin-top: 6px;
    padding-block: 6px;
    font-size: 12.5px;
  }
</style>
