// A study draws many samples, takes the same readings from each, and judges every reading over all the samples.
import { heading, report } from '../bench/measure.ts';
import { range } from '../native-workers/linalg/vector.ts';
import { Random } from '../native-workers/resample/random.ts';
import type { Judge } from './judges.ts';

export interface Reading {
  readonly label: string;
  readonly value: number;
  readonly judge: Judge;
}

export interface Study {
  readonly title: string;
  readonly samples: number;
  /** `index` counts the samples from 0. */
  once(random: Random, index: number): Promise<readonly Reading[]>;
}

/** Prints the figures, and says of each whether it is within its bounds. */
export async function runStudy(study: Study): Promise<boolean[]> {
  const started = process.cpuUsage();
  const runs: (readonly Reading[])[] = [];
  for (const index of range(0, study.samples)) {
    runs.push(await study.once(Random.fromSeed(1).split(index), index));
  }

  const seconds = process.cpuUsage(started).user / 1e6;
  heading(`${study.title}, ${study.samples} samples (${seconds.toFixed(1)} s of CPU)`);
  return runs[0].map(({ label, judge }, k) => {
    const { figure, expected, passed } = judge(runs.map((readings) => readings[k].value));
    report(label, passed ? figure : `${figure}  FAILED: expected ${expected}`);
    return passed;
  });
}
