// What an open project held last, for the day that another program writes over its file.
import { existsSync } from 'node:fs';
import Database from 'better-sqlite3';
import { type Scratch, tidyAwayLarge } from '../files.ts';
import { configure, isLarge } from './format.ts';

export class SafetyCopy {
  readonly #scratch: Scratch;
  readonly #copyTo: (path: string) => Promise<unknown>;
  /** A small project as bytes, or the path of a large one's copy. */
  #whole?: Buffer | string;
  /** The datasets and results that a large copy holds, or is about to. */
  #bulk?: string;
  /** These change with every keystroke, so they are kept beside the whole. */
  #analyses: unknown[][] = [];

  #copying: Promise<void> = Promise.resolve();

  /** `copyTo` works in another process, since a copy ends by waiting for the disk. */
  constructor(scratch: Scratch, copyTo: (path: string) => Promise<unknown>) {
    this.#copyTo = copyTo;
    this.#scratch = scratch;
  }

  /** A large project is copied in the background, and only when its datasets or results have changed. */
  update(database: Database.Database): void {
    try {
      this.#analyses = database.prepare('SELECT * FROM analyses').raw().all() as unknown[][];
      if (!isLarge(database)) return this.#replace(database.serialize());
      const contents = 'SELECT id FROM datasets UNION ALL SELECT analysis || finished FROM results';
      const bulk = database.prepare(contents).pluck().all().join();
      if (bulk === this.#bulk) return;
      this.#bulk = bulk;
      this.#copyInBackground(bulk);
    } catch {
      // The project itself is not affected, and the next change tries again.
    }
  }

  /** One at a time. A copy that a later one has overtaken is not begun, or is thrown away. */
  #copyInBackground(bulk: string): void {
    const isWanted = (): boolean => this.#bulk === bulk;
    this.#copying = this.#copying.then(async () => {
      let path: string | undefined;
      try {
        if (!isWanted()) return;
        await this.#copyTo((path = this.#scratch.newPath()));
        if (isWanted()) return this.#replace(path, bulk);
      } catch {
        if (isWanted()) this.#bulk = undefined;
      }
      if (path) await tidyAwayLarge(path);
    });
  }

  #replace(whole: Buffer | string | undefined, bulk?: string): void {
    if (typeof this.#whole === 'string') void tidyAwayLarge(this.#whole);
    [this.#whole, this.#bulk] = [whole, bulk];
  }

  /** Settles when no copy is under way. */
  get copied(): Promise<void> {
    return this.#copying;
  }

  /** Undefined while there is no copy. */
  open(): Database.Database | undefined {
    const whole = this.#whole;
    if (whole === undefined || (typeof whole === 'string' && !existsSync(whole))) return undefined;
    const database = configure(new Database(whole));
    const upsert = database.prepare(
      `INSERT INTO analyses VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET name = excluded.name,
        notes = excluded.notes, spec = excluded.spec, status = excluded.status, error = excluded.error`,
    );
    database.transaction(() => {
      const ids = JSON.stringify(this.#analyses.map(([id]) => id));
      database.prepare('DELETE FROM analyses WHERE id NOT IN (SELECT value FROM json_each(?))').run(ids);
      for (const row of this.#analyses) upsert.run(row);
    })();
    return database;
  }

  discard(): void {
    this.#replace(undefined);
  }
}
