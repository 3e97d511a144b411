import { onDestroy } from 'svelte';
import type { Progress } from '../../src-shared/jobs.ts';
import { api, bodyOf } from '../client/api.ts';

const POLL_MS = 250;

/** Follows a preview, import or preparation that a worker is doing under `key`, and cancels it when its component goes. */
export class Reading {
  readonly key: string;
  #pending = $state(0);
  #progress = $state.raw<Progress | null>(null);
  #count = 0;

  constructor(key: string = crypto.randomUUID()) {
    this.key = key;
    onDestroy(() => this.#cancel());
  }

  get busy(): boolean {
    return this.#pending > 0;
  }

  /** For a dialog's footer; undefined when idle. */
  get status(): string | undefined {
    if (!this.busy) return undefined;
    const { stage = 'Reading the data', fraction = 0 } = this.#progress ?? {};
    return fraction > 0 && fraction < 1 ? `${stage}… ${Math.round(100 * fraction)}%` : `${stage}…`;
  }

  async follow<Value>(request: Promise<Value>): Promise<Value> {
    this.#pending = ++this.#count;
    this.#progress = null;
    const timer = setInterval(() => void this.#poll(), POLL_MS);
    try {
      return await request;
    } finally {
      clearInterval(timer);
      this.#pending = --this.#count;
    }
  }

  /** The request itself reports a host that has gone. */
  async #poll(): Promise<void> {
    const reply = await bodyOf(api.files.readings[':key'].$get({ param: { key: this.key } })).catch(
      () => undefined,
    );
    this.#progress = reply?.progress ?? this.#progress;
  }

  #cancel(): void {
    if (this.#count > 0) {
      api.files.readings[':key'].$delete({ param: { key: this.key } }).catch(() => undefined);
    }
  }
}
