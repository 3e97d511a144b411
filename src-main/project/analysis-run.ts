import { randomUUID } from 'node:crypto';
import type { ClusterProgress } from '../../src-shared/cluster.ts';
import type { FitOutcome } from '../../src-shared/jobs.ts';
import type { ProjectEvent } from '../../src-shared/project.ts';
import type { ProjectSpec } from '../../src-shared/spec.ts';
import { GpuRelay } from '../jobs/gpu-relay.ts';
import type { JobControls } from '../jobs/runner.ts';
import { progressTimer } from '../jobs/time-left.ts';

export type Listener = (event: ProjectEvent) => void;

/** A fit that a cluster has been given. It goes on when the project is closed. */
export interface RemoteFit {
  /** The cluster's name. */
  readonly place: string;
  readonly spec: ProjectSpec;
  /** Null when it was spilled, and undefined when another program took it. The signal only ends the wait. */
  outcome(
    controls: JobControls,
    report: (progress: ClusterProgress) => void,
  ): Promise<FitOutcome | null | undefined>;
  /** Cancels it, and removes it from the cluster. Gives what the user must still be told. */
  dismiss(): Promise<string | undefined>;
  /** Says where its project now is. */
  redirect(path: string): void;
}

/** One run of an analysis, between its job and the windows that watch its project. */
export class AnalysisRun {
  readonly id = randomUUID();
  readonly gpu = new GpuRelay();
  readonly spec: ProjectSpec;
  readonly remote?: RemoteFit;
  readonly #analysis: number;
  readonly #listeners: ReadonlySet<Listener>;
  readonly #cancelling = new AbortController();
  readonly #stopping = new AbortController();
  readonly #latest = new Map<ProjectEvent['type'], ProjectEvent>();
  /** The window that holds this run's GPU device. */
  #gpuWindow?: Listener;

  constructor(analysis: number, spec: ProjectSpec, listeners: ReadonlySet<Listener>, remote?: RemoteFit) {
    this.spec = spec;
    this.remote = remote;
    this.#analysis = analysis;
    this.#listeners = listeners;
  }

  get cancelled(): boolean {
    return this.#cancelling.signal.aborted;
  }

  get fraction(): number {
    const latest = this.#latest.get('progress');
    return latest?.type === 'progress' ? latest.progress.fraction : 0;
  }

  controls(): JobControls {
    const analysis = this.#analysis;
    const timed = progressTimer();
    return {
      signal: this.#cancelling.signal,
      stop: this.#stopping.signal,
      onProgress: (progress) => this.#emit({ type: 'progress', analysis, progress: timed(progress) }),
      onCurve: (curve) => this.#emit({ type: 'curve', analysis, curve }),
      gpu: (request) => {
        this.#gpuWindow ??= [...this.#listeners].at(-1);
        if (!this.#gpuWindow) this.gpu.break('no window shows this project');
        return this.gpu.send(request, () => this.#gpuWindow?.({ type: 'gpu-call', analysis, run: this.id }));
      },
    };
  }

  /** Waits for the outcome of `remote`. The pace here says nothing of a queue, so no time left is shown. */
  follow(remote: RemoteFit, spill: string): Promise<FitOutcome | null | undefined> {
    return remote.outcome({ signal: this.#cancelling.signal, spill }, (progress) => {
      const { stage, fraction } = progress;
      const cluster = { ...progress, name: remote.place };
      this.#emit({
        type: 'progress',
        analysis: this.#analysis,
        progress: { stage, fraction, secondsLeft: null, cluster },
      });
    });
  }

  #emit(event: ProjectEvent): void {
    if (this.cancelled) return;
    this.#latest.set(event.type, event);
    for (const listener of this.#listeners) listener(event);
  }

  windowArrived(listener: Listener): void {
    for (const event of this.#latest.values()) listener(event);
  }

  windowLeft(listener: Listener): void {
    if (listener === this.#gpuWindow) this.gpu.break('the window that held it was closed');
  }

  /** Kills the job, or stops following one on a cluster. */
  cancel(): void {
    this.#cancelling.abort();
  }

  /** Asks the fit to finish with what it has. */
  stop(): void {
    this.#stopping.abort();
  }
}
