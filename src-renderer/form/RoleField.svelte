<script lang="ts">
  import { Plus } from '@lucide/svelte';
  import type { MethodInfo, RoleInfo } from '../../src-shared/catalogue.ts';
  import { describeSize } from '../../src-shared/dataset.ts';
  import type { DatasetInput, ProjectSpec } from '../../src-shared/spec.ts';
  import { formatCount } from '../../src-shared/wording.ts';
  import Help from '../controls/Help.svelte';
  import type { ProjectView } from '../state/project.svelte.ts';
  import VariablePicker from './VariablePicker.svelte';

  const MAX_CHIPS = 8;

  interface Props {
    project: ProjectView;
    method: MethodInfo;
    role: RoleInfo;
    spec: ProjectSpec;
    onchange: (spec: ProjectSpec) => void;
  }

  const { project, method, role, spec, onchange }: Props = $props();

  const input: DatasetInput | undefined = $derived(spec.inputs[role.key]);
  const dataset = $derived(project.dataset(input?.dataset));
  const chips = $derived.by(() => {
    const names = input?.columns ?? (dataset ? [`All of ${describeSize(dataset)}`] : []);
    if (names.length <= MAX_CHIPS) return names;
    return [...names.slice(0, MAX_CHIPS - 2), `+ ${formatCount(names.length - MAX_CHIPS + 2)} more`];
  });
  let picking = $state(false);

  function onpick(picked: ProjectSpec): void {
    picking = false;
    onchange(picked);
  }
</script>

<div>
  <div class="row heading">
    <span class="label">{role.label}<Help about={role.label} text={role.help} /></span>
    <span class="grow truncate hint source">
      {#if dataset && project.state.datasets.length > 1}
        {dataset.name}
      {:else if !input && role.min === 0}
        optional
      {/if}
    </span>
  </div>
  <button
    type="button"
    class="box"
    class:unfilled={!input}
    aria-label="Choose {role.label}"
    onclick={() => (picking = true)}
  >
    {#each chips as chip, index (index)}
      <span class="chip truncate">{chip}</span>
    {:else}
      <span class="row muted"><Plus size={14} /> Choose {role.max === 1 ? 'a column' : 'columns'}…</span>
    {/each}
  </button>
</div>

{#if picking}
  <VariablePicker {project} {method} {role} {spec} {onpick} onclose={() => (picking = false)} />
{/if}

<style>
  .heading {
    margin-bottom: 3px;
  }
  .label {
    font-weight: 600;
  }
  .source {
    text-align: right;
  }
  .box {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 4px;
    width: 100%;
    min-height: 36px;
    padding: 5px 6px;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
  }
  .box:hover {
    border-color: var(--accent);
  }
  .unfilled {
    border-style: dashed;
  }
</style>
