import { createHash } from 'node:crypto';
import Database from 'better-sqlite3';
import type { Dataset, DatasetSummary } from '../../src-shared/dataset.ts';
import {
  columnReader,
  DATASET_TABLES,
  readColumnInfos,
  readSummary,
  writeDataset,
} from '../../src-shared/dataset-store.ts';
import { bytesOf } from '../../src-shared/packed.ts';

function contentHash({ rows, shape, columns }: Dataset): string {
  const hash = createHash('sha256').update(JSON.stringify([rows, shape]));
  for (const { name, levels, problem, values } of columns) {
    hash.update(JSON.stringify([name, levels, problem !== undefined])).update(bytesOf(values));
  }
  return hash.digest('hex');
}

/** Writes a new SQLite file, which the host copies into a project in one transaction. A killed import thus changes nothing. */
export function stageDataset(dataset: Dataset, store: string): DatasetSummary {
  const database = new Database(store);
  try {
    database.pragma('synchronous = OFF');
    database.exec(DATASET_TABLES);
    return database.transaction(() => writeDataset(database, contentHash(dataset), dataset))();
  } finally {
    database.close();
  }
}

export function loadDataset(store: string, id: string): Dataset {
  const database = new Database(store, { readonly: true, fileMustExist: true, timeout: 60_000 });
  try {
    database.pragma('trusted_schema = OFF');
    const summary = readSummary(database, id);
    const read = columnReader(database, summary);
    const columns = readColumnInfos(database, id).map((info, position) => ({
      ...info,
      values: read(position),
    }));
    return { ...summary, columns };
  } finally {
    database.close();
  }
}
