// What becomes of a fit's outcome: it is printed, stored and exported, now or when a cluster's job is collected.
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../../../src-shared/errors.ts';
import type { FitOutcome } from '../../../src-shared/jobs.ts';
import { inputsOf } from '../../../src-shared/spec.ts';
import type { Delivery } from '../../cluster/records.ts';
import { makeFolder, writeWhole } from '../../files.ts';
import { methodInfo } from '../../installation.ts';
import { type FinishedRun, finishedRun, outcomeOf } from '../../jobs/fit.ts';
import type { Section } from '../../report/section.ts';
import { sectionText } from '../../report/text.ts';
import { requireNothingReplaced } from './outputs.ts';

export function needsViews({ json, project, report, csv }: Delivery): boolean {
  return !json || Boolean(project ?? report ?? csv);
}

/** The project is created, or changed, only now that the fit has succeeded. */
async function store(
  { path, spec, datasets, analysis }: NonNullable<Delivery['project']>,
  name: string,
  run: FinishedRun,
): Promise<void> {
  const { ProjectFile } = await import('../../project/project-file.ts');
  const notThere = new InputError(
    `The project from which the job was sent is no longer at ${path}. Open it in the application, which will collect the job.`,
  );
  if (analysis !== undefined && !existsSync(path)) throw notThere;
  const project = existsSync(path) ? ProjectFile.open(path) : ProjectFile.create(path);
  try {
    project.transaction(() => {
      for (const dataset of datasets) project.addDataset(dataset.store, dataset.id);
      const held = project.datasets().map(({ id }) => id);
      if (!inputsOf(spec).every(({ dataset }) => held.includes(dataset))) throw notThere;
      const waiting = project.analyses().find(({ id, status }) => id === analysis && status === 'running');
      project.storeRun(waiting?.id ?? project.addAnalysis(name, spec), spec, run);
    });
  } finally {
    project.close();
  }
}

async function writeExports(section: Section, { report, csv, data }: Delivery): Promise<void> {
  if (csv) {
    const { csvFiles } = await import('../../report/csv.ts');
    const files = Object.entries(csvFiles(section.outcome.dashboard));
    for (const [name] of files) requireNothingReplaced('--csv', join(csv, name), data);
    makeFolder(csv);
    for (const [name, bytes] of files) writeWhole(join(csv, name), bytes);
  }
  if (report) {
    const { writePdf } = await import('../../report/pdf.ts');
    const { shownDashboard } = await import('../../../src-shared/shown-views.ts');
    const outcome = { ...section.outcome, dashboard: shownDashboard(section.outcome.dashboard) };
    const { bytes, warning } = await writePdf(section.name, [{ ...section, outcome }]);
    writeWhole(report, bytes);
    if (warning) console.error(`Warning: ${warning}`);
  }
}

/** `onStored` is called as soon as a project holds the result. */
export async function deliver(outcome: FitOutcome, delivery: Delivery, onStored?: () => void): Promise<void> {
  const { name, json, project, data } = delivery;
  // Printed first, so that a file that cannot be written does not cost the result.
  if (json) process.stdout.write(`${JSON.stringify(outcome.result)}\n`);
  if (!needsViews(delivery)) return;
  const run = finishedRun(outcome);
  const sources = [...new Set(data.map((file) => basename(file)))].map((name) => ({ name }));
  const method = methodInfo(delivery.method);
  const section = { name, notes: '', method, sources, outcome: outcomeOf(run), outdated: false };
  if (!json) process.stdout.write(sectionText(section));
  if (project) {
    await store(project, name, run);
    onStored?.();
  }
  await writeExports(section, delivery);
}
