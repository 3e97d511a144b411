import type {
  GpuLink,
  Job,
  JobKind,
  JobTypes,
  Progress,
  SpreadRequest,
  WorkerEvent,
} from '../../src-shared/jobs.ts';
import type { PlotView } from '../../src-shared/views.ts';
import { Scratch } from '../files.ts';
import { removeAbandonedScratch } from '../leftovers.ts';
import { FileWorkers } from './file-workers.ts';
import { Cancelled, Pool } from './pool.ts';
import { type Share, spreadBatch } from './spread.ts';
import type { WorkerProcess } from './worker-process.ts';

export interface JobControls {
  /** Kills the job. */
  readonly signal?: AbortSignal;
  /** Asks a fit that shows a curve to finish with what it has. */
  readonly stop?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly onCurve?: (curve: PlotView) => void;
  /** Without it, a fit that wants a GPU looks for one in its own process. */
  readonly gpu?: GpuLink;
  /** A large output is serialised to this file, and the job then gives null. */
  readonly spill?: string;
  /** Gives the results of each batch of tasks, for which it may call `here`. What it throws ends the job. */
  readonly spread?: (batch: SpreadRequest, here: (share?: Share) => Promise<unknown[]>) => Promise<unknown[]>;
}

/** The host's one way to compute. */
export class JobRunner {
  readonly scratch = new Scratch();
  readonly files = new FileWorkers();
  readonly #pool: Pool;

  constructor(workers: number) {
    this.#pool = new Pool(workers);
    removeAbandonedScratch();
  }

  get workers(): number {
    return this.#pool.size;
  }

  warm(): void {
    this.#pool.warm();
  }

  /** Fits queue for a worker; reading a file does not wait behind them. Aborting kills the job's processes. */
  async run<Kind extends JobKind>(
    kind: Kind,
    input: JobTypes[Kind]['input'],
    controls: JobControls = {},
  ): Promise<JobTypes[Kind]['output']> {
    const { signal = new AbortController().signal, stop } = controls;
    const pool = this.#pool;
    const worker = kind === 'fit' ? await pool.borrow(signal) : pool.borrowNow();
    const cancel = (): void => worker.kill(new Cancelled());
    signal.addEventListener('abort', cancel);
    if (signal.aborted) cancel();

    const askToStop = (): void => worker.send({ type: 'stop' });
    stop?.addEventListener('abort', askToStop);

    worker.onEvent = (event) => this.#handle(event, worker, controls);
    try {
      const scratch = pool.size > 1 || controls.spread ? this.scratch.folder : undefined;
      return (await worker.request({
        type: 'job',
        job: { kind, input } as Job,
        scratch,
        threads: pool.threadsEach,
        spill: controls.spill,
        gpuThroughHost: controls.gpu !== undefined,
      })) as JobTypes[Kind]['output'];
    } finally {
      signal.removeEventListener('abort', cancel);
      stop?.removeEventListener('abort', askToStop);
      pool.giveBack(worker);
    }
  }

  /** Runs tasks of a batch whose job is not running here. */
  async runTasks(batch: SpreadRequest, share: Share): Promise<void> {
    const worker = this.#pool.borrowNow();
    try {
      await spreadBatch(this.#pool, worker, batch, () => {}, { ...share, foreign: true });
    } finally {
      this.#pool.giveBack(worker);
    }
  }

  #handle(
    event: WorkerEvent,
    worker: WorkerProcess,
    { onProgress, onCurve, gpu, spread }: JobControls,
  ): void {
    if (event.type === 'progress') onProgress?.(event);
    else if (event.type === 'curve') onCurve?.(event.curve);
    else if (event.type === 'gpu-call') {
      const answer = (reply: Uint8Array | Error): void => worker.send({ type: 'gpu-reply', reply });
      gpu?.(event.request).then(answer, answer);
    } else {
      const report = (fraction: number): void => onProgress?.({ stage: event.stage, fraction });
      const here = (share?: Share): Promise<unknown[]> =>
        spreadBatch(this.#pool, worker, event, report, share);
      (spread ? spread(event, here) : here()).then(
        (results) => worker.send({ type: 'batch-results', results, threads: this.#pool.threadsEach }),
        (error: Error) => worker.kill(error),
      );
    }
  }

  close(): void {
    this.#pool.close();
    this.files.close();
    this.scratch.remove();
  }
}
