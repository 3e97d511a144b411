// The `results` table: each analysis' last finished run, with checksums by which damage is noticed before it is shown.
import type Database from 'better-sqlite3';
import * as z from 'zod';
import { InputError } from '../../src-shared/errors.ts';
import {
  decodeColumn,
  decodeFloats,
  listsUnder,
  type LongList,
  longListSchema,
  withLongLists,
  withoutLongLists,
} from '../../src-shared/long-lists.ts';
import type { Outcome, Overview } from '../../src-shared/project.ts';
import { type Result, resultSchema } from '../../src-shared/result.ts';
import type { ProjectSpec } from '../../src-shared/spec.ts';
import { type Cell, dashboardSchema } from '../../src-shared/views.ts';
import { type FinishedRun, outcomeOf } from '../jobs/fit.ts';
import { finish, type Steps } from './derived/formula.ts';
import { type ProjectData, rowListsOf, variablesOf } from './derived/sources.ts';
import { hasTable } from './format.ts';
import { ColumnRows, readColumn, sha256 } from './stored-columns.ts';
import { withColumns, withoutColumns } from './stored-model.ts';

type Part = 'spec' | 'finished' | 'result' | 'dashboard' | 'model';

/** With fewer rows than this, a result is small enough to stand without its data. */
const MANY_ROWS = 50_000;

/** Raise it whenever a release changes the words or the plots of dashboards, so that `verify` does not hold that against a result. */
export const VIEWS_EDITION = 2;

export const json = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess((text) => JSON.parse(String(text)), schema);

/** Version 0.1.0 wrote no checksums, and ignores them. */
const versionsSchema = z.object({
  subspace: z.string(),
  node: z.string(),
  views: z.int().optional(),
  /** Its columns may rest on the data, and its model on its columns. */
  derived: z.boolean().optional(),
  sha256: z.record(z.string(), z.string()).optional(),
});

const outlineSchema = z.object({ outline: z.unknown(), lists: z.array(longListSchema) });
const briefSchema = resultSchema.omit({ values: true, predictions: true });

/** A run's row of `results` and its rows of `result_columns`, all without `analysis`. */
export interface RunRows {
  readonly result: unknown[];
  readonly columns: unknown[][];
}

export function runRows(spec: ProjectSpec, run: FinishedRun, data: ProjectData): RunRows {
  const { finished, versions } = outcomeOf(run);
  const columns = new ColumnRows();
  const { rowsUsed } = run.result.data;
  const isTall = rowsUsed >= MANY_ROWS;
  if (isTall) {
    columns.deriveFrom(run.dashboard.views.flatMap(rowListsOf), variablesOf(data, spec, run.result), data);
  }
  const specText = JSON.stringify(spec);
  const [result, dashboard] = [run.result, run.dashboard].map((value) => {
    const split = withoutLongLists(value, columns.keep);
    return JSON.stringify(split.lists.length > 0 ? split : value);
  });
  const model = isTall ? withoutColumns(run.model, rowsUsed, columns.keepFloats) : run.model;
  const parts = Object.entries({ spec: specText, finished, result, dashboard, model });
  const checksums = Object.fromEntries(parts.map(([part, contents]) => [part, sha256(contents)]));
  return {
    result: [
      specText,
      finished,
      JSON.stringify({ ...versions, views: VIEWS_EDITION, derived: isTall || undefined, sha256: checksums }),
      result,
      dashboard,
      model,
    ],
    columns: columns.rows,
  };
}

export class StoredRun {
  readonly #database: Database.Database;
  readonly #id: number;
  readonly #name: string;
  readonly #data: ProjectData;

  constructor(database: Database.Database, id: number, name: string, data: ProjectData) {
    this.#data = data;
    this.#database = database;
    this.#id = id;
    this.#name = name;
  }

  #select(expression: string): unknown {
    const value: unknown = this.#database
      .prepare(`SELECT ${expression} FROM results WHERE analysis = ?`)
      .pluck()
      .get(this.#id);
    if (value === undefined) throw new InputError(`"${this.#name}" has no result that can be read. Run it.`);
    return value;
  }

