// Every method on n rows and on ten times as many. CPU time is compared, since a busy machine disturbs it least.
import { METHODS } from '../../native-workers/methods/registry.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { Scratch } from '../../src-main/files.ts';
import { formatCount } from '../../src-shared/wording.ts';
import { inputFiles } from '../fit.ts';
import { heading, report } from '../measure.ts';
import { MeteredWorker, type Usage } from '../metered-worker.ts';
import { SCALING_PROBLEMS, type ScalingProblem } from '../scaling-problems.ts';

const GROWTH = 10;
const TARGET = 12;
const WARM_RUNS = 2;

interface Cost extends Usage {
  /** The fastest later fit. It is spared compiling the code, a fixed cost that lowers the first fit's ratio. */
  readonly warmSeconds: number;
}

async function inFreshWorker(
  method: string,
  { draw, options = {} }: ScalingProblem,
  rows: number,
): Promise<Cost> {
  const scratch = new Scratch();
  const worker = new MeteredWorker();
  try {
    const spec = { method, inputs: inputFiles(scratch, draw(Random.fromSeed(1), rows)), options, seed: 1 };
    const { bytes, cpuSeconds } = await worker.fit(spec);
    let warmSeconds = Infinity;
    for (let run = 0; run < WARM_RUNS; run++) {
      warmSeconds = Math.min(warmSeconds, (await worker.fit(spec)).cpuSeconds);
    }
    return { bytes, cpuSeconds, warmSeconds };
  } finally {
    worker.close();
    scratch.remove();
  }
}

function growthOf(small: number, large: number, digits: number, unit: string): string {
  const ratio = `${(large / small).toFixed(1)}x`.padStart(6);
  return `${ratio} (${small.toFixed(digits)} to ${large.toFixed(digits)} ${unit})`.padEnd(26);
}

heading(
  `Ten times the rows: CPU time of a first fit; of a warm one; peak memory above idle (target: ${TARGET}x)`,
);
for (const { id } of METHODS) {
  const problem = SCALING_PROBLEMS[id];
  if (!problem) throw new Error(`${id} has no problem in bench/scaling-problems.ts.`);
  const small = await inFreshWorker(id, problem, problem.rows);
  const large = await inFreshWorker(id, problem, GROWTH * problem.rows);
  const isOver = (key: keyof Cost): boolean => large[key] > TARGET * small[key];
  const over = [
    !problem.quadratic && isOver('cpuSeconds') && 'first fit',
    !problem.quadratic && isOver('warmSeconds') && 'warm fit',
    isOver('bytes') && 'memory',
  ].filter(Boolean);
  const figures = [
    growthOf(small.cpuSeconds, large.cpuSeconds, 2, 's'),
    growthOf(small.warmSeconds, large.warmSeconds, 2, 's'),
    growthOf(small.bytes / 1e6, large.bytes / 1e6, 0, 'MB'),
    over.length > 0 ? `OVER ${TARGET}x: ${over.join(', ')} ` : '',
    problem.quadratic ? `quadratic time: ${problem.quadratic}` : '',
  ];
  report(`${id}, n = ${formatCount(problem.rows)}`, figures.join('').trimEnd());
}
