<script lang="ts">
  import { Download } from '@lucide/svelte';
  import { type MethodInfo, rolesToPredictFrom } from '../../src-shared/catalogue.ts';
  import { viewToCsv } from '../../src-shared/csv.ts';
  import { messageOf } from '../../src-shared/errors.ts';
  import type { Predictions } from '../../src-shared/jobs.ts';
  import type { AnalysisSummary } from '../../src-shared/project.ts';
  import type { ProjectSpec } from '../../src-shared/spec.ts';
  import { listed } from '../../src-shared/wording.ts';
  import { api, bodyOf, projects } from '../client/api.ts';
  import { download } from '../client/download.ts';
  import Modal from '../controls/Modal.svelte';
  import Notice from '../controls/Notice.svelte';
  import RowMatching from '../data/RowMatching.svelte';
  import { sourceOf } from '../form/role-datasets.ts';
  import { getApplication } from '../state/application.svelte.ts';
  import type { ProjectView } from '../state/project.svelte.ts';
  import Figures from './Figures.svelte';
  import Views from './Views.svelte';

  interface Props {
    project: ProjectView;
    analysis: AnalysisSummary;
    method: MethodInfo;
    /** As it was fitted. */
    inputs: ProjectSpec['inputs'];
    onclose: () => void;
  }

  const { project, analysis, method, inputs, onclose }: Props = $props();

  const application = getApplication();
  /** Roles that were fitted from one dataset are predicted from one; a truth that lay apart may be given too. */
  const sources = $derived.by(() => {
    const roles = rolesToPredictFrom(method, inputs);
    const needed = [...Map.groupBy(roles, ({ key }) => inputs[key].dataset)].map(([fitted, members]) => ({
      fitted,
      label: `New ${listed(members.map(({ label }) => label.toLowerCase()))}`,
      keys: members.map(({ key }) => key),
    }));
    const apart = inputs.y && needed.every(({ fitted }) => fitted !== inputs.y.dataset);
    return apart
      ? [...needed, { fitted: inputs.y.dataset, label: 'True values (optional)', keys: ['y'] }]
      : needed;
  });
  const chosen = $state<Record<string, string | undefined>>({});
  const isChosen = $derived(sources.every(({ fitted, keys }) => chosen[fitted] || keys[0] === 'y'));
  const choice = $derived(
    JSON.stringify(
      sources.flatMap(({ fitted, keys }) =>
        chosen[fitted] ? keys.map((key) => [key, { dataset: chosen[fitted] }]) : [],
      ),
    ),
  );
  /** With the keys that match their rows. Choosing another dataset drops the keys. */
  let newRows: ProjectSpec['inputs'] = $derived(Object.fromEntries(JSON.parse(choice)));
  const datasets = $derived([...new Set(Object.values(chosen))].flatMap((one) => project.dataset(one) ?? []));
  /** As text, so that a change elsewhere in the project does not ask again. */
  const request = $derived(isChosen ? JSON.stringify(newRows) : undefined);
  const holdsExcluded = $derived(
    Boolean(analysis.fitted?.spec.rows?.exclude?.length) &&
      sources.some(({ fitted }) => {
        const [ours, theirs] = [fitted, chosen[fitted]].map((one) => project.dataset(one));
        return ours && theirs && sourceOf(ours) === sourceOf(theirs);
      }),
  );
  const id = $derived(analysis.id);
  let predictions = $state.raw<Predictions>();
  let failure = $state<string>();

  $effect(() => {
    [predictions, failure] = [undefined, undefined];
    if (!request) return;
    const asking = new AbortController();
    const { signal } = asking;
    const key = crypto.randomUUID();
    const asked = { ...project.target(id), query: { key }, json: JSON.parse(request) };
    bodyOf(projects.analyses[':id'].predict.$post(asked, { init: { signal } })).then(
      (answer) => (predictions = answer as Predictions),
      (error: unknown) => {
        if (!signal.aborted) failure = messageOf(error);
      },
    );
    return () => {
      asking.abort();
      void api.files.readings[':key'].$delete({ param: { key } }).catch(() => {});
    };
  });
</script>

<Modal title="Predict with {analysis.name}" width={900} {onclose}>
  {#each sources as { fitted, label } (fitted)}
    <div class="row source">
      <label class="row grow">
        <span>{label}</span>
        <select class="grow" bind:value={chosen[fitted]}>
          <option value={undefined}>Choose a dataset…</option>
          {#each project.state.datasets as dataset (dataset.id)}
            <option value={dataset.id}>
              {dataset.name}
            </option>
          {/each}
        </select>
      </label>
      <button
        type="button"
        class="button"
        onclick={() => application.importData(undefined, (dataset) => (chosen[fitted] = dataset))}
      >
        Import a file…
      </button>
    </div>
  {/each}
  {#if isChosen && datasets.length > 1}
    <RowMatching
      {project}
      {datasets}
      spec={{ inputs: newRows }}
      onchange={(spec) => (newRows = spec.inputs)}
    />
  {/if}
  {#if failure}
    <Notice tone="error">{failure}</Notice>
  {:else if predictions}
    {@const { table, figures, views, warnings } = predictions}
    <div class="stack output">
      {#if figures.length > 0 && holdsExcluded}
        <Notice tone="warning">
          This dataset holds the rows that the analysis excluded, and they count towards the accuracy below.
        </Notice>
      {/if}
      {#each warnings as warning, index (index)}<Notice tone="warning">{warning}</Notice>{/each}
      {#if figures.length > 0}<div class="card"><Figures {figures} /></div>{/if}
      <div>
        <button
          type="button"
          class="button primary"
          onclick={() => download(new Blob([viewToCsv(table)]), `${analysis.name} predictions`, 'csv')}
        >
          <Download size={14} /> Save predictions as CSV
        </button>
      </div>
      <Views views={[table, ...views]} />
    </div>
  {:else}
    <p class="hint" role="status">
      {request
        ? 'Predicting…'
        : 'Columns are matched by name and prepared as the fitted ones were. If the true responses are there too, you will see the accuracy.'}
    </p>
  {/if}
</Modal>

<style>
  .source {
    flex-wrap: wrap;
  }
  .source span {
    flex: 0 0 150px;
    font-weight: 600;
  }
  .output {
    container-type: inline-size;
  }
</style>
