import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { cellText, type Dataset, type Preview } from '../../src-shared/dataset.ts';
import { fileError } from '../../src-shared/file-errors.ts';
import type { FileSource } from '../../src-shared/jobs.ts';
import { readDelimited } from './delimited/read.ts';
import { isNpy, readNpy } from './npy.ts';

const PREVIEW_ROWS = 30;
const PREVIEW_COLUMNS = 40;
const PREVIEW_PROBLEMS = 5;

function readBytes(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    const folder = dirname(path);
    throw fileError(
      'read',
      path,
      error,
      !existsSync(path) && existsSync(`${folder}/`) ? readdirSync(folder) : [],
    );
  }
}

export function readDataFile({ path, name, settings }: FileSource): Dataset {
  const bytes = readBytes(path);
  return isNpy(bytes) || /\.npy$/i.test(name) ? readNpy(bytes, name) : readDelimited(bytes, name, settings);
}

export function previewOf({ rows, shape, columns, settings, notices }: Dataset): Preview {
  return {
    format: settings.delimiter === undefined ? 'npy' : 'delimited',
    rows,
    shape,
    settings,
    notices,
    problems: columns
      .flatMap(({ name, problem }) => (problem ? [`"${name}" ${problem}`] : []))
      .slice(0, PREVIEW_PROBLEMS),
    columns: columns.slice(0, PREVIEW_COLUMNS).map((column) => ({
      name: column.name,
      text: column.levels !== undefined,
      problem: column.problem !== undefined,
      cells: Array.from(column.values.subarray(0, PREVIEW_ROWS), (value) => cellText(column, value)),
    })),
  };
}
