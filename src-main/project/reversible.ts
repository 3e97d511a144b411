// The changes to a project that can be undone. Each function makes its change, and gives the one that takes it back.
import type { AnalysisEdits } from '../../src-shared/project.ts';
import { type Scratch, tidyAwayLarge } from '../files.ts';
import { Cancelled } from '../jobs/pool.ts';
import type { FileAccess } from './file-access.ts';
import type { Reversible } from './history.ts';
import type { ProjectFile } from './project-file.ts';

export function edit(file: ProjectFile, id: number, edits: AnalysisEdits): Reversible {
  const before = Object.entries(file.analysis(id)).filter(([key]) => key in edits);
  file.editAnalysis(id, edits);
  return () => edit(file, id, Object.fromEntries(before));
}

export function renameDataset(file: ProjectFile, id: string, name: string): Reversible {
  const before = file.dataset(id).name;
  file.renameDataset(id, name);
  return () => renameDataset(file, id, before);
}

/** `stop` ends any run of the analysis. In a large project it waits in a scratch file, if there is room for that. */
export async function deleteAnalysis(
  file: ProjectFile,
  access: FileAccess,
  id: number,
  scratch: Scratch,
  stop: () => void,
): Promise<Reversible> {
  stop();
  const again = (): Promise<Reversible> => deleteAnalysis(file, access, id, scratch, stop);
  if (access.isLarge) {
    try {
      const path = scratch.newPath();
      await access.write(true, 'removeAnalysis', id, path);
      return async () => {
        await access.write(true, 'restoreAnalysis', path);
        await tidyAwayLarge(path);
        return again;
      };
    } catch (error) {
      if (error instanceof Cancelled) throw error;
    }
  }
  const rows = file.analysisRows(id);
  file.removeAnalysis(id);
  return () => {
    file.restoreAnalysis(rows);
    return again;
  };
}

/** The data waits in a scratch file, since it may be large. */
export async function removeDataset(
  access: FileAccess,
  dataset: string,
  scratch: Scratch,
): Promise<Reversible> {
  const [store, long] = [scratch.newPath(), access.isLarge];
  await access.write(long, 'removeDataset', dataset, store);
  return async () => {
    await access.write(long, 'addDataset', store, dataset);
    await tidyAwayLarge(store);
    return () => removeDataset(access, dataset, scratch);
  };
}

/** Gives the change that brings back the analysis' present result, which waits in a scratch file. `stop` ends any run. */
export async function keepResult(
  access: FileAccess,
  id: number,
  scratch: Scratch,
  stop: () => void,
): Promise<Reversible> {
  const [path, wasLarge] = [scratch.newPath(), access.isLarge];
  await access.read(wasLarge, 'copyRun', id, path);
  return async () => {
    stop();
    const again = await keepResult(access, id, scratch, stop);
    await access.write(wasLarge || access.isLarge, 'restoreRun', id, path);
    await tidyAwayLarge(path);
    return again;
  };
}
