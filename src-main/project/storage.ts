import { existsSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { dirname } from 'node:path';
import type Database from 'better-sqlite3';
import { InputError } from '../../src-shared/errors.ts';
import { codeOf, withoutPaths } from '../failures.ts';
import { pause } from '../files.ts';
import type { JobRunner } from '../jobs/runner.ts';
import { writeCompactCopy } from './compact-copy.ts';
import { FileWatch } from './file-watch.ts';
import { BUSY_TIMEOUT_MS, inMemoryCopy, openDatabase } from './format.ts';
import { addRevision, continuesFrom, lastRevision, type Revision } from './revisions.ts';
import { SafetyCopy } from './safety-copy.ts';
import { MOVED, reasonFor } from './write-failures.ts';

/** A sync client or a virus scanner may hold the journal for some seconds. */
const JOURNAL_RETRIES = { count: 50, pauseMs: 100 };
const PRIVATE = 0o600;

/** Where a project's database lives. When its file cannot be written, or is written over, it moves instead of losing work. */
export class Storage {
  database: Database.Database;
  /** The last file that held the project. */
  path: string;
  /** Why the project had to leave the place that the user chose. */
  problem?: string;
  /** Absent while the project is in memory. */
  #watch?: FileWatch;
  #revision?: Revision;
  #guard?: { readonly refuge: () => string; readonly copy: SafetyCopy };

  constructor(database: Database.Database, path: string) {
    this.database = database;
    this.path = path;
    this.#watch = new FileWatch(path);
    this.#revision = lastRevision(database);
  }

  get inMemory(): boolean {
    return this.#watch === undefined;
  }

  /** For a project that stays open. `refuge` gives a free path to move to; without one, a failed write is simply an error. */
  guard(refuge: () => string, { scratch, files }: Pick<JobRunner, 'scratch' | 'files'>): void {
    const copyTo = (path: string): Promise<unknown> =>
      files.run({ path: this.path, name: 'backUp', input: [path] });
    this.#guard = { refuge, copy: new SafetyCopy(scratch, copyTo) };
    this.#guard.copy.update(this.database);
  }

  /** Settles when the safety copy of a large project has caught up. */
  async guarded(): Promise<void> {
    await this.#guard?.copy.copied;
  }

  close(): void {
    if (!this.database.open) return;
    this.database.close();
    this.#watch?.close();
    this.#guard?.copy.discard();
  }

  /** Without a path, the database is in memory. */
  #use(database: Database.Database, path?: string): void {
    this.database.close();
    this.#watch?.close();
    this.database = database;
    this.path = path ?? this.path;
    this.#watch = path === undefined ? undefined : new FileWatch(path);
    this.#revision = lastRevision(database);
    if (path !== undefined) this.#guard?.copy.update(database);
  }

  /** Carries on in a copy that has been written at `path`. */
  continueAt(path: string): void {
    this.#use(openDatabase(path), path);
    this.problem = undefined;
  }

  /** Whether a transaction could begin at once, so that the caller can wait for another program without blocking. */
  isFree(): boolean {
    this.database.pragma('busy_timeout = 0');
    try {
      this.database.exec('BEGIN EXCLUSIVE; ROLLBACK');
      return true;
    } catch (error) {
      return !codeOf(error).startsWith('SQLITE_BUSY');
    } finally {
      this.database.pragma(`busy_timeout = ${BUSY_TIMEOUT_MS}`);
    }
  }

  get wasTouched(): boolean {
    return this.#watch !== undefined && this.#watch.change() !== 'none';
  }

  /** Takes up what another program has done to the file, and says whether there was anything. */
  catchUp(): boolean {
    const change = this.#watch?.change() ?? 'none';
    if (!this.#guard || change === 'none') return false;
    const path = (change === 'detached' && this.#watch?.renamedTo()) || this.path;
    // A new connection, since SQLite's cache would take another file with the same change counter for its own.
    let found: Database.Database | undefined;
    try {
      found = openDatabase(path);
    } catch (error) {
      if (error instanceof InputError && codeOf(error.cause).startsWith('SQLITE_BUSY')) return false;
    }
    const ours = change === 'detached' ? this.database : undefined;
    if (found && this.#isContinuedBy(found)) this.#use(found, path);
    else {
      const kept = ours ?? this.#guard.copy.open();
      const what = ours ? MOVED : 'another program has written a different file over it';
      if (kept) {
        found?.close();
        this.#move(kept, `Cannot write to ${this.path}: ${what}.`);
      } else if (found) this.#use(found, path);
      else return false;
    }
    return true;
  }

  /** A file that this version has never written has no revisions, and must then still hold all that it did. */
  #isContinuedBy(found: Database.Database): boolean {
    if (this.#revision) return continuesFrom(found, this.#revision);
    const contents = (database: Database.Database): unknown[] =>
      database
        .prepare('SELECT id FROM datasets UNION ALL SELECT id || notes || spec FROM analyses')
        .pluck()
        .all();
    const before = this.#guard?.copy.open();
    try {
      const now = new Set(contents(found));
      return !before || contents(before).every((item) => now.has(item));
    } catch {
      return false;
    } finally {
      before?.close();
    }
  }

  /** The last write was not this version's, so the file's free space may still hold what was deleted. */
  get needsErasing(): boolean {
    return this.#watch !== undefined && lastRevision(this.database)?.counter !== this.#watch.counter();
  }

  /** Rebuilds the file without its free space. One that is damaged, or has no room for that, is still written to. */
  #erase(): void {
    try {
      const errors = this.database
        .prepare('SELECT id, error FROM analyses WHERE error IS NOT NULL')
        .raw()
        .all();
      for (const [id, error] of errors as [number, string][]) {
        this.database.prepare('UPDATE analyses SET error = ? WHERE id = ?').run(this.withoutPaths(error), id);
      }
      this.database.exec('VACUUM');
    } catch (error) {
      if (!codeOf(error).startsWith('SQLITE_')) throw error;
    }
  }

  withoutPaths(message: string): string {
    return withoutPaths(message, [dirname(this.path), tmpdir(), homedir()]);
  }

  #commit<Value>(change: () => Value): Value {
    if (this.needsErasing) this.#erase();
    const [value, revision] = this.database
      .transaction(() => [change(), addRevision(this.database, (this.#watch?.counter() ?? 0) + 1)] as const)
      .immediate();
    this.#revision = revision;
    // Another process may have committed since, which must still be noticed.
    if (this.#watch?.counter() === revision.counter) this.#watch.accept();
    if (this.#watch) this.#guard?.copy.update(this.database);
    return value;
  }

  /** All of `change` is stored, or none of it. It may be run again after a move, so it must only write to the database. */
  transaction<Value>(change: () => Value): Value {
    if (this.database.inTransaction) return change();
    this.catchUp();
    for (let [moves, retries] = [0, 0]; ;) {
      try {
        return this.#commit(change);
      } catch (error) {
        const reason = reasonFor(error);
        if (reason === undefined) throw error;
        const journalIsHeld =
          /^SQLITE_(IOERR_DELETE|CANTOPEN)/.test(codeOf(error)) && existsSync(`${this.path}-journal`);
        if (journalIsHeld && retries++ < JOURNAL_RETRIES.count) {
          pause(JOURNAL_RETRIES.pauseMs);
          continue;
        }
        const problem = this.problem ?? `Cannot write to ${this.path}: ${reason}.`;
        if (!this.#guard || this.inMemory) {
          throw new InputError(`${problem} Choose another place for the project.`);
        }
        // A file that another program holds cannot even be read.
        const isHeld = codeOf(error).startsWith('SQLITE_BUSY') || journalIsHeld;
        this.#move((isHeld && this.#guard.copy.open()) || this.database, problem, moves++ === 0);
      }
    }
  }

  /** Carries `source` to the refuge, or failing that into memory. */
  #move(source: Database.Database, problem: string, toRefuge = true): void {
    let path: string | undefined;
    try {
      path = toRefuge ? this.#guard?.refuge() : undefined;
      if (path) writeCompactCopy(source, path, PRIVATE);
    } catch {
      // That disk is no better.
      path = undefined;
    }
    const moved = path ? openDatabase(path) : inMemoryCopy(source);
    if (source !== this.database) source.close();
    this.#use(moved, path);
    this.problem = problem;
  }
}
