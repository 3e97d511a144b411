// Work on a project file that can take seconds. In Electron a busy host freezes every window, so `FileWorker` runs these
// in a process of their own. A small project's are run in place.
import { readFileSync, writeFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import type { ExportFormat } from '../../src-shared/dataset.ts';
import type { FitOutcome } from '../../src-shared/jobs.ts';
import type { ReportRequest, Written } from '../../src-shared/report.ts';
import type { ProjectSpec } from '../../src-shared/spec.ts';
import { writeWhole } from '../files.ts';
import { finishedRun } from '../jobs/fit.ts';
import { writeCompactCopy } from './compact-copy.ts';
import { storedFit } from './predict.ts';
import type { AnalysisRows, ProjectFile } from './project-file.ts';
import { scoresAsCsv } from './scores.ts';
import type { RunRows } from './stored-runs.ts';

const BACKUP_PAGES = 256;

export const CHORES = {
  async report(file: ProjectFile, request: ReportRequest): Promise<Written> {
    return (await import('../report/report.ts')).writeReport(file, request);
  },
  async pdf(file: ProjectFile, id: number): Promise<Written> {
    const section = (await import('../report/section.ts')).sectionOf(file, id);
    return (await import('../report/pdf.ts')).writePdf(section.name, [section]);
  },
  async figure(_file: ProjectFile, json: string): Promise<Written> {
    return (await import('../report/figure.ts')).writeFigure(json);
  },
  async csv(file: ProjectFile, id: number): Promise<Uint8Array> {
    return (await import('../report/csv.ts')).csvArchive(file.outcome(id).dashboard);
  },
  async exportDataset(file: ProjectFile, dataset: string, format: ExportFormat): Promise<Uint8Array> {
    return (await import('./dataset-export.ts')).exportDataset(file, dataset, format);
  },
  outcomeJson: (file: ProjectFile, id: number): Uint8Array => Buffer.from(JSON.stringify(file.outcome(id))),
  overviewJson: (file: ProjectFile, id: number): Uint8Array =>
    Buffer.from(JSON.stringify(file.storedRun(id).overview())),
  columnsJson: (file: ProjectFile, dataset: string): Uint8Array =>
    Buffer.from(JSON.stringify(file.columns(dataset))),
  /** `path` holds a job's output, as its worker serialised it. */
  spilledJson: (_file: ProjectFile, path: string): Uint8Array =>
    Buffer.from(JSON.stringify(deserialize(readFileSync(path)))),
  storedFit,
  duplicateAnalysis: (file: ProjectFile, id: number): number => file.duplicateAnalysis(id),
  /** First copies it to a scratch file, from which `restoreAnalysis` can bring it back. */
  removeAnalysis(file: ProjectFile, id: number, path: string): void {
    writeFileSync(path, serialize(file.analysisRows(id)));
    file.removeAnalysis(id);
  },
  restoreAnalysis: (file: ProjectFile, path: string): void =>
    file.restoreAnalysis(deserialize(readFileSync(path)) as AnalysisRows),
  /** Copies a result to a scratch file, from which `restoreRun` can bring it back. */
  copyRun: (file: ProjectFile, id: number, path: string): void =>
    writeFileSync(path, serialize(file.storedRun(id).rows())),
  restoreRun: (file: ProjectFile, id: number, path: string): void =>
    file.replaceRun(id, deserialize(readFileSync(path)) as RunRows),
  writeScores: (file: ProjectFile, id: number, path: string): void => writeWhole(path, scoresAsCsv(file, id)),
  requireIntact: (file: ProjectFile, dataset: string): void => file.requireIntact(dataset),
  addDataset: (file: ProjectFile, store: string, dataset: string): void => file.addDataset(store, dataset),
  removeDataset: (file: ProjectFile, dataset: string, store: string): void =>
    file.removeDataset(dataset, store),
  /** `path` holds the fit's outcome, as its worker serialised it. */
  storeRun: (file: ProjectFile, id: number, spec: ProjectSpec, path: string): void =>
    file.storeRun(id, spec, finishedRun(deserialize(readFileSync(path)) as FitOutcome)),
  copyTo: (file: ProjectFile, path: string, mode?: number): void =>
    writeCompactCopy(file.storage.database, path, mode),
  /** It locks the file for a few pages at a time, so the host can write in between. */
  async backUp(file: ProjectFile, path: string): Promise<void> {
    await file.storage.database.backup(path, { progress: () => BACKUP_PAGES });
  },
  /** Any write erases what an earlier release left in the free space. */
  erase: (file: ProjectFile): void => file.transaction(() => {}),
};

export type ChoreName = keyof typeof CHORES;
export type ChoreInput<Name extends ChoreName> = (typeof CHORES)[Name] extends (
  file: ProjectFile,
  ...input: infer Input
) => unknown
  ? Input
  : never;
export type ChoreOutput<Name extends ChoreName> = Awaited<ReturnType<(typeof CHORES)[Name]>>;

export interface Chore {
  readonly path: string;
  readonly name: ChoreName;
  readonly input: readonly unknown[];
}

export async function doChore(file: ProjectFile, { name, input }: Omit<Chore, 'path'>): Promise<unknown> {
  return (CHORES[name] as (file: ProjectFile, ...input: readonly unknown[]) => unknown)(file, ...input);
}
