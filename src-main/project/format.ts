// The project file's identity, tables and versions. See docs/project-file.md.
import { constants, copyFileSync, existsSync, statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { DATASET_TABLES } from '../../src-shared/dataset-store.ts';
import { InputError, messageOf } from '../../src-shared/errors.ts';
import { unreadable } from '../files.ts';

/** "SubS" */
const APPLICATION_ID = 0x53756253;

/** Entry k takes a file from version k to k + 1. A released entry is never edited. */
export const MIGRATIONS: readonly string[] = [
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

function configure(database: Database.Database): Database.Database {
  // The default rollback journal stays: unlike a write-ahead log, it leaves the file whole after every commit.
  database.pragma('trusted_schema = OFF');
  database.pragma('foreign_keys = ON');
  return database;
}

function connect(path: string, fileMustExist: boolean): Database.Database {
  return configure(new Database(path, { fileMustExist, timeout: 10_000 }));
}

export function inMemoryCopy(database: Database.Database): Database.Database {
  return configure(new Database(database.serialize()));
}

function migrate(database: Database.Database, from: number, migrations: readonly string[]): void {
  database.transaction(() => {
    for (const migration of migrations.slice(from)) database.exec(migration);
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${migrations.length}`);
  })();
}

/** The file as it was stays beside it, for the older Subspace that a colleague may still have. */
function upgrade(database: Database.Database, from: number, migrations: readonly string[]): void {
  const stem = database.name.replace(/\.subspace$/i, '');
  let backup = `${stem} (format ${from}).subspace`;
  for (let copy = 2; existsSync(backup); copy++) backup = `${stem} (format ${from}, ${copy}).subspace`;
  try {
    copyFileSync(database.name, backup, constants.COPYFILE_EXCL);
    migrate(database, from, migrations);
  } catch (error) {
    throw new InputError(
      `${database.name} is from an earlier Subspace, and could not be backed up and converted (${messageOf(error)}). It was left as it is; copy it to a folder that can be written to.`,
    );
  }
}

export function createDatabase(path: string): Database.Database {
  try {
    const database = connect(path, false);
    // Deleting a dataset then gives its space back.
    database.pragma('auto_vacuum = FULL');
    migrate(database, 0, MIGRATIONS);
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

function checkedVersion(database: Database.Database, path: string, latest: number): number {
  const version = Number(database.pragma('user_version', { simple: true }));
  if (database.pragma('application_id', { simple: true }) !== APPLICATION_ID || version < 1) {
    throw notAProject(path);
  }
  if (version > latest) {
    throw new InputError(
      `${path} was saved by a newer Subspace (format ${version}; this one reads up to ${latest}). Update Subspace to open it.`,
    );
  }
  // Views and triggers are code, and the format has none.
  if (database.prepare(`SELECT 1 FROM sqlite_schema WHERE type IN ('view', 'trigger')`).get()) {
    throw notAProject(path);
  }
  return version;
}

export function openDatabase(path: string, migrations = MIGRATIONS): Database.Database {
  try {
    statSync(path);
  } catch (error) {
    throw unreadable(path, error);
  }
  let database: Database.Database | undefined;
  try {
    database = connect(path, true);
    const version = checkedVersion(database, path, migrations.length);
    if (version < migrations.length) upgrade(database, version, migrations);
    return database;
  } catch (error) {
    database?.close();
    if (error instanceof Database.SqliteError && /^SQLITE_(BUSY|CANTOPEN|READONLY)/.test(error.code)) {
      throw new InputError(
        `Cannot open ${path} (${error.message}). Check that you may read it, and that no other program is holding it.`,
      );
    }
    throw error instanceof InputError ? error : notAProject(path);
  }
}
