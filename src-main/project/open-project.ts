import { randomUUID } from 'node:crypto';
import { statSync } from 'node:fs';
import type { DatasetSummary } from '../../src-shared/dataset.ts';
import { InputError } from '../../src-shared/errors.ts';
import {
  type FileSource,
  type FitOutcome,
  type JobSpec,
  onStore,
  type Predictions,
} from '../../src-shared/jobs.ts';
import type { Preparation } from '../../src-shared/preparation.ts';
import type {
  AnalysisEdits,
  AnalysisSummary,
  ProjectEvent,
  ProjectState,
  WindowCommand,
} from '../../src-shared/project.ts';
import { inputsOf, type ProjectSpec, sameSpec } from '../../src-shared/spec.ts';
import { asInputError, explain } from '../failures.ts';
import { tidyAwayLarge } from '../files.ts';
import { finishedRun } from '../jobs/fit.ts';
import { Cancelled } from '../jobs/pool.ts';
import type { JobControls, JobRunner } from '../jobs/runner.ts';
import { AnalysisRun, type Listener, type RemoteFit } from './analysis-run.ts';
import { FileAccess } from './file-access.ts';
import { LARGE_BYTES } from './format.ts';
import { History, type Reversible } from './history.ts';
import { predictFrom } from './predict.ts';
import type { ProjectFile } from './project-file.ts';
import { deleteAnalysis, edit, keepResult, removeDataset, renameDataset } from './reversible.ts';

/** What the file keeps in place of the reason, which may name a host or a folder. */
const FAILED_ON_CLUSTER = 'The last run, on a cluster, failed. Run it again to see why.';

/** A project in use: its file, its running analyses, and the windows that watch it. */
export class OpenProject {
  readonly handle = randomUUID();
  readonly file: ProjectFile;
  /** It holds nothing but what a bundled example would give again. */
  disposable = false;
  readonly access: FileAccess;
  readonly #jobs: JobRunner;
  readonly #isUntitled: (path: string) => boolean;
  readonly #running = new Map<number, AnalysisRun>();
  /** Kept in memory too, because the failure may be that the file cannot be written. */
  readonly #failures = new Map<number, string>();
  readonly #history = new History();
  readonly #listeners = new Set<Listener>();
  /** The datasets that have been found intact, or are being checked. */
  readonly #checks = new Map<string, Promise<void>>();

