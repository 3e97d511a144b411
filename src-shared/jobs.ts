// The protocol between the host and its worker processes.
import { type DatasetSummary, type ImportSettings, importSettingsSchema, type Preview } from './dataset.ts';
import type { Answer, Question } from './exploration.ts';
import type { Preparation } from './preparation.ts';
import type { Result } from './result.ts';
import { type DatasetInput, type FileInput, mapInputs, type ProjectSpec, type SpecOn } from './spec.ts';
import type { Dashboard, PlotView, TableView } from './views.ts';

/** A dataset in the SQLite file at `store`: a project, or an import that is not committed yet. */
export type StoredInput = DatasetInput & { readonly store: string };
export type JobSpec = SpecOn<FileInput | StoredInput>;

/** The spec on the datasets in that SQLite file. */
export function onStore(spec: ProjectSpec, store: string): JobSpec {
  return mapInputs(spec, (input) => ({ ...input, store }));
}

/** A script's own columns, or its array in row-major order. The cells are checked when they are read. */
export type DataInMemory =
  | { readonly columns: readonly (readonly [name: string, cells: unknown[] | Float64Array])[] }
  | { readonly shape: readonly number[]; readonly values: unknown[] | Float64Array };

/** An input whose `file` is one of these names has its data here. */
export type InMemory = Readonly<Record<string, DataInMemory>>;

export interface FileSource {
  readonly path: string;
  /** For messages and as the dataset's name; an upload's path says nothing. */
  readonly name: string;
  readonly settings: ImportSettings;
  /** The columns that are wanted of it, so that a refusal can name the sheet that has them. */
  readonly columns?: readonly string[];
  /** Files that were chosen together, to be stacked. `path` is then not read. */
  readonly members?: readonly { readonly path: string; readonly name: string }[];
}

export function fileSourceOf(input: FileInput, name: string): FileSource {
  return {
    path: input.file,
    name,
    settings: importSettingsSchema.strip().parse(input),
    columns: input.columns,
  };
}

export interface FitOutcome {
  readonly result: Result;
  /** Absent unless the job asked for `views`. */
  readonly presentation?: { readonly dashboard: Dashboard; readonly model: Uint8Array };
  /** In place of that, where the job asked to `keepModel`. */
  readonly model?: Uint8Array;
  /** The version of Node on the cluster that computed it. */
  readonly node?: string;
}

/** What a result holds of new rows. */
export interface NewRowValues {
  readonly predictions: unknown[];
  readonly values: Record<string, unknown>;
}

/** A stored fit applied to new rows. `figures` and `views` compare it with the truth, where the rows hold that. */
export interface Predictions extends Pick<Dashboard, 'figures' | 'views'> {
  readonly table: TableView;
  readonly warnings: readonly string[];
}

export interface JobTypes {
  /** `resumed` is the stored model of the analysis that the spec continues. */
  fit: {
    input: { spec: JobSpec; views: boolean; resumed?: Uint8Array; keepModel?: boolean; inMemory?: InMemory };
    output: FitOutcome;
  };
  /** `rows` is how many the model was fitted to. Under `inputs`, "y" names the truth. With `filter`, the fit's filters apply. */
  predict: {
    input: { method: string; rows: number; model: Uint8Array; inputs: JobSpec['inputs']; filter?: boolean };
    output: Predictions;
  };
  /** The same for a script, as plain values. */
  'predict-values': {
    input: { method: string; model: Uint8Array; inputs: JobSpec['inputs']; inMemory: InMemory };
    output: NewRowValues & { warnings: string[] };
  };
  /** Writes a fit with its data to `path`, from which a worker that has neither the files nor SQLite can run it. */
  'pack-fit': { input: { fit: JobTypes['fit']['input']; path: string }; output: undefined };
  /** Runs such a fit of `method`, and writes its outcome to the file `outcome`. */
  'packed-fit': { input: { method: string; path: string; outcome: string }; output: undefined };
  /** Reads that file. The run was in several pieces, so it knows only the last one's `seconds`, which these replace. */
  'unpack-outcome': { input: { path: string; seconds: number; node: string }; output: FitOutcome };
  arithmetic: { input: null; output: Float64Array };
  preview: { input: FileSource; output: Preview };
  import: { input: FileSource & { store: string }; output: DatasetSummary };
  /** Writes a prepared form of `source`, called `name`, to the scratch `store`. */
  prepare: {
    input: { source: StoredInput; preparation: Preparation; name: string; store: string };
    output: DatasetSummary;
  };
  explore: { input: StoredInput & { question: Question }; output: Answer };
}

export type JobKind = keyof JobTypes;
export type Job = { [Kind in JobKind]: { kind: Kind; input: JobTypes[Kind]['input'] } }[JobKind];

/** What a batch's tasks share, serialised. The host passes it on unread; a large one travels as a file. */
export type Payload = { readonly bytes: Uint8Array } | { readonly path: string };

/** `threads` is the number of cores that the worker may use from then on; one if it is absent. */
export type Request =
  /** With `scratch`, a folder for payloads, the job may ask the host to spread its batches over the pool.
   * With `spill`, an output that would take the host long to read is serialised to that file, and null is sent. */
  | { type: 'job'; job: Job; scratch?: string; spill?: string; gpuThroughHost: boolean; threads?: number }
  /** Only a worker's first request of a batch carries the payload; the job's own worker needs none. */
  | { type: 'tasks'; start: number; end: number; payload?: Payload; threads?: number };

export type ToWorker =
  | (Request & { id: number })
  | { type: 'batch-results'; results: unknown[]; threads?: number }
  | { type: 'gpu-reply'; reply: Uint8Array | Error }
  /** Asks the job to finish with what it has. */
  | { type: 'stop' }
  | { type: 'rest' };

/** Carries one packed call to a GPU and its packed reply back. */
export type GpuLink = (request: Uint8Array) => Promise<Uint8Array>;

/** The last stage of a fit whose views are wanted. */
export const VIEWS_STAGE = 'Making the tables and plots';

export interface Progress {
  readonly stage: string;
  /** Of this stage, from 0 to 1. */
  readonly fraction: number;
}

export interface SpreadRequest {
  readonly stage: string;
  readonly count: number;
  readonly payload: Payload;
}

export type WorkerEvent =
  | ({ type: 'progress' } & Progress)
  | ({ type: 'spread' } & SpreadRequest)
  | { type: 'curve'; curve: PlotView }
  | { type: 'gpu-call'; request: Uint8Array };

export type FromWorker =
  | WorkerEvent
  | { type: 'ready' }
  | { type: 'done'; id: number; output: unknown }
  /** `expected` failures are the user's to mend; the others are faults of the program. */
  | { type: 'failed'; id: number; message: string; expected: boolean; stack?: string; code?: string };
