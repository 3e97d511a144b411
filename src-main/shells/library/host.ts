// The process that serves a script's calls. It keeps its workers from one call to the next, and ends with the script.
import { findById } from '../../../src-shared/catalogue.ts';
import { COMPARISON_ID } from '../../../src-shared/comparison.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { parseFileSpec } from '../../../src-shared/spec.ts';
import { explain } from '../../failures.ts';
import { catalogue, methodInfo } from '../../installation.ts';
import { defaultWorkerCount } from '../../jobs/pool.ts';
import { JobRunner } from '../../jobs/runner.ts';
import { onTermination } from '../cli/signals.ts';
import { splitComparison } from '../cli/spec-from-flags.ts';
import type { Call, FitSource, Reply, ToHost } from './protocol.ts';

const MAX_WORKERS = 256;

/** By their number of workers. */
const runners = new Map<number, JobRunner>();
const running = new Map<number, AbortController>();

function runnerFor(workers: number): JobRunner {
  if (!Number.isInteger(workers) || workers < 1 || workers > MAX_WORKERS) {
    throw new InputError(`"workers" is ${workers}, but must be a whole number from 1 to ${MAX_WORKERS}.`);
  }
  const runner = runners.get(workers) ?? new JobRunner(workers);
  runners.set(workers, runner);
  return runner;
}

async function storedFit(source: FitSource): Promise<Exclude<FitSource, { project: string }>> {
  if (!('project' in source)) return source;
  const project = (await import('../../project/project-file.ts')).ProjectFile.open(source.project);
  try {
    const { id } = (await import('../cli/projects.ts')).findAnalysis(project, source.analysis);
    const { method, data } = project.storedRun(id).overview().result;
    return { method, rows: data.rowsUsed, model: project.model(id) };
  } finally {
    project.close();
  }
}

async function serve({ name, input, inMemory, workers }: Call, signal: AbortSignal): Promise<unknown> {
  const jobs = runnerFor(workers || defaultWorkerCount());
  if (name === 'predict') {
    const fitted = await storedFit(input.fitted);
    const { method } = fitted;
    if (!methodInfo(method).predicts) throw new InputError(`${method} does not predict.`);
    const { inputs } = parseFileSpec({ method, inputs: input.inputs }, 'the new rows');
    return jobs.run('predict-values', { ...fitted, inputs, inMemory }, { signal });
  }
  const { methods, rest } = name === 'compare' ? splitComparison(input, 'The comparison') : { rest: input };
  const spec = parseFileSpec(methods ? { ...rest, method: COMPARISON_ID } : rest, 'the spec');
  if (methods) spec.options.methods = methods;
  else findById(catalogue(), spec.method);
  if (spec.resume !== undefined) {
    throw new InputError(
      'Further training needs the project that holds the fit. Use "subspace fit --resume".',
    );
  }
  return jobs.run('fit', { spec, views: false, keepModel: true, inMemory }, { signal });
}

function closeRunners(): void {
  for (const runner of runners.values()) runner.close();
}

process.on('message', (message: ToHost) => {
  if ('cancel' in message) return running.get(message.cancel)?.abort();
  const { id } = message;
  const controller = new AbortController();
  running.set(id, controller);
  const reply = (answer: Reply): void => {
    running.delete(id);
    if (process.connected) process.send?.(answer);
  };
  serve(message, controller.signal).then(
    (output) => reply({ id, output }),
    (error: unknown) => reply({ id, failure: explain(error) }),
  );
});
process.on('disconnect', () => {
  closeRunners();
  process.exit();
});
onTermination(closeRunners);
