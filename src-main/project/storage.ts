import { renameSync, rmSync } from 'node:fs';
import Database from 'better-sqlite3';
import { InputError, messageOf } from '../../src-shared/errors.ts';
import { inMemoryCopy, openDatabase } from './format.ts';

/** SQLite's error codes by prefix, the more specific first, with what each means to the user. */
const WRITE_FAILURES = {
  SQLITE_FULL: 'the disk is full',
  SQLITE_READONLY_DBMOVED: 'it has been moved, replaced or deleted',
  SQLITE_READONLY: 'it is read-only',
  SQLITE_CANTOPEN: 'its folder is gone or read-only',
  SQLITE_IOERR: 'the disk is full, failing or disconnected',
  SQLITE_BUSY: 'another program is holding it',
};

function reasonFor(error: unknown): string | undefined {
  if (!(error instanceof Database.SqliteError)) return undefined;
  return Object.entries(WRITE_FAILURES).find(([code]) => error.code.startsWith(code))?.[1];
}

/** Where a project's database lives. When its file cannot be written, it moves instead of losing the change. */
export class Storage {
  database: Database.Database;
  /** The last file that held the project. */
  path: string;
  inMemory = false;
  /** Why the project had to leave the place that the user chose. */
  problem?: string;
  /** Gives a free path to move to. Without it, a failed write is simply an error. */
  refuge?: () => string;

  constructor(database: Database.Database) {
    this.database = database;
    this.path = database.name;
  }

  /** Writes a compact copy, replacing any file there, and carries on in it. */
  continueAt(path: string): void {
    const partial = `${path}.${process.pid}.partial`;
    try {
      this.database.prepare('VACUUM INTO ?').run(partial);
      // The journal of a file that is being replaced would be applied to the new one.
      rmSync(`${path}-journal`, { force: true });
      renameSync(partial, path);
    } catch (error) {
      for (const leftover of [partial, `${partial}-journal`]) rmSync(leftover, { force: true });
      throw new InputError(
        `Cannot save the project as ${path}: ${reasonFor(error) ?? messageOf(error)}. Choose another place.`,
      );
    }
    const moved = openDatabase(path);
    this.database.close();
    Object.assign(this, { database: moved, path, inMemory: false, problem: undefined });
  }

  /** All of `change` is stored, or none of it. It may be run again after a move, so it must only write to the database. */
  transaction<Value>(change: () => Value): Value {
    if (this.database.inTransaction) return change();
    for (let moves = 0; ; moves++) {
      try {
        return this.database.transaction(change).immediate();
      } catch (error) {
        const reason = reasonFor(error);
        if (reason === undefined) throw error;
        const problem = this.problem ?? `Cannot write to ${this.path}: ${reason}.`;
        if (!this.refuge || this.inMemory) {
          throw new InputError(`${problem} Choose another place for the project.`);
        }
        this.#move(moves === 0 ? this.refuge : undefined);
        this.problem = problem;
      }
    }
  }

  /** To the refuge, or failing that into memory. */
  #move(refuge?: () => string): void {
    try {
      if (refuge) return this.continueAt(refuge());
    } catch {
      // That disk is no better.
    }
    const copy = inMemoryCopy(this.database);
    this.database.close();
    Object.assign(this, { database: copy, inMemory: true });
  }
}
