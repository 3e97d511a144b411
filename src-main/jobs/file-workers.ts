import { FILE_WORKER_ENTRY } from '../installation.ts';
import type { Chore } from '../project/chores.ts';
import { type FileRequest, type HeldOutput, PIECE_BYTES } from './pieces.ts';
import { Cancelled } from './pool.ts';
import { WorkerProcess } from './worker-process.ts';

/** After this long without a chore, the process ends and gives its memory back. */
const IDLE_MS = 60_000;

type FileWorker = WorkerProcess<FileRequest>;

async function collect(worker: FileWorker, { heldBytes, rest }: HeldOutput): Promise<unknown> {
  const bytes = Buffer.allocUnsafeSlow(heldBytes);
  for (let pieceAt = 0; pieceAt < heldBytes; pieceAt += PIECE_BYTES) {
    bytes.set((await worker.request({ pieceAt })) as Uint8Array, pieceAt);
  }
  return rest ? { ...rest, bytes } : bytes;
}

/** A process for each chore that is under way, so that a long report delays nothing else. One is kept for the next chore. */
export class FileWorkers {
  readonly #all = new Set<FileWorker>();
  #idle?: FileWorker;
  #timer?: NodeJS.Timeout;

  async run(chore: Chore): Promise<unknown> {
    clearTimeout(this.#timer);
    const worker = this.#idle?.alive ? this.#idle : new WorkerProcess<FileRequest>(FILE_WORKER_ENTRY, []);
    this.#idle = undefined;
    this.#all.add(worker);
    try {
      const output = await worker.request(chore);
      return 'heldBytes' in Object(output) ? await collect(worker, output as HeldOutput) : output;
    } finally {
      this.#endIdle();
      this.#idle = worker;
      this.#timer = setTimeout(() => this.#endIdle(), IDLE_MS).unref();
    }
  }

  #endIdle(): void {
    clearTimeout(this.#timer);
    if (!this.#idle) return;
    this.#idle.kill(new Cancelled());
    this.#all.delete(this.#idle);
    this.#idle = undefined;
  }

  close(): void {
    for (const worker of this.#all) worker.kill(new Cancelled());
  }
}
