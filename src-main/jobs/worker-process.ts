import type { ChildProcess } from 'node:child_process';
import { InputError } from '../../src-shared/errors.ts';
import type { FromWorker, Request, ToWorker, WorkerEvent } from '../../src-shared/jobs.ts';
import { WORKER_ENTRY } from '../installation.ts';
import { forkWorker } from './fork.ts';

/** The process ended by itself or was killed from outside, so the same work may succeed another time. */
export class WorkerStopped extends InputError {}

interface Pending {
  resolve(output: unknown): void;
  reject(error: Error): void;
}

/** One child process, seen as requests and replies. */
export class WorkerProcess<Asked extends object = Request> {
  /** Settles once the process can take work without delay, or has died. */
  readonly ready: Promise<void>;
  onEvent?: (event: WorkerEvent) => void;
  readonly #child: ChildProcess;
  readonly #pending = new Map<number, Pending>();
  #requests = 0;
  #death?: Error;
  #markReady = (): void => {};

  constructor(entry = WORKER_ENTRY, flags?: string[]) {
    this.ready = new Promise((resolve) => (this.#markReady = resolve));
    this.#child = forkWorker(entry, flags);
    this.#child.on('message', (message: FromWorker) => this.#receive(message));
    this.#child.on('error', (error) => this.kill(error));
    this.#child.on('exit', (code, signal) => {
      const how = signal ?? `exit code ${code}`;
      this.kill(
        new WorkerStopped(
          `The process that ran this job stopped (${how}), perhaps for lack of memory. Run it again, or use fewer variables.`,
        ),
      );
    });
  }

  get alive(): boolean {
    return this.#death === undefined;
  }

  request(request: Asked): Promise<unknown> {
    if (this.#death) return Promise.reject(this.#death);
    const id = ++this.#requests;
    return new Promise((resolve, reject) => {
      this.#pending.set(id, { resolve, reject });
      this.send({ ...request, id });
    });
  }

  send(message: ToWorker | (Asked & { id: number })): void {
    // A failure to send means that the process has gone, which its exit reports.
    if (this.alive) this.#child.send(message, () => {});
  }

  /** Ends the process at once; its open requests fail with `reason`. */
  kill(reason: Error): void {
    if (this.#death) return;
    this.#death = reason;
    this.#child.kill('SIGKILL');
    this.#markReady();
    for (const { reject } of this.#pending.values()) reject(reason);
    this.#pending.clear();
  }

  #receive(message: FromWorker): void {
    if (message.type === 'ready') return this.#markReady();
    if (message.type !== 'done' && message.type !== 'failed') {
      return this.alive ? this.onEvent?.(message) : undefined;
    }
    const pending = this.#pending.get(message.id);
    this.#pending.delete(message.id);
    if (message.type === 'done') pending?.resolve(message.output);
    else if (message.expected) pending?.reject(new InputError(message.message));
    else {
      pending?.reject(
        Object.assign(new Error(message.message), { stack: message.stack, code: message.code }),
      );
    }
  }
}
