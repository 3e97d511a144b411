import { availableParallelism } from 'node:os';
import { WorkerProcess } from './worker-process.ts';

export class Cancelled extends Error {
  override readonly name = 'Cancelled';

  constructor() {
    super('Cancelled.');
  }
}

/** Each worker holds a copy of the data, so very many would cost more memory than they save time. */
export function defaultWorkerCount(): number {
  return Math.min(availableParallelism(), 8);
}

/** Lends out up to `size` worker processes, starting them as they are needed and replacing those that were killed. */
export class Pool {
  readonly size: number;
  readonly #lent = new Set<WorkerProcess>();
  #idle: WorkerProcess[] = [];
  #waiting: ((worker: WorkerProcess) => void)[] = [];
  #closed = false;

  constructor(size: number) {
    this.size = size;
  }

  /** Some job is queued, so a worker that only helps another should come back. */
  get isWanted(): boolean {
    return this.#waiting.length > 0;
  }

  /** The cores that each busy worker may use, so that one large fit takes them all and folds take one each. */
  get threadsEach(): number {
    return Math.max(
      1,
      Math.floor(Math.min(this.size, availableParallelism()) / Math.max(1, this.#lent.size)),
    );
  }

  /** A running process is waiting for work. */
  get hasIdle(): boolean {
    return this.#idle.some(({ alive }) => alive);
  }

  /** Starts a process ahead of need, so that the next job does not wait for one. */
  warm(): void {
    if (!this.#closed && this.#idle.length === 0 && this.#lent.size < this.size) {
      this.#idle.push(new WorkerProcess());
    }
  }

  /** Even when all are busy: for short jobs on which the user is waiting. */
  borrowNow(): WorkerProcess {
    if (this.#closed) throw new Cancelled();
    this.#idle = this.#idle.filter(({ alive }) => alive);
    const worker = this.#idle.pop() ?? new WorkerProcess();
    this.#lent.add(worker);
    return worker;
  }

  borrowIfFree(): WorkerProcess | undefined {
    return this.#lent.size < this.size && !this.isWanted && !this.#closed ? this.borrowNow() : undefined;
  }

  /** First come, first served. */
  async borrow(signal: AbortSignal): Promise<WorkerProcess> {
    if (signal.aborted || this.#closed) throw new Cancelled();
    return (
      this.borrowIfFree() ??
      new Promise((resolve, reject) => {
        this.#waiting.push(resolve);
        signal.addEventListener('abort', () => {
          this.#waiting = this.#waiting.filter((waiter) => waiter !== resolve);
          reject(new Cancelled());
        });
      })
    );
  }

  giveBack(worker: WorkerProcess): void {
    this.#lent.delete(worker);
    worker.onEvent = undefined;
    worker.send({ type: 'rest' });
    if (this.#idle.length >= this.size) worker.kill(new Cancelled());
    if (worker.alive) this.#idle.push(worker);
    if (!this.#closed && this.isWanted && this.#lent.size < this.size) {
      this.#waiting.shift()?.(this.borrowNow());
    }
  }

  close(): void {
    this.#closed = true;
    for (const worker of [...this.#idle, ...this.#lent]) worker.kill(new Cancelled());
  }
}