  constructor(file: ProjectFile, jobs: JobRunner, isUntitled: (path: string) => boolean) {
    this.file = file;
    this.access = new FileAccess(file, jobs.files, () => this.#changed());
    this.#jobs = jobs;
    this.#isUntitled = isUntitled;
  }

  /** A run would be lost by closing. One on a cluster would not. */
  get busy(): boolean {
    return [...this.#running.values()].some(({ remote }) => !remote);
  }

  /** Of the current stage of the oldest run; undefined when none is running. */
  get progress(): number | undefined {
    const [run] = this.#running.values();
    return run?.fraction;
  }

  command(command: WindowCommand): void {
    this.#emit({ type: 'command', command });
  }

  get watchers(): number {
    return this.#listeners.size;
  }

  state(): ProjectState {
    const { name, path } = this.file;
    const { problem, inMemory } = this.file.storage;
    const analyses = this.file.analyses().map((analysis) => this.#withLiveStatus(analysis));
    return {
      handle: this.handle,
      name,
      path,
      untitled: this.#isUntitled(path),
      displaced: problem === undefined ? null : { problem, inMemory },
      datasets: this.file.datasets(),
      analyses,
      history: this.#history.state(),
    };
  }

  /** The file says "running" for a run that an earlier host never finished, too. */
  #withLiveStatus(analysis: AnalysisSummary): AnalysisSummary {
    const error = this.#failures.get(analysis.id);
    if (error !== undefined) return { ...analysis, status: 'failed', error };
    return analysis.status === 'running' && !this.#running.has(analysis.id)
      ? { ...analysis, status: 'interrupted' }
      : analysis;
  }

  /** The listener hears the present state at once. Returns the function that ends the subscription. */
  subscribe(listener: Listener): () => void {
    listener({ type: 'state', state: this.state() });
    for (const run of this.#running.values()) run.windowArrived(listener);
    this.#listeners.add(listener);
    return () => {
      this.#listeners.delete(listener);
      for (const run of this.#running.values()) run.windowLeft(listener);
    };
  }

  #emit(event: ProjectEvent): void {
    for (const listener of this.#listeners) listener(event);
  }

  #changed(): void {
    for (const { remote } of this.#running.values()) remote?.redirect(this.file.path);
    this.#emit({ type: 'state', state: this.state() });
  }

  /** Refuses a damaged dataset. One that is intact is read through only once. */
  async requireIntact(dataset: string): Promise<void> {
    const check =
      this.#checks.get(dataset) ?? this.access.read(this.access.isLarge, 'requireIntact', dataset);
    this.#checks.set(dataset, check);
    try {
      await check;
    } catch (error) {
      this.#checks.delete(dataset);
      throw error;
    }
  }

  /** As `change`, for one that may take long. */
  async changeSlowly<Value>(work: () => Promise<Value>): Promise<Value> {
    this.disposable = false;
    try {
      return await work();
    } finally {
      if (this.file.storage.database.open) this.#changed();
    }
  }

  /** Makes a change to the file and tells every window. */
  change<Value>(edit: (file: ProjectFile) => Value): Value {
    this.disposable = false;
    return this.#announce(edit);
  }

  #announce<Value>(edit: (file: ProjectFile) => Value): Value {
    try {
      return edit(this.file);
    } finally {
      this.#changed();
    }
  }

  /** Has a worker write a dataset to a scratch store, and copies it in. One that fails or is cancelled changes nothing. */
  async #addStaged(stage: (store: string) => Promise<DatasetSummary>): Promise<DatasetSummary> {
    const store = this.#jobs.scratch.newPath();
    try {
      const summary = await stage(store);
      const long = statSync(store).size > LARGE_BYTES;
      await this.changeSlowly(() => this.access.write(long, 'addDataset', store, summary.id));
      this.#checks.set(summary.id, Promise.resolve());
      return summary;
    } finally {
      await tidyAwayLarge(store);
    }
  }

  importFile(source: FileSource, controls?: JobControls): Promise<DatasetSummary> {
    return this.#addStaged((store) => this.#jobs.run('import', { ...source, store }, controls));
  }

  /** A dataset that is prepared already is made again from its source. */
  prepareDataset(
    dataset: string,
    preparation: Preparation,
    name: string,
    controls?: JobControls,
  ): Promise<DatasetSummary> {
    const { prepared } = this.file.datasets().find(({ id }) => id === dataset) ?? {};
    const source = { store: this.file.path, dataset: prepared?.source ?? dataset };
    return this.#addStaged((store) =>
      this.#jobs.run('prepare', { source, preparation, name, store }, controls),
    );
  }

  async addScores(id: number): Promise<DatasetSummary> {
    const path = this.#jobs.scratch.newPath();
    await this.access.read(this.access.isLarge, 'writeScores', id, path);
    const settings = { delimiter: ',', decimal: '.', header: true, skip: 0 } as const;
    return this.importFile({ path, name: `Scores of ${this.file.analysis(id).name}`, settings }).finally(() =>
      tidyAwayLarge(path),
    );
  }

  /** As JSON. A table of many rows never passes through the host as an object. */
  async predict(
    id: number,
    inputs: JobSpec['inputs'],
    bulky: boolean,
    controls: JobControls,
  ): Promise<Uint8Array> {
    const fit = await this.access.read(bulky, 'storedFit', id);
    const spill = this.#jobs.scratch.newPath();
    try {
      const predictions: Predictions | null = await predictFrom(fit, inputs, this.#jobs, {
        ...controls,
        spill,
      });
      return predictions
        ? Buffer.from(JSON.stringify(predictions))
        : await this.access.read(true, 'spilledJson', spill);
    } finally {
      await tidyAwayLarge(spill);
    }
  }

  runOf(id: number): AnalysisRun | undefined {
    return this.#running.get(id);
  }

  requireRunnable(id: number): void {
    if (this.file.storage.inMemory) {
      throw new InputError('The project is not on any disk. Save it elsewhere, then run the analysis.');
    }
    const place = this.#running.get(id)?.remote?.place;
    if (place) throw new InputError(`This analysis is running on ${place}. Cancel that run first.`);
  }

