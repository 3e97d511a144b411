import { strToU8, zipSync } from 'fflate';
import { viewToCsv } from '../../src-shared/csv.ts';
import { arrayToNpy } from '../../src-shared/npy.ts';
import type { Dashboard } from '../../src-shared/views.ts';
import { fileNameOf } from '../../src-shared/wording.ts';
import type { Section } from './section.ts';

/** File name → contents: every table and the numbers behind every plot as CSV, and every array as .npy too. */
export function csvFiles({ views }: Dashboard): Record<string, Uint8Array> {
  const files: Record<string, Uint8Array> = {};
  for (const view of views) {
    files[`${fileNameOf(view.id)}.csv`] = strToU8(viewToCsv(view));
    if (view.kind === 'array') files[`${fileNameOf(view.id)}.npy`] = arrayToNpy(view);
  }
  return files;
}

export function csvArchive(dashboard: Dashboard): Uint8Array {
  return zipSync(csvFiles(dashboard));
}

/** A numbered folder for each, since names may repeat. */
export function csvArchiveOfSections(sections: readonly Section[]): Uint8Array {
  const folders = sections.map(({ name, outcome }, k) => [
    `${k + 1} ${fileNameOf(name)}`,
    csvFiles(outcome.dashboard),
  ]);
  return zipSync(Object.fromEntries(folders));
}
