import type { Job, JobKind, JobTypes, Progress } from '../../src-shared/jobs.ts';
import { Scratch } from '../files.ts';
import { Cancelled, Pool } from './pool.ts';
import { spreadBatch } from './spread.ts';

export interface JobControls {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** The host's one way to compute. */
export class JobRunner {
  readonly scratch = new Scratch();
  readonly #pool: Pool;

  constructor(workers: number) {
    this.#pool = new Pool(workers);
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
    const { signal = new AbortController().signal, onProgress } = controls;
    const pool = this.#pool;
    const worker = kind === 'fit' ? await pool.borrow(signal) : pool.borrowNow();
    const cancel = (): void => worker.kill(new Cancelled());
    signal.addEventListener('abort', cancel);
    if (signal.aborted) cancel();

    worker.onEvent = (event) => {
      if (event.type === 'progress') return onProgress?.(event);
      spreadBatch(pool, worker, event, (fraction) => onProgress?.({ stage: event.stage, fraction })).then(
        (results) => worker.send({ type: 'batch-results', results }),
        (error: Error) => worker.kill(error),
      );
    };
    try {
      const scratch = pool.size > 1 ? this.scratch.folder : undefined;
      return (await worker.request({
        type: 'job',
        job: { kind, input } as Job,
        scratch,
      })) as JobTypes[Kind]['output'];
    } finally {
      signal.removeEventListener('abort', cancel);
      pool.giveBack(worker);
    }
  }

  close(): void {
    this.#pool.close();
    this.scratch.remove();
  }
}
