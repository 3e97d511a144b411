// Fits a stored analysis again, and compares every figure that it computed or shows.
import type { Correction } from '../../src-shared/catalogue.ts';
import { COMPARISON_ID } from '../../src-shared/comparison.ts';
import { onStore } from '../../src-shared/jobs.ts';
import type { ProjectSpec } from '../../src-shared/spec.ts';
import { explain } from '../failures.ts';
import { methodInfo, VERSION } from '../installation.ts';
import { type FinishedRun, fitWithViews } from '../jobs/fit.ts';
import type { JobRunner } from '../jobs/runner.ts';
import { compareDashboards, compareEarlierTables, compareResults } from './disagreements.ts';
import type { ProjectFile } from './project-file.ts';
import { VIEWS_EDITION } from './stored-runs.ts';

export interface Verdict {
  readonly name: string;
  readonly status: 'agrees' | 'corrected since' | 'differs' | 'failed' | 'not run';
  /** How many figures were compared. */
  readonly figures: number;
  /** One sentence for each key that differs, for each correction, or the reason for a failure. */
  readonly details: readonly string[];
}

function isBefore(version: string, other: string): boolean {
  return version.localeCompare(other, 'en', { numeric: true }) < 0;
}

/** A comparison is corrected by whatever corrects one of its methods. */
function correctionsSince(version: string, { method, options }: ProjectSpec): Correction[] {
  const since = (id: string): Correction[] =>
    (methodInfo(id).corrections ?? []).filter((correction) => isBefore(version, correction.since));
  if (method !== COMPARISON_ID) return since(method);
  const compared = (options.methods as { method: string }[]).flatMap((entry) => since(entry.method));
  const changesPredictions = ({ former, keys = [] }: Correction): boolean =>
    former !== undefined || keys.includes('predictions');
  return [
    ...since(method),
    ...compared.filter(changesPredictions).map(({ since, what }) => ({ since, what, keys: ['values'] })),
  ];
}

async function judge(
  project: ProjectFile,
  id: number,
  stored: ProjectSpec,
  jobs: JobRunner,
): Promise<Omit<Verdict, 'name'>> {
  const { dashboard, versions } = project.outcome(id);
  const result = project.result(id);
  // Reading the model checks it too.
  project.model(id);
  const spec = onStore(stored, project.path);
  const resumed = spec.resume === undefined ? undefined : project.model(spec.resume);
  const fitWith = (options: object): Promise<FinishedRun> =>
    fitWithViews(jobs, { ...spec, options: { ...spec.options, ...options } }, {}, resumed);
  const isCurrent = versions.subspace === VERSION && project.storedRun(id).viewsEdition() === VIEWS_EDITION;
  const compareShown = isCurrent ? compareDashboards : compareEarlierTables;

  const fresh = await fitWith({});
  const [computed, shown] = [compareResults(result, fresh.result), compareShown(dashboard, fresh.dashboard)];
  const figures = computed.figures + shown.figures;
  if (computed.details.length === 0) {
    return { status: shown.details.length === 0 ? 'agrees' : 'differs', figures, details: shown.details };
  }

  // A correction excuses only what it explains: the former rule must reproduce all but the corrected keys.
  const corrections = correctionsSince(versions.subspace, stored);
  const former = Object.assign({}, ...corrections.map((one) => one.former)) as object;
  const asThen = Object.keys(former).length > 0 ? await fitWith(former) : fresh;
  const exempt = [
    ...corrections.flatMap(({ keys = [] }) => keys),
    ...Object.keys(former).map((key) => `options.${key}`),
  ];
  if (compareResults(result, asThen.result, exempt).details.length > 0) {
    return { status: 'differs', figures, details: computed.details };
  }
  const details = corrections.map(({ since, what }) => `In version ${since}: ${what}`);
  return { status: 'corrected since', figures, details };
}

export async function verifyAnalysis(project: ProjectFile, id: number, jobs: JobRunner): Promise<Verdict> {
  const { name, fitted } = project.analysis(id);
  try {
    if (fitted) return { name, ...(await judge(project, id, fitted.spec, jobs)) };
    if (!project.storedRun(id).exists()) return { name, status: 'not run', figures: 0, details: [] };
    return {
      name,
      status: 'failed',
      figures: 0,
      details: ['Its stored result is damaged. Run the analysis again.'],
    };
  } catch (error) {
    return { name, status: 'failed', figures: 0, details: [explain(error)] };
  }
}
