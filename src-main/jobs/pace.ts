// Tells, from its first tasks, whether a batch is long enough to send to a cluster.
import type { Pace } from '../../src-shared/cluster.ts';
import type { SpreadRequest } from '../../src-shared/jobs.ts';

/** With less work left than this, a turn in a cluster's queue costs more than it saves. */
export const LONG_SECONDS = 30;
/** Before this, processes are still starting and the code is not yet optimised. */
const SETTLING_SECONDS = 4;
const TASKS_EACH_FOR_A_RATE = 4;
const LOOK_EVERY_MS = 250;

/** How many tasks had finished by when, in seconds from the start. */
export type History = readonly (readonly [seconds: number, finished: number])[];

/** The pace at time `now` of a batch that `workers` processes run, if the rest of it is long and can be shared further. */
export function longPace(
  { stage, count }: Pick<Pace, 'stage' | 'count'>,
  history: History,
  now: number,
  workers: number,
): Pace | undefined {
  const [latest, finished] = history.at(-1) ?? [0, 0];
  if (now < SETTLING_SECONDS || count - finished <= workers) return undefined;
  // The first half of the time is left out, as warming up.
  const [earlier, finishedEarlier] = history.findLast(([seconds]) => seconds <= now / 2) ?? [0, 0];
  const atLeast = finished - finishedEarlier < TASKS_EACH_FOR_A_RATE * workers;
  const seconds = atLeast
    ? (now * count) / (finished + workers)
    : latest + ((count - finished) * (latest - earlier)) / (finished - finishedEarlier);
  return seconds - now > LONG_SECONDS ? { stage, count, seconds, atLeast } : undefined;
}

/** Thrown to end a job here, so that it can go on elsewhere. */
export class LongBatch extends Error {
  override readonly name = 'LongBatch';
  readonly pace: Pace;

  constructor(pace: Pace) {
    super(`${pace.stage} is long.`);
    this.pace = pace;
  }
}

/** Gives the results of `run`, which calls back as tasks finish, unless the batch turns out to be long. */
export async function unlessLong(
  batch: SpreadRequest,
  workers: number,
  run: (onFinished: (tasks: number) => void) => Promise<unknown[]>,
): Promise<unknown[]> {
  const started = performance.now();
  const now = (): number => (performance.now() - started) / 1000;
  const history: [number, number][] = [];
  let timer: NodeJS.Timeout | undefined;
  const long = new Promise<never>((_, reject) => {
    timer = setInterval(() => {
      const pace = longPace(batch, history, now(), workers);
      if (pace) reject(new LongBatch(pace));
    }, LOOK_EVERY_MS);
  });
  const results = run((tasks) => history.push([now(), (history.at(-1)?.[1] ?? 0) + tasks]));
  return Promise.race([results, long]).finally(() => clearInterval(timer));
}