  #orDamaged<Value>(read: () => Value): Value {
    try {
      return read();
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`The stored result of "${this.#name}" is damaged. Run the analysis again.`);
    }
  }

  #versions(): z.infer<typeof versionsSchema> {
    return json(versionsSchema).parse(this.#select('versions'));
  }

  #checked(part: Part): Buffer {
    const bytes = z.instanceof(Buffer).parse(this.#select(`CAST(${part} AS BLOB)`));
    const expected = this.#versions().sha256?.[part];
    if (expected !== undefined && expected !== sha256(bytes)) throw new Error('The checksum differs');
    return bytes;
  }

  exists(): boolean {
    return this.#database.prepare('SELECT 1 FROM results WHERE analysis = ?').get(this.#id) !== undefined;
  }

  /** Of the result and the dashboard without their long lists, in bytes. */
  outlineSize(): number {
    return this.#orDamaged(() => Number(this.#select('octet_length(result) + octet_length(dashboard)')));
  }

  /** Of all that is stored of the run, in bytes. */
  size(): number {
    const columns = hasTable(this.#database, 'result_columns')
      ? '(SELECT total(length(bytes)) FROM result_columns AS c WHERE c.analysis = results.analysis)'
      : '0';
    return this.outlineSize() + this.#orDamaged(() => Number(this.#select(`length(model) + ${columns}`)));
  }

  /** Exactly as they are stored; undefined without a result. */
  rows(): RunRows | undefined {
    const select = (table: string): unknown[][] =>
      hasTable(this.#database, table)
        ? this.#database
            .prepare<[number], unknown[]>(`SELECT * FROM ${table} WHERE analysis = ?`)
            .raw()
            .all(this.#id)
            .map((row) => row.slice(1))
        : [];
    const [result] = select('results');
    return result && { result, columns: select('result_columns') };
  }

  model(): Uint8Array {
    return this.#orDamaged(() => {
      const stored = this.#checked('model');
      if (!this.#versions().derived) return stored;
      return withColumns(stored, (key) => decodeFloats(this.column(key)));
    });
  }

  /** Reading all of it then takes long, however few its bytes. */
  isDerived(): boolean {
    return this.#orDamaged(() => this.#versions().derived === true);
  }

  /** Undefined for a result from before editions were counted. */
  viewsEdition(): number | undefined {
    return this.#orDamaged(() => this.#versions().views);
  }

  *columnInSteps(key: string): Steps<Uint8Array> {
    const steps = readColumn(this.#database, this.#id, key, this.#data);
    for (;;) {
      const step = this.#orDamaged(() => steps.next());
      if (step.done) return step.value;
      yield;
    }
  }

  column(key: string): Uint8Array {
    return finish(this.columnInSteps(key));
  }

  #split(part: 'result' | 'dashboard'): { outline: unknown; lists: LongList[] } {
    const stored: unknown = JSON.parse(String(this.#checked(part)));
    return outlineSchema.safeParse(stored).data ?? { outline: stored, lists: [] };
  }

  /** With those of its long lists that `wanted` picks. */
  #filled(part: 'result' | 'dashboard', wanted: (list: LongList) => boolean = () => true): unknown {
    const { outline, lists } = this.#split(part);
    const columns = new Map<string, Cell[]>();
    return withLongLists(outline, lists.filter(wanted), (key) => {
      const column = columns.get(key) ?? decodeColumn(this.column(key));
      columns.set(key, column);
      return column;
    });
  }

  result(): Result {
    return this.#orDamaged(() => resultSchema.parse(this.#filled('result')));
  }

  #outcomeOf(result: unknown, dashboard: unknown): Outcome {
    this.#checked('spec');
    const { subspace, node } = this.#versions();
    return {
      result: briefSchema.parse(result),
      dashboard: dashboardSchema.parse(dashboard),
      versions: { subspace, node },
      finished: z.iso.datetime().parse(String(this.#checked('finished'))),
    };
  }

  outcome(): Outcome {
    const isBrief = ({ path: [key] }: LongList): boolean => key !== 'values' && key !== 'predictions';
    return this.#orDamaged(() => this.#outcomeOf(this.#filled('result', isBrief), this.#filled('dashboard')));
  }

  overview(): Overview {
    return this.#orDamaged(() => {
      const result = this.#filled('result', ({ path }) => path[0] === 'data' && path[1] === 'variables');
      const { outline, lists } = this.#split('dashboard');
      const outcome = this.#outcomeOf(result, outline);
      return { ...outcome, lists: outcome.dashboard.views.map((_, k) => listsUnder(lists, 'views', k)) };
    });
  }
}
