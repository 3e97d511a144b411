import { COMPARISON_ID } from '../../src-shared/comparison.ts';
import { InputError } from '../../src-shared/errors.ts';
import type { FitOutcome, Job, JobTypes } from '../../src-shared/jobs.ts';
import { unpack } from '../../src-shared/packed.ts';
import { learns } from '../../src-shared/preparation.ts';
import type { Report } from '../data/data-file.ts';
import { prepare } from '../data/prepare/prepare.ts';
import { previewFile } from '../data/preview.ts';
import { readDataFile } from '../data/read-file.ts';
import { loadNewRows, loadSources } from '../data/sources.ts';
import { loadMethod } from '../methods/families.ts';
import type { RunHooks } from '../resample/run.ts';
import { loadCompiled } from '../runtime/compilation.ts';
import { checkSpec, runFit, type SavedModel } from './fit.ts';

// These load every family.
const comparing = () =>
  loadCompiled(() => Promise.all([import('./comparison/definition.ts'), import('./comparison/compare.ts')]));
const predicting = () => loadCompiled(() => import('./prediction/predict.ts'));

/** Loads the code that the tasks of a fit need; without a method, all of it. */
export async function loadTasksOf(method: string = COMPARISON_ID): Promise<void> {
  await (method === COMPARISON_ID ? comparing() : loadMethod(method));
}

async function fit(
  { spec, views, resumed, keepModel, inMemory }: JobTypes['fit']['input'],
  hooks: RunHooks,
  report: Report,
): Promise<FitOutcome> {
  if (spec.method === COMPARISON_ID) {
    const [{ parseComparison }, { runComparison }] = await comparing();
    parseComparison(spec.options);
    return runComparison(await loadSources(spec, report, inMemory), views, hooks);
  }
  await checkSpec(spec);
  const loaded = await loadSources(spec, report, inMemory);
  const learning = Object.values(loaded.inputs).find(({ dataset }) =>
    dataset.prepared?.preparation.recipe?.some(learns),
  );
  if (resumed && learning) {
    throw new InputError(
      `The recipe of ${learning.dataset.name} standardises by its own rows or otherwise learns from them, which a fit that is trained further cannot follow. Remove that step.`,
    );
  }
  return runFit(
    loaded,
    views,
    { ...hooks, resumed: resumed && (unpack(resumed) as SavedModel).model },
    keepModel,
  );
}

export async function executeJob(job: Job, hooks: RunHooks): Promise<unknown> {
  const report: Report = (fraction) => hooks.progress?.('Reading the data', fraction);
  report(0);
  if (job.kind === 'fit') return fit(job.input, hooks, report);
  if (job.kind === 'predict') {
    const { method, rows, model, inputs, filter } = job.input;
    const loaded = await loadNewRows({ method, inputs }, report);
    const { predictNewRows } = await predicting();
    return predictNewRows({ method, rows, ...(unpack(model) as SavedModel) }, loaded, { filter });
  }
  if (job.kind === 'predict-values') {
    const { method, model, inputs, inMemory } = job.input;
    const loaded = await loadNewRows({ method, inputs, inMemory }, report);
    const { predictValues } = await predicting();
    return predictValues(method, unpack(model) as SavedModel, loaded);
  }
  if (job.kind === 'preview') return previewFile(job.input, report);

  const { exploreDataset, loadDataset, stageDataset } = await import('../data/store.ts');
  if (job.kind === 'explore') return exploreDataset(job.input.store, job.input.dataset, job.input.question);
  if (job.kind === 'import') {
    const dataset = await readDataFile(job.input, report);
    hooks.progress?.('Storing the data', 1);
    return stageDataset(dataset, job.input.store);
  }
  const { source, preparation, name, store } = job.input;
  const prepared = prepare(loadDataset(source.store, source.dataset), preparation, {
    tolerant: true,
    noted: true,
  });
  if (!prepared.prepared) {
    throw new InputError('There is nothing to prepare. Change a variable or add a step.');
  }
  return stageDataset({ ...prepared, name }, store, source.dataset);
}
