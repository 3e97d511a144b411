import { COMPARISON_ID } from '../../src-shared/comparison.ts';
import { InputError } from '../../src-shared/errors.ts';
import type { FitOutcome, Job, JobTypes } from '../../src-shared/jobs.ts';
import { unpack } from '../../src-shared/packed.ts';
import { learns } from '../../src-shared/preparation.ts';
import type { SpecOn } from '../../src-shared/spec.ts';
import type { Report } from '../data/data-file.ts';
import { TooLarge } from '../data/design/memory.ts';
import type { LoadedInput } from '../data/design/selection.ts';
import { prepare } from '../data/prepare/prepare.ts';
import { previewFile } from '../data/preview.ts';
import { readDataFile } from '../data/read-file.ts';
import { loadNewRows, loadSources } from '../data/sources.ts';
import { loadMethod } from '../methods/families.ts';
import type { RunHooks } from '../resample/run.ts';
import { collectYoung } from '../runtime/collection.ts';
import { loadCompiled } from '../runtime/compilation.ts';
import { checkSpec, runFit, type SavedModel } from './fit.ts';

// These load every family.
const comparing = () =>
  loadCompiled(() => Promise.all([import('./comparison/definition.ts'), import('./comparison/compare.ts')]));
const predicting = () => loadCompiled(() => import('./prediction/predict.ts'));

const portable = () => import('../data/portable.ts');

/** Loads the code that the tasks of a fit need; without a method, all of it. */
export async function loadTasksOf(method: string = COMPARISON_ID): Promise<void> {
  await (method === COMPARISON_ID ? comparing() : loadMethod(method));
}

type LoadedFit = Omit<JobTypes['fit']['input'], 'spec' | 'inMemory'> & { spec: SpecOn<LoadedInput> };

/** The options are checked before any data is read. */
async function load(
  { spec, inMemory, ...rest }: JobTypes['fit']['input'],
  report: Report,
): Promise<LoadedFit> {
  if (spec.method === COMPARISON_ID) (await comparing())[0].parseComparison(spec.options);
  else await checkSpec(spec);
  return { ...rest, spec: await loadSources(spec, report, inMemory) };
}

async function withLeanMethod(error: unknown): Promise<never> {
  throw error instanceof TooLarge && error.leanMethod
    ? error.naming((await loadMethod(error.leanMethod)).info)
    : error;
}

async function fit(
  { spec: loaded, views, resumed, keepModel }: LoadedFit,
  hooks: RunHooks,
): Promise<FitOutcome> {
  if (loaded.method === COMPARISON_ID) return (await comparing())[1].runComparison(loaded, views, hooks);
  const learning = Object.values(loaded.inputs).find(({ dataset }) =>
    dataset.prepared?.preparation.recipe?.some(learns),
  );
  if (resumed && learning) {
    throw new InputError(
      `The recipe of ${learning.dataset.name} standardises by its own rows or otherwise learns from them, which a fit that is trained further cannot follow. Remove that step.`,
    );
  }
  collectYoung();
  return runFit(
    loaded,
    views,
    { ...hooks, resumed: resumed && (unpack(resumed) as SavedModel).model },
    keepModel,
  ).catch(withLeanMethod);
}

export async function executeJob(job: Job, hooks: RunHooks): Promise<unknown> {
  const report: Report = (fraction) => hooks.progress?.('Reading the data', fraction);
  report(0);
  if (job.kind === 'fit') return fit(await load(job.input, report), hooks);
  if (job.kind === 'arithmetic') return (await import('./arithmetic.ts')).sampleArithmetic();
  if (job.kind === 'pack-fit') {
    const loaded = await load(job.input.fit, report);
    // A slip should not cost a turn in a cluster's queue.
    await (await import('./check-columns.ts')).checkColumns(loaded.spec);
    return (await portable()).writePortable(job.input.path, loaded);
  }
  if (job.kind === 'packed-fit') {
    const { readPortable, writePortable } = await portable();
    return writePortable(job.input.outcome, await fit(readPortable(job.input.path) as LoadedFit, hooks));
  }
  if (job.kind === 'unpack-outcome') {
    const { path, seconds, node } = job.input;
    const outcome = (await portable()).readPortable(path) as FitOutcome;
    return { ...outcome, result: { ...outcome.result, seconds }, node };
  }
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
