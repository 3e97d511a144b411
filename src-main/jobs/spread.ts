import type { SpreadRequest } from '../../src-shared/jobs.ts';
import { Cancelled, type Pool } from './pool.ts';
import type { WorkerProcess } from './worker-process.ts';

/** Tasks go out in ranges of about this duration: long enough to hide the messages, short enough to share out evenly. */
const RANGE_MS = 40;
const RECRUIT_EVERY_MS = 30;
/** The first tasks run unoptimised, so before this the time left is overestimated. */
const SETTLED_MS = 120;
/** Less work than this is done before another process has started and warmed up. */
const WORTH_STARTING_MS = 400;
const WORTH_WAKING_MS = 60;

export interface Share {
  /** The tasks before this one are left out. */
  readonly first?: number;
  /** Gets the results of the tasks from `start` on as they come in, which need not be in order. */
  readonly onResults?: (start: number, results: unknown[]) => void;
  /** The batch is of a job that ran elsewhere, so the lead needs its payload too. */
  readonly foreign?: boolean;
}

/** Runs a batch on the job's own worker and on any that are free, and returns the results in the tasks' order. */
export function spreadBatch(
  pool: Pool,
  lead: WorkerProcess,
  { count, payload }: SpreadRequest,
  onProgress: (fraction: number) => void,
  { first = 0, onResults, foreign }: Share = {},
): Promise<unknown[]> {
  const results = new Array<unknown>(count);
  const busyHelpers = new Set<WorkerProcess>();
  const started = performance.now();
  let next = first;
  let finished = first;
  let recruited = false;

  return new Promise<unknown[]>((resolve, reject) => {
    async function work(worker: WorkerProcess): Promise<void> {
      const helping = worker !== lead;
      let unsent = helping || foreign ? payload : undefined;
      let size = 1;
      await worker.ready;
      while (next < count && !(helping && pool.isWanted)) {
        const start = next;
        // Shared ranges shrink towards the end, so that all workers finish together.
        const end = start + Math.min(size, Math.ceil((count - start) / (recruited ? 2 * pool.size : 1)));
        next = end;
        const sent = performance.now();
        if (helping) busyHelpers.add(worker);
        const threads = pool.threadsEach;
        const part = (await worker.request({
          type: 'tasks',
          start,
          end,
          payload: unsent,
          threads,
        })) as unknown[];
        busyHelpers.delete(worker);
        unsent = undefined;
        part.forEach((result, offset) => (results[start + offset] = result));
        finished += part.length;
        onResults?.(start, part);
        onProgress(finished / count);
        size = Math.min(4 * size, Math.ceil((part.length * RANGE_MS) / (performance.now() - sent)));
      }
      if (finished === count) settle();
    }

    function recruit(): void {
      if (!lead.alive) return settle(new Cancelled());
      const elapsed = performance.now() - started;
      const timeLeft = (elapsed * (count - finished)) / (finished - first);
      const helpPays = (): boolean =>
        pool.hasIdle ? timeLeft > WORTH_WAKING_MS : elapsed >= SETTLED_MS && timeLeft > WORTH_STARTING_MS;
      for (let spare = count - next; spare > 0 && helpPays(); spare--) {
        const helper = pool.borrowIfFree();
        if (!helper) return;
        recruited = true;
        void work(helper)
          .catch(settle)
          .finally(() => pool.giveBack(helper));
      }
    }

    function settle(error?: Error): void {
      clearInterval(timer);
      next = count;
      for (const helper of busyHelpers) helper.kill(new Cancelled());
      if (error) reject(error);
      else resolve(results);
    }

    const timer = setInterval(recruit, RECRUIT_EVERY_MS);
    onProgress(0);
    work(lead).catch(settle);
  });
}
