// What the views of one result, or of one dataset, share: their settings, the selected rows, and the columns beside those rows.
import { getContext, setContext } from 'svelte';
import type { ColumnInfo, DatasetSummary } from '../../src-shared/dataset.ts';
import { type RowColumn, type RowColumns, rowSourceOf, tablesBeside } from '../../src-shared/row-columns.ts';
import {
  changedSettings,
  type SettingsByView,
  type SettingsChange,
  settingsOf,
  type ViewSettings,
} from '../../src-shared/view-settings.ts';
import type { View } from '../../src-shared/views.ts';
import type { ProjectView } from './project.svelte.ts';

const NO_ROWS: ReadonlySet<number> = new Set();

/** What an analysis adds. */
export interface ResultLink {
  settings(): SettingsByView;
  save(view: string, change: SettingsChange): void;
  /** The ids of the views that show rows. */
  viewsOfRows(): string[];
  /** The view with its long lists. */
  whole(view: View): View | Promise<View>;
  /** Of a table whose rows have not been fetched. */
  rowCount(view: View): number | undefined;
  exclude(rows: readonly number[]): void;
  refit(options: Readonly<Record<string, unknown>>): void;
}

export class Explorer {
  readonly project?: ProjectView;
  readonly result?: ResultLink;
  readonly #used: () => readonly DatasetSummary[];
  /** The changes made in this window, so that none waits for the host. */
  #changes = $state.raw<Record<string, SettingsChange>>({});

  constructor(project?: ProjectView, used: () => readonly DatasetSummary[] = () => [], result?: ResultLink) {
    this.project = project;
    this.result = result;
    this.#used = used;
  }

  get datasets(): readonly DatasetSummary[] {
    return this.#used();
  }

  get tables(): DatasetSummary[] {
    return tablesBeside(this.datasets, this.project?.state.datasets ?? []);
  }

  settings(view: string): ViewSettings {
    const stored = this.result?.settings() ?? this.datasets[0]?.viewSettings ?? {};
    return changedSettings(settingsOf(stored, view), this.#changes[view] ?? {});
  }

  /** Shows a change without storing it, as while a slider is dragged. */
  preview(view: string, change: SettingsChange): void {
    this.#changes = { ...this.#changes, [view]: { ...this.#changes[view], ...change } };
  }

  change(view: string, change: SettingsChange): void {
    this.preview(view, change);
    if (this.result) this.result.save(view, change);
    else if (this.datasets[0]) this.project?.changeDatasetView(this.datasets[0].id, view, change);
  }

  whole(view: View): View | Promise<View> {
    return this.result?.whole(view) ?? view;
  }

  /** Row numbers in the source, from 1. */
  get selected(): ReadonlySet<number> {
    const { sources = [], rows = NO_ROWS } = this.project?.selectedRows ?? {};
    return this.datasets.some((dataset) => sources.includes(rowSourceOf(dataset))) ? rows : NO_ROWS;
  }

  select(rows: Iterable<number>, nameOf?: (row: number) => string | undefined): void {
    if (!this.project) return;
    // eslint-disable-next-line svelte/prefer-svelte-reactivity -- replaced, never changed
    this.project.selectedRows = { sources: this.datasets.map(rowSourceOf), rows: new Set(rows), nameOf };
  }

  toggle(row: number, nameOf?: (row: number) => string | undefined): void {
    const { selected } = this;
    this.select(
      selected.has(row) ? [...selected].filter((other) => other !== row) : [...selected, row],
      nameOf,
    );
  }

  /** A name may come more than once; the first is the one that `columns` gives. */
  async columnInfos(): Promise<ColumnInfo[]> {
    const { project } = this;
    return project ? (await Promise.all(this.tables.map(({ id }) => project.columns(id)))).flat() : [];
  }

  async columns(names: readonly string[]): Promise<RowColumns> {
    const { project, tables } = this;
    async function find(name: string): Promise<[string, RowColumn][]> {
      for (const { id } of tables) {
        const infos = (await project?.columns(id)) ?? [];
        const position = infos.findIndex((info) => info.name === name);
        if (project && position >= 0) {
          return [[name, { ...infos[position], values: await project.sourceColumn(id, position) }]];
        }
      }
      return [];
    }
    // eslint-disable-next-line svelte/prefer-svelte-reactivity -- never changed
    return new Map((await Promise.all(names.map(find))).flat());
  }
}

export function setExplorer(explorer: Explorer): Explorer {
  return setContext(Explorer, explorer);
}

/** Views that belong to no result or dataset get one of their own. */
export function getExplorer(): Explorer {
  return getContext<Explorer | undefined>(Explorer) ?? setExplorer(new Explorer());
}
