import type { GpuLink } from '../../src-shared/jobs.ts';
import type { PlotView } from '../../src-shared/views.ts';
import { isPooled } from '../linalg/vector.ts';
import { replaceParts } from './plain-data.ts';
import { Random, type StreamKey } from './random.ts';
import { narrowed, type Sample } from './sample.ts';

/** What a computation may use besides its inputs. */
export interface Run {
  readonly random: Random;
  /** The groups of the rows, and what the recipe learnt. The runners in this folder honour it; a method need not read it. */
  readonly sample: Sample;
  /** Tells the user about the current stage; `fraction` is of that stage, from 0 to 1. Cheap to call often. */
  progress(stage: string, fraction: number): void;
  /** For a fit that is useful unfinished: shows `curve` while it runs, and gives whether the user has asked it to stop. */
  checkpoint(curve: () => PlotView): Promise<boolean>;
  /** Absent where no GPU could be reached, as inside a task. */
  readonly gpu?: GpuLink;
  /** The stored model that the fit is to continue from. It comes from a file, so validate it. */
  readonly resumed?: unknown;
  /** A sentence that the user will see with the result. Repeats are dropped. */
  warn(message: string): void;
  /**
   * Runs tasks 0, …, count − 1, on several processes when that pays, and returns their results in order.
   * `shared` and the results must be plain data.
   */
  map<Shared, Result>(
    stage: string,
    task: Task<Shared, Result>,
    shared: Shared,
    count: number,
  ): Promise<Result[]>;
}

export interface Task<Shared, Result> {
  readonly name: string;
  execute(shared: Shared, index: number, run: Run): Result | Promise<Result>;
}

/** A list of tasks, as it travels between processes. */
export interface Batch {
  readonly task: string;
  readonly shared: unknown;
  readonly key: StreamKey;
  readonly sample?: Sample;
}

export type Executor = (batch: Batch, count: number, stage: string) => Promise<unknown[]>;

const tasks = new Map<string, Task<unknown, unknown>>();

/** Call this at module level: a worker loads the family of the job that it helps, so a name is enough to find the code. */
export function defineTask<Shared, Result>(
  name: string,
  execute: Task<Shared, Result>['execute'],
): Task<Shared, Result> {
  if (tasks.has(name)) throw new Error(`Two tasks are named ${name}`);
  const task = { name, execute };
  tasks.set(name, task);
  return task;
}

/**
 * A task's stream derives from the batch's key and its own index alone, so it does not matter where it runs.
 * Inside a task, progress and warnings go nowhere (return what the user must know), and nested tasks run in turn.
 */
export async function executeTask({ task, shared, key, sample }: Batch, index: number): Promise<unknown> {
  const definition = tasks.get(task);
  if (!definition) throw new Error(`No task is named ${task}`);
  const result = await definition.execute(shared, index, createRun(new Random(key).split(index), { sample }));
  // Thousands of results are kept, and a pooled vector would keep its whole buffer with it.
  return replaceParts(result, isPooled, (vector) => vector.slice());
}

function inThisProcess(progress?: Run['progress']): Executor {
  return async (batch, count, stage) => {
    const results: unknown[] = [];
    for (let index = 0; index < count; index++) {
      progress?.(stage, index / count);
      results.push(await executeTask(batch, index));
    }
    return results;
  };
}

export interface RunHooks extends Partial<
  Pick<Run, 'progress' | 'warn' | 'checkpoint' | 'gpu' | 'resumed' | 'sample'>
> {
  readonly executor?: Executor;
}

export function createRun(random: Random, hooks: RunHooks = {}): Run {
  const { progress, warn, executor, checkpoint = async () => false, gpu, resumed, sample = {} } = hooks;
  const execute = executor ?? inThisProcess(progress);
  const batchesSoFar = new Map<string, number>();
  return {
    random,
    sample,
    checkpoint,
    gpu,
    resumed,
    progress: (stage, fraction) => progress?.(stage, fraction),
    warn: (message) => warn?.(message),
    map<Shared, Result>(stage: string, task: Task<Shared, Result>, shared: Shared, count: number) {
      // Counted per task, so that adding a cross-validation does not change the bootstrap's draws.
      const turn = batchesSoFar.get(task.name) ?? 0;
      batchesSoFar.set(task.name, turn + 1);
      const { key } = random.split(task.name).split(turn);
      return execute({ task: task.name, shared, key, sample }, count, stage) as Promise<Result[]>;
    },
  };
}

/** Inside a task: the run for `rows` out of `total`, so that whatever splits them again knows their groups. */
export function runOnRows(run: Run, rows: readonly number[], total: number): Run {
  return run.sample.groups
    ? createRun(run.random, { ...run, sample: narrowed(run.sample, rows, total) })
    : run;
}
