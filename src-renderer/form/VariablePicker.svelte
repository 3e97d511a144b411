<script lang="ts">
  import { untrack } from 'svelte';
  import type { MethodInfo, RoleInfo } from '../../src-shared/catalogue.ts';
  import { type DatasetSummary, describeSize } from '../../src-shared/dataset.ts';
  import type { DatasetInput, ProjectSpec } from '../../src-shared/spec.ts';
  import { counted, formatCount } from '../../src-shared/wording.ts';
  import Modal from '../controls/Modal.svelte';
  import Notice from '../controls/Notice.svelte';
  import { messages } from '../state/messages.svelte.ts';
  import type { ProjectView } from '../state/project.svelte.ts';
  import { choicesFor, type ColumnChoice, matching, namesAndRanges, positionsOf } from './column-choices.ts';
  import ColumnList from './ColumnList.svelte';

  interface Props {
    project: ProjectView;
    method: MethodInfo;
    role: RoleInfo;
    spec: ProjectSpec;
    onpick: (input: DatasetInput) => void;
    onclose: () => void;
  }

  const { project, method, role, spec, onpick, onclose }: Props = $props();

  function likeliestDataset(): string {
    const candidates = [
      spec.inputs[role.key]?.dataset,
      Object.values(spec.inputs)[0]?.dataset,
      project.lastDataset,
    ];
    return candidates.find((id) => project.dataset(id)) ?? project.state.datasets.at(-1)?.id ?? '';
  }

  let datasetId = $state(untrack(likeliestDataset));
  let choices = $state.raw<readonly ColumnChoice[]>([]);
  let selected = $state.raw<ReadonlySet<number>>(new Set());
  let query = $state('');

  const dataset = $derived(project.dataset(datasetId));
  const wholeArray = $derived(role.array === true && dataset !== undefined && dataset.shape.length > 1);
  /** Filtered rows keep their places. */
  const rowsOf = ({ rows, prepared }: DatasetSummary): number => rows + (prepared?.excluded ?? 0);
  const mismatched = $derived(
    method.roles
      .filter((other) => other.key !== role.key && other.validation === role.validation)
      .map(({ key }) => project.dataset(spec.inputs[key]?.dataset))
      .find((other) => other && dataset && rowsOf(other) !== rowsOf(dataset)),
  );
  const shown = $derived(matching(choices, query));
  const selectable = $derived(shown.filter(({ available }) => available));
  const tooMany = $derived(selected.size > (role.max ?? Infinity));

  async function load(id: string): Promise<void> {
    [choices, selected] = [[], new Set()];
    const columns = await messages.attempt(() => project.columns(id));
    if (!columns || id !== datasetId) return;
    choices = choicesFor(role, method, spec, id, columns);
    selected = new Set(positionsOf(spec.inputs[role.key], id, columns));
  }

  $effect(() => void load(datasetId));

  function select(changed: readonly ColumnChoice[], on: boolean): void {
    const positions = changed.filter(({ available }) => available || !on).map(({ position }) => position);
    if (on && role.max === 1) selected = new Set(positions.length > 0 ? positions.slice(0, 1) : selected);
    else if (on) selected = new Set([...selected, ...positions]);
    else {
      const dropped = new Set(positions);
      selected = new Set([...selected].filter((position) => !dropped.has(position)));
    }
  }

  /** Enter takes the column of exactly that name, or else all that match. */
  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || query.trim() === '') return;
    event.preventDefault();
    // The query stays, to be corrected, or entered again once the columns have arrived.
    if (shown.length === 0) return;
    const exact = shown.filter(({ name }) => name === query.trim());
    select(exact.length > 0 ? exact : shown, true);
    query = '';
  }

  function finish(): void {
    const columns = namesAndRanges(
      [...selected].sort((a, b) => a - b),
      choices.map(({ name }) => name),
    );
    onpick(wholeArray ? { dataset: datasetId } : { dataset: datasetId, columns });
  }
</script>

<Modal
  title={role.label}
  width={460}
  {onclose}
  status={wholeArray ? '' : `${formatCount(selected.size)} selected${tooMany ? `; at most ${role.max}` : ''}`}
  submit={{ label: 'Done', disabled: tooMany || choices.length === 0, run: finish }}
>
  {#if project.state.datasets.length > 1}
    <select aria-label="Dataset" bind:value={datasetId}>
      {#each project.state.datasets as { id, name } (id)}<option value={id}>{name}</option>{/each}
    </select>
  {/if}
  {#if dataset && mismatched}
    <Notice tone="warning">
      {dataset.name} has {counted(rowsOf(dataset), 'row')}, but {mismatched.name}, which another role uses,
      has {formatCount(rowsOf(mismatched))}. Every role needs the same rows.
    </Notice>
  {/if}
  {#if wholeArray && dataset}
    <Notice tone="info">All {describeSize(dataset)} are used.</Notice>
  {:else}
    <input
      type="search"
      aria-label="Search columns"
      placeholder="Search, or type a range: first..last"
      bind:value={query}
      {onkeydown}
    />
    <div class="row">
      {#if role.max !== 1}
        <button
          type="button"
          class="button"
          disabled={selectable.length === 0}
          onclick={() => select(shown, true)}
        >
          Select all {formatCount(selectable.length)}
        </button>
      {/if}
      <button
        type="button"
        class="button"
        disabled={selected.size === 0}
        onclick={() => (selected = new Set())}
      >
        Clear
      </button>
      {#if role.max !== 1}<span class="hint">Shift-click selects a range.</span>{/if}
    </div>
    {#key shown}<ColumnList choices={shown} {selected} onselect={select} />{/key}
  {/if}
</Modal>
