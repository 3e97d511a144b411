// The changes to a project that can be undone.
import { rmSync } from 'node:fs';
import type { AnalysisEdits } from '../../src-shared/project.ts';
import type { Scratch } from '../files.ts';
import type { Reversible } from './history.ts';
import type { ProjectFile } from './project-file.ts';

export function editing(file: ProjectFile, id: number, edits: AnalysisEdits): Reversible {
  return () => {
    const before = Object.entries(file.analysis(id)).filter(([key]) => key in edits);
    file.editAnalysis(id, edits);
    return editing(file, id, Object.fromEntries(before));
  };
}

/** `stop` ends any run of the analysis. */
export function deleting(file: ProjectFile, id: number, stop: () => void): Reversible {
  return () => {
    stop();
    const restore = file.removeAnalysis(id);
    return () => {
      restore();
      return deleting(file, id, stop);
    };
  };
}

/** The data waits in a scratch file, since it may be large. */
export function removing(file: ProjectFile, dataset: string, scratch: Scratch): Reversible {
  return () => {
    const store = scratch.newPath();
    file.removeDataset(dataset, store);
    return () => {
      file.addDataset(store, dataset);
      rmSync(store, { force: true });
      return removing(file, dataset, scratch);
    };
  };
}
