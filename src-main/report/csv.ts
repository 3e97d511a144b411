import { strToU8, zipSync } from 'fflate';
import { viewToCsv } from '../../src-shared/csv.ts';
import type { Dashboard } from '../../src-shared/views.ts';
import { fileNameOf } from '../../src-shared/wording.ts';

/** File name → contents: every table, and the numbers behind every plot. */
export function csvFiles({ views }: Dashboard): Record<string, Uint8Array> {
  return Object.fromEntries(views.map((view) => [`${fileNameOf(view.id)}.csv`, strToU8(viewToCsv(view))]));
}

export function csvArchive(dashboard: Dashboard): Uint8Array {
  return zipSync(csvFiles(dashboard));
}
