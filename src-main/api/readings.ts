import { InputError } from '../../src-shared/errors.ts';
import type { Progress } from '../../src-shared/jobs.ts';
import { Cancelled } from '../jobs/pool.ts';
import type { JobControls } from '../jobs/runner.ts';

/** The previews, imports and preparations under way, so that a window can follow or cancel its own by `key`. */
export class Readings {
  readonly #running = new Map<string, { controller: AbortController; progress?: Progress }>();

  /** It replaces an earlier one with the same key. */
  async run<Value>(key: string, read: (controls: JobControls) => Promise<Value>): Promise<Value> {
    this.cancel(key);
    const reading: { controller: AbortController; progress?: Progress } = {
      controller: new AbortController(),
    };
    this.#running.set(key, reading);
    try {
      return await read({
        signal: reading.controller.signal,
        onProgress: (progress) => (reading.progress = progress),
      });
    } catch (error) {
      throw error instanceof Cancelled
        ? new InputError('Reading was cancelled. The project is as it was.')
        : error;
    } finally {
      if (this.#running.get(key) === reading) this.#running.delete(key);
    }
  }

  progress(key: string): Progress | null {
    return this.#running.get(key)?.progress ?? null;
  }

  cancel(key: string): void {
    this.#running.get(key)?.controller.abort();
  }
}
