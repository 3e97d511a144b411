import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { basename } from 'node:path';
import Database from 'better-sqlite3';
import { columnCount, type ColumnInfo, type DatasetSummary } from '../../src-shared/dataset.ts';
import { requireIntact } from '../../src-shared/dataset-checks.ts';
import {
  columnReader,
  copyDataset,
  DATASET_TABLES,
  listDatasets,
  readColumnInfos,
  readSummary,
  ROW_NUMBERS,
} from '../../src-shared/dataset-store.ts';
import { InputError } from '../../src-shared/errors.ts';
import {
  type AnalysisEdits,
  type AnalysisSummary,
  type Outcome,
  PROJECT_EXTENSION,
} from '../../src-shared/project.ts';
import type { Result } from '../../src-shared/result.ts';
import { type RowColumn, type RowColumns, tablesBeside } from '../../src-shared/row-columns.ts';
import { inputsOf, type ProjectSpec } from '../../src-shared/spec.ts';
import { checkedSettings, type SettingsChange } from '../../src-shared/view-settings.ts';
import { freeName, quotedList } from '../../src-shared/wording.ts';
import type { FinishedRun } from '../jobs/fit.ts';
import { removeAbandonedPartials } from '../leftovers.ts';
import { createUnlessPresent, hasTable, notAProject, openDatabase } from './format.ts';
import { Storage } from './storage.ts';
import { listAnalyses } from './stored-analyses.ts';
import { COLUMNS_TABLE } from './stored-columns.ts';
import { type RunRows, runRows, StoredRun } from './stored-runs.ts';
import { writeViewSettings } from './stored-settings.ts';

interface CellRange {
  readonly firstRow: number;
  readonly rows: number;
  readonly firstColumn: number;
  readonly columns: number;
}

export type AnalysisRows = readonly { readonly table: string; readonly row: readonly unknown[] }[];

/** One `.subspace` file. Every change is one transaction, and everything read from it is validated. */
export class ProjectFile {
  readonly storage: Storage;

  private constructor(path: string) {
    this.storage = new Storage(openDatabase(path), path);
  }