  /** Returns at once. The old result stays until the new one is in. With `remote`, that fit is followed instead. */
  run(id: number, remote?: RemoteFit): void {
    this.requireRunnable(id);
    this.#abandon(id);
    const { spec } = remote ?? this.file.analysis(id);
    const resumed = spec.resume === undefined || remote ? undefined : this.file.model(spec.resume);
    const run = new AnalysisRun(id, spec, this.#listeners, remote);
    this.change((file) => {
      file.setStatus(id, 'running');
      this.#running.set(id, run);
    });
    this.#fitAndStore(id, spec, run, resumed).catch((error: unknown) => {
      if (!run.cancelled && !(error instanceof Cancelled)) {
        this.#fail(id, explain(error), remote && FAILED_ON_CLUSTER);
      }
    });
  }

  async #fitAndStore(id: number, spec: ProjectSpec, run: AnalysisRun, resumed?: Uint8Array): Promise<void> {
    const spill = this.#jobs.scratch.newPath();
    try {
      const job = { spec: onStore(spec, this.file.path), views: true, resumed };
      const outcome: FitOutcome | null | undefined = await (run.remote
        ? run.follow(run.remote, spill)
        : this.#jobs.run('fit', job, { ...run.controls(), spill }));
      await this.access.ready();
      if (outcome === undefined) {
        if (!run.cancelled) this.#announce(() => this.#running.delete(id));
        return;
      }
      const earlier = run.cancelled ? undefined : await this.#keepEarlierResult(id, spec);
      await this.access.ready();
      if (run.cancelled) return;
      if (outcome) this.file.storeRun(id, spec, finishedRun(outcome));
      else await this.access.write(true, 'storeRun', id, spec, spill);
      if (run.cancelled) return;
      if (earlier) {
        const form = this.file.analysis(id);
        this.#history.join(
          sameSpec(form.spec, spec) ? `form ${id}` : undefined,
          `running ${form.name}`,
          earlier,
        );
      }
      this.#dismiss(run);
      this.#announce(() => this.#running.delete(id));
    } finally {
      await tidyAwayLarge(spill);
    }
  }

  /** A result of another spec comes back when the run is undone. A result that cannot be kept does not hold up the new one. */
  async #keepEarlierResult(id: number, spec: ProjectSpec): Promise<Reversible | undefined> {
    const { fitted } = this.file.analysis(id);
    if (!fitted || sameSpec(fitted.spec, spec)) return undefined;
    return keepResult(this.access, id, this.#jobs.scratch, () => this.#abandon(id)).catch(() => undefined);
  }

  #fail(id: number, message: string, stored = message): void {
    this.#running.delete(id);
    this.#failures.set(id, message);
    try {
      this.change((file) => file.setStatus(id, 'failed', stored));
    } catch (error) {
      // The windows have been told of the failure, although the file could not be.
      if (!asInputError(error)) throw error;
    }
  }

  #dismiss(run: AnalysisRun | undefined): void {
    void run?.remote
      ?.dismiss()
      .catch(explain)
      .then((text) => text && this.#emit({ type: 'cluster-warning', text }));
  }

  #abandon(id: number): void {
    this.#running.get(id)?.cancel();
    this.#dismiss(this.#running.get(id));
    this.#running.delete(id);
    this.#failures.delete(id);
  }

  cancel(id: number): void {
    if (!this.#running.has(id)) return;
    this.#abandon(id);
    this.change((file) => file.setStatus(id, 'idle'));
  }

  editAnalysis(id: number, edits: AnalysisEdits): void {
    const label = `${edits.name === undefined ? 'editing' : 'renaming'} ${this.file.analysis(id).name}`;
    const typing = String(Object.keys(edits)) === 'notes' ? `notes ${id}` : undefined;
    this.change((file) =>
      this.#history.record(label, edit(file, id, edits), {
        key: typing,
        subject: edits.spec && `form ${id}`,
      }),
    );
  }

  duplicateAnalysis(id: number): Promise<number> {
    return this.changeSlowly(() => this.access.write(this.access.isLarge, 'duplicateAnalysis', id));
  }

  removeAnalysis(id: number): Promise<void> {
    const label = `deleting ${this.file.analysis(id).name}`;
    const stop = (): void => this.#abandon(id);
    return this.changeSlowly(async () =>
      this.#history.record(label, await deleteAnalysis(this.file, this.access, id, this.#jobs.scratch, stop)),
    );
  }

  renameDataset(dataset: string, name: string): void {
    const label = `renaming ${this.file.dataset(dataset).name}`;
    this.change((file) => this.#history.record(label, renameDataset(file, dataset, name)));
  }

  removeDataset(dataset: string): Promise<void> {
    // The form may have moved on to other data since the run began.
    for (const [id, { spec }] of this.#running) {
      if (inputsOf(spec).some((input) => input.dataset === dataset)) {
        throw new InputError(
          `"${this.file.analysis(id).name}" is running on this dataset. Cancel that run first.`,
        );
      }
    }
    const label = `removing ${this.file.datasets().find(({ id }) => id === dataset)?.name}`;
    return this.changeSlowly(async () =>
      this.#history.record(label, await removeDataset(this.access, dataset, this.#jobs.scratch)),
    );
  }

  travel(direction: 'undo' | 'redo'): Promise<void> {
    return this.changeSlowly(async () => {
      const followed = [...this.#running].filter(
        ([id, run]) => !run.remote && sameSpec(run.spec, this.file.analysis(id).spec),
      );
      await this.#history.travel(direction);
      // A run of the form that has just been taken back would bring the result that is no longer wanted.
      for (const [id, run] of followed) {
        if (this.#running.get(id) === run && !sameSpec(run.spec, this.file.analysis(id).spec)) {
          this.cancel(id);
        }
      }
    });
  }

  /** Runs on this computer end, and show as interrupted when the project is next opened. Those on a cluster go on. */
  close(): void {
    for (const run of this.#running.values()) run.cancel();
    this.#running.clear();
    this.#listeners.clear();
    this.access.close();
    this.file.close();
  }
}
