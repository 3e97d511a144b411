// How an open project reaches its file without blocking the host: it waits for other programs, and hands long work away.
import { setTimeout as delay, setImmediate as nextTurn } from 'node:timers/promises';
import type { FileWorkers } from '../jobs/file-workers.ts';
import { Cancelled } from '../jobs/pool.ts';
import { type ChoreInput, type ChoreName, type ChoreOutput, doChore } from './chores.ts';
import type { Steps } from './derived/formula.ts';
import { BUSY_TIMEOUT_MS, isLarge } from './format.ts';
import type { ProjectFile } from './project-file.ts';

const RETRY_MS = 20;
const WATCH_MS = 1000;

export class FileAccess {
  readonly #file: ProjectFile;
  readonly #workers: FileWorkers;
  readonly #onOutsideChange: () => void;
  readonly #watcher: NodeJS.Timeout;
  /** Settles when the last of our own long writes has ended. */
  #turn: Promise<unknown> = Promise.resolve();
  #writes = 0;
  #wasTouched = false;

  constructor(file: ProjectFile, workers: FileWorkers, onOutsideChange: () => void) {
    this.#file = file;
    this.#workers = workers;
    this.#onOutsideChange = onOutsideChange;
    this.#watcher = setInterval(() => this.#look(), WATCH_MS).unref();
  }

  get isLarge(): boolean {
    return isLarge(this.#file.storage.database);
  }

  /** A file is looked at twice before anything is made of it, since a sync client may be half-way through replacing it. */
  #look(): void {
    const { storage } = this.#file;
    const before = this.#wasTouched;
    this.#wasTouched = this.#writes === 0 && storage.wasTouched;
    if (!before || !this.#wasTouched || !storage.isFree()) return;
    try {
      this.#catchUp();
    } catch {
      // The next request meets the same fault, and can tell the user.
    }
  }

  #catchUp(): void {
    if (this.#file.storage.catchUp()) this.#onOutsideChange();
  }

  async #untilFree(): Promise<void> {
    const { storage } = this.#file;
    for (
      let waited = 0;
      storage.database.open && !storage.isFree() && waited < BUSY_TIMEOUT_MS;
      waited += RETRY_MS
    ) {
      await delay(RETRY_MS);
    }
    if (!storage.database.open) throw new Cancelled();
    this.#catchUp();
  }

  /** Settles when the file can be used at once, with whatever other programs did to it taken up. */
  async ready(): Promise<void> {
    do {
      await this.#turn;
      await this.#untilFree();
    } while (this.#writes > 0);
  }

  /** The same, before a change. */
  async writable(): Promise<void> {
    await this.ready();
    if (this.isLarge && this.#file.storage.needsErasing) await this.write(true, 'erase').catch(() => {});
  }

  /** No other request touches the file until `work` has ended. */
  exclusively<Value>(work: () => Promise<Value>): Promise<Value> {
    this.#writes++;
    const done = this.#turn
      .then(() => this.#untilFree())
      .then(work)
      .finally(() => this.#writes--);
    this.#turn = done.catch(() => {});
    return done;
  }

  /** On this thread, which answers other requests between the steps. It is sooner done than in a file worker. */
  async stepwise<Value>(steps: Steps<Value>): Promise<Value> {
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      await nextTurn();
      await this.ready();
    }
  }

  /** In a file worker if the chore is `long`. */
  async read<Name extends ChoreName>(
    long: boolean,
    name: Name,
    ...input: ChoreInput<Name>
  ): Promise<ChoreOutput<Name>> {
    const { path, inMemory } = this.#file.storage;
    const work =
      long && !inMemory ? this.#workers.run({ path, name, input }) : doChore(this.#file, { name, input });
    return work as Promise<ChoreOutput<Name>>;
  }

  /** A write that fails in a file worker is done again here, where the project can move to another disk. */
  write<Name extends ChoreName>(
    long: boolean,
    name: Name,
    ...input: ChoreInput<Name>
  ): Promise<ChoreOutput<Name>> {
    return this.exclusively(async (): Promise<ChoreOutput<Name>> => {
      const output = await this.read(long, name, ...input).catch((error: unknown) => {
        if (!long || error instanceof Cancelled) throw error;
        return this.read(false, name, ...input);
      });
      await this.#untilFree();
      return output;
    });
  }

  close(): void {
    clearInterval(this.#watcher);
  }
}
