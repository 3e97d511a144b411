// The project file's identity, tables and versions. See docs/project-file.md.
import { statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { DATASET_TABLES } from '../../src-shared/dataset-store.ts';
import { InputError, messageOf } from '../../src-shared/errors.ts';
import { unreadable } from '../files.ts';

/** "SubS" */
const APPLICATION_ID = 0x53756253;

/** Entry k takes a file from version k to k + 1. A released entry is never edited. */
const MIGRATIONS: readonly string[] = [
  `${DATASET_TABLES}
  CREATE TABLE analyses (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    notes TEXT NOT NULL DEFAULT '',
    spec TEXT NOT NULL,
    status TEXT NOT NULL DEFAULT 'idle',
    error TEXT
  ) STRICT;
  CREATE TABLE results (
    analysis INTEGER PRIMARY KEY REFERENCES analyses (id) ON DELETE CASCADE,
    spec TEXT NOT NULL,
    finished TEXT NOT NULL,
    versions TEXT NOT NULL,
    result TEXT NOT NULL,
    dashboard TEXT NOT NULL,
    model BLOB NOT NULL
  ) STRICT;`,
];

export const FORMAT_VERSION = MIGRATIONS.length;

function connect(path: string, fileMustExist: boolean): Database.Database {
  const database = new Database(path, { fileMustExist, timeout: 10_000 });
  // The default rollback journal stays: unlike a write-ahead log, it leaves the file whole after every commit.
  database.pragma('trusted_schema = OFF');
  database.pragma('foreign_keys = ON');
  return database;
}

function migrate(database: Database.Database, from: number): void {
  database.transaction(() => {
    for (const migration of MIGRATIONS.slice(from)) database.exec(migration);
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${FORMAT_VERSION}`);
  })();
}

export function createDatabase(path: string): Database.Database {
  try {
    const database = connect(path, false);
    // Deleting a dataset then gives its space back.
    database.pragma('auto_vacuum = FULL');
    migrate(database, 0);
    return database;
  } catch (error) {
    throw new InputError(
      `Cannot create ${path} (${messageOf(error)}). Check that its folder exists and can be written to.`,
    );
  }
}

export function notAProject(path: string): InputError {
  return new InputError(
    `${path} is not a Subspace project, or it is damaged. It was left as it is; try another copy of it.`,
  );
}

function checkedVersion(database: Database.Database, path: string): number {
  const version = Number(database.pragma('user_version', { simple: true }));
  if (database.pragma('application_id', { simple: true }) !== APPLICATION_ID || version < 1)
    throw notAProject(path);
  if (version > FORMAT_VERSION) {
    throw new InputError(
      `${path} was saved by a newer Subspace (format ${version}; this one reads up to ${FORMAT_VERSION}). Update Subspace to open it.`,
    );
  }
  // Views and triggers are code, and the format has none.
  if (database.prepare(`SELECT 1 FROM sqlite_schema WHERE type IN ('view', 'trigger')`).get())
    throw notAProject(path);
  return version;
}

export function openDatabase(path: string): Database.Database {
  try {
    statSync(path);
  } catch (error) {
    throw unreadable(path, error);
  }
  let database: Database.Database | undefined;
  try {
    database = connect(path, true);
    const version = checkedVersion(database, path);
    if (version < FORMAT_VERSION) migrate(database, version);
    return database;
  } catch (error) {
    database?.close();
    throw error instanceof InputError ? error : notAProject(path);
  }
}