  get #database(): Database.Database {
    return this.storage.database;
  }

  /** Opens the project that is there, or else a new one. */
  static create(path: string): ProjectFile {
    createUnlessPresent(path);
    return ProjectFile.open(path);
  }

  static open(path: string): ProjectFile {
    const project = new ProjectFile(path);
    removeAbandonedPartials(path);
    try {
      project.datasets();
      project.analyses();
      return project;
    } catch {
      project.close();
      throw notAProject(path);
    }
  }

  get path(): string {
    return this.storage.path;
  }

  get name(): string {
    return basename(this.path, PROJECT_EXTENSION);
  }

  close(): void {
    this.storage.close();
  }

  /** All of `change` is stored, or none of it. */
  transaction<Value>(change: () => Value): Value {
    return this.storage.transaction(change);
  }

  #write(sql: string, ...parameters: unknown[]): Database.RunResult {
    return this.transaction(() => this.#database.prepare(sql).run(...parameters));
  }

  /** What cannot be read may hold something. */
  isEmpty(): boolean {
    try {
      return !this.#database.prepare('SELECT 1 FROM datasets UNION ALL SELECT 1 FROM analyses').get();
    } catch {
      return false;
    }
  }

  datasets(): DatasetSummary[] {
    return listDatasets(this.#database);
  }

  dataset(id: string): DatasetSummary {
    return readSummary(this.#database, id);
  }

  /** Neither its id nor its checksum covers the name. */
  renameDataset(id: string, name: string): void {
    const { firstName, ...summary } = this.dataset(id);
    const first = firstName ?? summary.name;
    const renamed = { ...summary, name, ...(name !== first && { firstName: first }) };
    this.#write('UPDATE datasets SET summary = ? WHERE id = ?', JSON.stringify(renamed), id);
  }

  /** Nor do they cover these. */
  changeDatasetView(id: string, view: string, change: SettingsChange): void {
    this.transaction(() => {
      const { viewSettings = {}, ...summary } = this.dataset(id);
      const changed = { ...viewSettings, [view]: checkedSettings(viewSettings, view, change) };
      this.#write(
        'UPDATE datasets SET summary = ? WHERE id = ?',
        JSON.stringify({ ...summary, viewSettings: changed }),
        id,
      );
    });
  }

  columns(dataset: string): ColumnInfo[] {
    return readColumnInfos(this.#database, dataset);
  }

  /** Column after column, cut to the dataset's edges. */
  cells(dataset: string, { firstRow, rows, firstColumn, columns }: CellRange): Float64Array {
    const summary = readSummary(this.#database, dataset);
    const height = Math.max(Math.min(rows, summary.rows - firstRow), 0);
    const width = Math.max(Math.min(columns, columnCount(summary) - firstColumn), 0);
    const read = columnReader(this.#database, summary);
    const cells = new Float64Array(height * width);
    for (let j = 0; j < width && height > 0; j++) {
      cells.set(read(firstColumn + j, firstRow, firstRow + height), j * height);
    }
    return cells;
  }

  /** The number that each of these rows of a filtered dataset had before the filters. */
  rowNumbers(dataset: string, { firstRow, rows }: CellRange): Float64Array {
    const summary = readSummary(this.#database, dataset);
    const end = Math.min(firstRow + rows, summary.rows);
    return columnReader(this.#database, summary)(ROW_NUMBERS, Math.min(firstRow, end), end);
  }

  /** A value for each row of the dataset's source; NaN where a filter left the row out. */
  sourceColumn(dataset: string, position: number): Float64Array {
    const summary = readSummary(this.#database, dataset);
    const read = columnReader(this.#database, summary);
    const values = read(position);
    const excluded = summary.prepared?.excluded ?? 0;
    if (excluded === 0) return values;
    const all = new Float64Array(summary.rows + excluded).fill(NaN);
    read(ROW_NUMBERS).forEach((number, i) => (all[number - 1] = values[i]));
    return all;
  }

  /** Those of the named columns that stand beside the rows of `used`. */
  rowColumns(used: readonly DatasetSummary[], names: readonly string[]): RowColumns {
    const found = new Map<string, RowColumn>();
    for (const { id } of names.length > 0 ? tablesBeside(used, this.datasets()) : []) {
      this.columns(id).forEach((info, position) => {
        if (!names.includes(info.name) || found.has(info.name)) return;
        found.set(info.name, { ...info, values: this.sourceColumn(id, position) });
      });
    }
    return found;
  }

  /** Refuses a dataset that is not as it was stored. It reads all of it. */
  requireIntact(dataset: string): void {
    requireIntact(createHash, this.#database, dataset);
  }

  #holdsIntact(dataset: string): boolean {
    try {
      this.requireIntact(dataset);
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  /** Copies a worker's import in, after its source if it is a prepared one. A copy that the project holds already stays, unless it is damaged. */
  addDataset(store: string, id: string): void {
    const staged = new Database(store, { readonly: true, fileMustExist: true });
    try {
      this.transaction(() => copyDataset(staged, this.#database, id, (one) => this.#holdsIntact(one)));
    } finally {
      staged.close();
    }
  }

  /** First copies it to a new `store`, if one is given, from which `addDataset` can bring it back. */
  removeDataset(id: string, store?: string): void {
    const made = this.datasets().filter(({ prepared }) => prepared?.source === id);
    if (made.length > 0) {
      throw new InputError(
        `This dataset is the source of ${quotedList(made.map(({ name }) => name))}. Remove what was made from it first.`,
      );
    }
    const uses = (spec?: ProjectSpec): boolean =>
      spec !== undefined && inputsOf(spec).some(({ dataset }) => dataset === id);
    const users = this.analyses().filter(({ spec, fitted }) => uses(spec) || uses(fitted?.spec));
    if (users.length > 0) {
      throw new InputError(
        `This dataset is used by ${quotedList(users.map(({ name }) => name))}. Delete ${users.length > 1 ? 'those analyses' : 'that analysis'} first.`,
      );
    }
    if (store) {
      rmSync(store, { force: true });
      const copy = new Database(store);
      try {
        copy.exec(DATASET_TABLES).transaction(() => copyDataset(this.#database, copy, id, () => false))();
      } finally {
        copy.close();
      }
    }
    this.#write('DELETE FROM datasets WHERE id = ?', id);
  }

  analyses(): AnalysisSummary[] {
    return listAnalyses(this.#database);
  }

  analysis(id: number): AnalysisSummary {
    const analysis = this.analyses().find((candidate) => candidate.id === id);
    if (!analysis) throw new InputError('That analysis is no longer in the project.');
    return analysis;
  }

  /** A name that is taken gets a number. */
  addAnalysis(name: string, spec: ProjectSpec, notes = ''): number {
    // The names are read inside the transaction, since another process may be adding one too.
    return this.transaction(() => {
      const taken = new Set(this.analyses().map((analysis) => analysis.name));
      const free = freeName(name, (candidate) => taken.has(candidate));
      const insert = 'INSERT INTO analyses (name, spec, notes) VALUES (?, ?, ?)';
      return Number(this.#write(insert, free, JSON.stringify(spec), notes).lastInsertRowid);
    });
  }

  editAnalysis(id: number, { name, notes, spec }: AnalysisEdits): void {
    const update =
      'UPDATE analyses SET name = coalesce(?, name), notes = coalesce(?, notes), spec = coalesce(?, spec) WHERE id = ?';
    this.#write(update, name ?? null, notes ?? null, spec ? JSON.stringify(spec) : null, id);
  }

  changeViewSettings(id: number, view: string, change: SettingsChange): void {
    this.transaction(() => {
      writeViewSettings(
        this.#database,
        id,
        view,
        checkedSettings(this.analysis(id).viewSettings, view, change),
      );
    });
  }

  /** With its result, so that the copy can be changed and compared with the original. */
  duplicateAnalysis(id: number): number {
    const { name, spec, notes, viewSettings } = this.analysis(id);
    return this.transaction(() => {
      const copy = this.addAnalysis(`${name} copy`, spec, notes);
      const run = this.storedRun(id).rows();
      if (run) this.replaceRun(copy, run);
      for (const [view, settings] of Object.entries(viewSettings)) {
        writeViewSettings(this.#database, copy, view, settings);
      }
      return copy;
    });
  }

  /** All that is stored of an analysis, from which `restoreAnalysis` puts it back under the same id. */
  analysisRows(id: number): AnalysisRows {
    return Object.entries({
      analyses: 'id',
      results: 'analysis',
      result_columns: 'analysis',
      view_settings: 'analysis',
    })
      .filter(([table]) => hasTable(this.#database, table))
      .flatMap(([table, key]) =>
        this.#database
          .prepare<[number], unknown[]>(`SELECT * FROM ${table} WHERE ${key} = ?`)
          .raw()
          .all(id)
          .map((row) => ({ table, row })),
      );
  }

  removeAnalysis(id: number): void {
    this.#write('DELETE FROM analyses WHERE id = ?', id);
  }

  restoreAnalysis(rows: AnalysisRows): void {
    this.transaction(() => {
      for (const { table, row } of rows) {
        this.#write(`INSERT INTO ${table} VALUES (${row.map(() => '?').join()})`, ...row);
      }
    });
  }

  setStatus(id: number, status: 'idle' | 'running' | 'failed', error: string | null = null): void {
    this.#write(
      'UPDATE analyses SET status = ?, error = ? WHERE id = ?',
      status,
      error && this.storage.withoutPaths(error),
      id,
    );
  }

  /** `spec` is the one that was run; the form may have moved on since. */
  storeRun(id: number, spec: ProjectSpec, run: FinishedRun): void {
    this.replaceRun(id, runRows(spec, run, this));
  }

  replaceRun(id: number, { result, columns }: RunRows): void {
    this.transaction(() => {
      this.#write('DELETE FROM results WHERE analysis = ?', id);
      this.#write('INSERT INTO results VALUES (?, ?, ?, ?, ?, ?, ?)', id, ...result);
      if (columns.length > 0) this.#database.exec(COLUMNS_TABLE);
      for (const row of columns) this.#write('INSERT INTO result_columns VALUES (?, ?, ?, ?)', id, ...row);
      this.setStatus(id, 'idle');
    });
  }

  storedRun(id: number): StoredRun {
    return new StoredRun(this.#database, id, this.analysis(id).name, this);
  }

  /** The packed model of an analysis' last finished run. */
  model(id: number): Uint8Array {
    if (this.analyses().some((analysis) => analysis.id === id && analysis.fitted)) {
      return this.storedRun(id).model();
    }
    throw new InputError(
      'The analysis to continue from has been deleted, or has no result. Start a new analysis instead.',
    );
  }

  result(id: number): Result {
    return this.storedRun(id).result();
  }

  outcome(id: number): Outcome {
    return this.storedRun(id).outcome();
  }
}
