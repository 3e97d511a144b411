<script lang="ts">
  import { untrack } from 'svelte';
  import type { MethodInfo } from '../../src-shared/catalogue.ts';
  import type { ColumnInfo } from '../../src-shared/dataset.ts';
  import type { ProjectSpec, RowsSpec } from '../../src-shared/spec.ts';
  import Help from '../controls/Help.svelte';
  import type { ProjectView } from '../state/project.svelte.ts';
  import { positionsOf } from './column-choices.ts';
  import Exclusions from './Exclusions.svelte';
  import { LoadedColumns } from './loaded-columns.svelte.ts';
  import { rolesByDataset } from './role-datasets.ts';
  import { describeRows, likelyTestColumn, shareName, testLevelOf } from './row-settings.ts';
  import { withRows } from './spec-edits.ts';

  interface Props {
    project: ProjectView;
    method: MethodInfo;
    spec: ProjectSpec;
    onchange: (spec: ProjectSpec) => void;
  }

  const SHARES = [0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5];
  const MAX_LISTED = 200;

  const { project, method, spec, onchange }: Props = $props();

  const id = $props.id();
  const { label, exclude = [], test, groups }: RowsSpec = $derived(spec.rows ?? {});
  const datasets = $derived(
    [...rolesByDataset(method, spec).keys()].flatMap((key) => project.dataset(key) ?? []),
  );
  /** An array that was made from a run of columns leaves the others in its source. */
  const tables = $derived(
    datasets.flatMap(({ id, shape, prepared }) => {
      if (prepared?.preparation.block) return prepared.source;
      return shape.length === 1 ? id : [];
    }),
  );
  const loaded = new LoadedColumns(
    untrack(() => project),
    () => tables,
  );
  /** Text first, and then the numbers that have no role, so that a spectrum cannot crowd them out. */
  const columns = $derived.by(() => {
    const observations = datasets.flatMap(({ observations }): ColumnInfo | [] =>
      observations
        ? { name: observations.name, levels: observations.labels, kind: 'identifier', missing: 0 }
        : [],
    );
    const ranked = tables.flatMap((table) => {
      const all = loaded.of(table);
      const used = new Set(Object.values(spec.inputs).flatMap((input) => positionsOf(input, table, all)));
      return all.map((column, j) => ({ column, rank: column.levels ? 0 : 1 + Number(used.has(j)) }));
    });
    const all = [...observations, ...ranked.sort((a, b) => a.rank - b.rank).map(({ column }) => column)];
    return [...Map.groupBy(all, ({ name }) => name).values()].map(([first]) => first);
  });
  const named = (name?: string): ColumnInfo | undefined => columns.find((column) => column.name === name);
  const identifier = $derived(columns.find(({ kind }) => kind === 'identifier' || kind === 'row names'));
  const share = $derived(test && 'share' in test ? test.share : undefined);
  const excludesByLabel = $derived(exclude.some((entry) => typeof entry === 'string'));
  let open = $state(untrack(() => exclude.length > 0 || test !== undefined || groups !== undefined));

  function change(changes: RowsSpec): void {
    onchange(withRows(spec, changes));
  }

  function changeTest(choice: string): void {
    if (choice === 'column') change({ test: likelyTestColumn(columns) });
    else change({ test: choice === '' ? undefined : { share: Number(choice) } });
  }
</script>

{#snippet caption(key: string, text: string, help: string)}
  <label for="{id}-{key}">{text}</label>
  <Help about={text} text={help} />
{/snippet}

{#snippet select(
  key: string,
  names: readonly string[],
  value: string,
  none: string,
  pick: (name: string) => void,
)}
  <select
    id="{id}-{key}"
    disabled={key === 'label' && label !== undefined && excludesByLabel}
    {value}
    onchange={({ currentTarget }) => pick(currentTarget.value)}
  >
    <option value="">{none}</option>
    {#each new Set([...names.slice(0, MAX_LISTED), value].filter(Boolean)) as name (name)}
      <option value={name}>{name}</option>
    {/each}
  </select>
{/snippet}

{#if datasets.length > 0}
  {@const names = columns.map(({ name }) => name)}
  <details bind:open>
    <summary class="truncate">Rows <span class="hint">{describeRows(spec.rows)}</span></summary>
    {#if open}<div class="fields">
        {@render caption(
          'label',
          'Label',
          'The column that names the rows in plots, tables and exports. It cannot change while rows are excluded by their labels.',
        )}
        {@render select('label', names, label ?? '', 'Row numbers', (name) =>
          change({ label: name || undefined }),
        )}
        {#if identifier && label === undefined}
          <button type="button" class="link-button" onclick={() => change({ label: identifier.name })}>
            Name the rows by {identifier.name}
          </button>
        {/if}

        {@render caption(
          'exclude',
          'Exclude',
          'Type labels or row numbers, with commas between them, and press Enter. “row 5” always means the fifth row of the file. The report names the excluded rows.',
        )}
        <Exclusions
          id="{id}-exclude"
          entries={exclude}
          rows={datasets[0].rows + (datasets[0].prepared?.excluded ?? 0)}
          label={named(label)}
          onchange={(entries) => change({ exclude: entries })}
        />

        {@render caption(
          'test',
          'Test set',
          'These rows take no part in the preparation, the tuning or the fit, and then judge its predictions. A random share is drawn by the seed, within each class and in whole groups.',
        )}
        <select
          id="{id}-test"
          value={test ? String(share ?? 'column') : ''}
          onchange={({ currentTarget }) => changeTest(currentTarget.value)}
        >
          <option value="">None</option>
          {#each new Set([...SHARES, share ?? SHARES[0]]) as choice (choice)}
            <option value={String(choice)}>{shareName(choice)}</option>
          {/each}
          <option value="column">Marked in a column</option>
        </select>
        {#if test && 'column' in test}
          {@const { column, value } = test}
          {@const levels = named(column)?.levels}
          <label class="inner" for="{id}-column">Column</label>
          {@render select('column', names, column, 'Choose…', (name) =>
            change({ test: { column: name, value: testLevelOf(named(name)) } }),
          )}
          <label class="inner" for="{id}-value">Value of the test rows</label>
          {#if levels && levels.length <= MAX_LISTED}
            {@render select('value', levels, value, 'Choose…', (level) =>
              change({ test: { column, value: level } }),
            )}
          {:else}
            <input
              id="{id}-value"
              autocomplete="off"
              {value}
              oninput={({ currentTarget }) => change({ test: { column, value: currentTarget.value } })}
            />
          {/if}
        {/if}

        {@render caption(
          'groups',
          'Groups',
          'The column whose equal values mark rows that are not independent, such as the visits of one patient. Folds, resamples and permutations then move whole groups.',
        )}
        {@render select('groups', names, groups ?? '', 'Independent rows', (name) =>
          change({ groups: name || undefined }),
        )}
      </div>{/if}
  </details>
{/if}

<style>
  details {
    padding: 14px 16px;
    border-top: 1px solid var(--line);
  }
  summary .hint {
    margin-left: 4px;
    font-weight: 400;
  }
  .fields {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto 54%;
    align-items: center;
    gap: 8px 2px;
    margin-top: 10px;
  }
  .inner {
    grid-column: span 2;
    padding-left: 10px;
    color: var(--muted);
    font-size: 12px;
  }
  .link-button {
    grid-column: 1 / -1;
  }
  select:disabled {
    color: var(--muted);
  }
</style>
