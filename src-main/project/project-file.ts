import { basename } from 'node:path';
import Database from 'better-sqlite3';
import * as z from 'zod';
import { columnCount, type ColumnInfo, type DatasetSummary } from '../../src-shared/dataset.ts';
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
import { type Result, resultSchema } from '../../src-shared/result.ts';
import { inputsOf, type ProjectSpec, projectSpecSchema } from '../../src-shared/spec.ts';
import { dashboardSchema } from '../../src-shared/views.ts';
import { freeName, quotedList } from '../../src-shared/wording.ts';
import { type FinishedRun, outcomeOf } from '../jobs/fit.ts';
import { createDatabase, notAProject, openDatabase } from './format.ts';
import { Storage } from './storage.ts';

const json = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess((text) => JSON.parse(String(text)), schema);

const analysisRow = z.object({
  id: z.int(),
  name: z.string(),
  notes: z.string(),
  spec: json(projectSpecSchema),
  status: z.enum(['idle', 'running', 'failed']),
  error: z.string().nullable(),
  fittedSpec: json(projectSpecSchema.nullable()),
  finished: z.string().nullable(),
});

const outcomeRow = z.object({
  result: json(resultSchema.omit({ values: true, predictions: true })),
  dashboard: json(dashboardSchema),
  versions: json(z.object({ subspace: z.string(), node: z.string() })),
  finished: z.iso.datetime(),
});

interface CellRange {
  readonly firstRow: number;
  readonly rows: number;
  readonly firstColumn: number;
  readonly columns: number;
}

/** One `.subspace` file. Every change is one transaction, and everything read from it is validated. */
export class ProjectFile {
  readonly storage: Storage;

  private constructor(database: Database.Database) {
    this.storage = new Storage(database);
  }

  get #database(): Database.Database {
    return this.storage.database;
  }

  static create(path: string): ProjectFile {
    return new ProjectFile(createDatabase(path));
  }

  static open(path: string): ProjectFile {
    const project = new ProjectFile(openDatabase(path));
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
    this.#database.close();
  }

  /** All of `change` is stored, or none of it. */
  transaction<Value>(change: () => Value): Value {
    return this.storage.transaction(change);
  }

  #write(sql: string, ...parameters: unknown[]): Database.RunResult {
    return this.transaction(() => this.#database.prepare(sql).run(...parameters));
  }

  datasets(): DatasetSummary[] {
    return listDatasets(this.#database);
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

  /** Copies a worker's import in, after its source if it is a prepared one. Data that the project already holds is kept once. */
  addDataset(store: string, id: string): void {
    const staged = new Database(store, { readonly: true });
    try {
      this.transaction(() => copyDataset(staged, this.#database, id));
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
      const copy = new Database(store);
      try {
        copy.exec(DATASET_TABLES).transaction(() => copyDataset(this.#database, copy, id))();
      } finally {
        copy.close();
      }
    }
    this.#write('DELETE FROM datasets WHERE id = ?', id);
  }

  analyses(): AnalysisSummary[] {
    const select = `SELECT id, name, notes, analyses.spec, status, error, results.spec AS fittedSpec, finished
      FROM analyses LEFT JOIN results ON analysis = id ORDER BY id`;
    return this.#database
      .prepare(select)
      .all()
      .map((row) => {
        const { fittedSpec, finished, ...analysis } = analysisRow.parse(row);
        return { ...analysis, fitted: fittedSpec && finished ? { spec: fittedSpec, finished } : null };
      });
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

  /** With its result, so that the copy can be changed and compared with the original. */
  duplicateAnalysis(id: number): number {
    const { name, spec, notes } = this.analysis(id);
    return this.transaction(() => {
      const copy = this.addAnalysis(`${name} copy`, spec, notes);
      this.#write(
        'INSERT INTO results SELECT ?, spec, finished, versions, result, dashboard, model FROM results WHERE analysis = ?',
        copy,
        id,
      );
      return copy;
    });
  }

  /** Gives the function that puts it back, under the same id. */
  removeAnalysis(id: number): () => void {
    const kept = Object.entries({ analyses: 'id', results: 'analysis' }).flatMap(([table, key]) => {
      const row = this.#database.prepare(`SELECT * FROM ${table} WHERE ${key} = ?`).raw().get(id);
      return Array.isArray(row)
        ? { insert: `INSERT INTO ${table} VALUES (${row.map(() => '?').join()})`, row }
        : [];
    });
    this.#write('DELETE FROM analyses WHERE id = ?', id);
    return () => this.transaction(() => kept.forEach(({ insert, row }) => this.#write(insert, ...row)));
  }

  setStatus(id: number, status: 'idle' | 'running' | 'failed', error: string | null = null): void {
    this.#write('UPDATE analyses SET status = ?, error = ? WHERE id = ?', status, error, id);
  }

  /** `spec` is the one that was run; the form may have moved on since. */
  storeRun(id: number, spec: ProjectSpec, run: FinishedRun): void {
    const { finished, versions } = outcomeOf(run);
    const texts = [versions, run.result, run.dashboard].map((value) => JSON.stringify(value));
    this.transaction(() => {
      this.#write(
        'INSERT OR REPLACE INTO results VALUES (?, ?, ?, ?, ?, ?, ?)',
        id,
        JSON.stringify(spec),
        finished,
        ...texts,
        run.model,
      );
      this.setStatus(id, 'idle');
    });
  }

  /** The packed model of an analysis' last finished run. */
  model(id: number): Uint8Array {
    const model = this.#database.prepare('SELECT model FROM results WHERE analysis = ?').pluck().get(id);
    if (model instanceof Uint8Array) return model;
    throw new InputError(
      'The analysis to continue from has been deleted, or has no result. Start a new analysis instead.',
    );
  }

  result(id: number): Result {
    return json(resultSchema).parse(
      this.#database.prepare('SELECT result FROM results WHERE analysis = ?').pluck().get(id),
    );
  }

  outcome(id: number): Outcome {
    const { name } = this.analysis(id);
    const select = `SELECT json_remove(result, '$.values', '$.predictions') AS result, dashboard, versions, finished FROM results WHERE analysis = ?`;
    try {
      return outcomeRow.parse(this.#database.prepare(select).get(id));
    } catch {
      throw new InputError(`"${name}" has no result that can be read. Run it.`);
    }
  }
}
