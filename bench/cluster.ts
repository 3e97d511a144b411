// What a cluster adds to a job whose tasks take next to no time. The arguments are those that name the cluster, such as
// --cluster ssh://HOST. For the tests' own cluster, put "node test/cluster/with-cluster.js" before the command.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { archiveOf, programEntries } from '../src-main/cluster/archive.ts';
import { EXAMPLES_FOLDER, ROOT } from '../src-main/installation.ts';
import type { Result } from '../src-shared/result.ts';
import { formatDuration } from '../src-shared/wording.ts';
import { heading, report } from './measure.ts';

const RUNS = 3;
const MANY_PARTS = 13;
const DATA = ['--data', join(EXAMPLES_FOLDER, 'crabs.csv'), '--x', 'sex', '--y', 'frontal_lobe..body_depth'];
const FIT = ['fit', '--method', 'response-envelope', ...DATA, '--set', 'bootstrap=50', '--json'];

function timed(...words: string[]): { seconds: number; output: string } {
  const started = performance.now();
  const output = execFileSync(process.execPath, [join(ROOT, 'bin', 'subspace.mjs'), ...words], {
    encoding: 'utf8',
    stdio: 'pipe',
  });
  return { seconds: (performance.now() - started) / 1000, output };
}

const onCluster = (parts: number): string[] => [
  ...FIT,
  ...process.argv.slice(2),
  '--cluster-jobs',
  String(parts),
];
const secondsOf = (output: string): number => (JSON.parse(output) as Result).seconds;

function reportMedian(label: string, seconds: number[]): void {
  const [least, median, most] = seconds.toSorted((a, b) => a - b).map(formatDuration);
  report(label, `${median} (${least} to ${most})`);
}

heading(`A bootstrap of 50 resamples: the median of ${RUNS} runs, and their range`);
const program = (await archiveOf(programEntries()).toArray()) as Buffer[];
report('the program, as it travels', `${(Buffer.concat(program).length / 1e6).toFixed(1)} MB`);
reportMedian(
  'the command, without a cluster',
  Array.from({ length: RUNS }, () => timed(...FIT).seconds),
);

const waited = Array.from({ length: RUNS }, () => timed(...onCluster(1)));
reportMedian(
  'the command, with one part on the cluster',
  waited.map(({ seconds }) => seconds),
);
reportMedian(
  '  of which from the first step to the result',
  waited.map(({ output }) => secondsOf(output)),
);

const detached = Array.from({ length: RUNS }, () => timed(...onCluster(1), '--detach'));
reportMedian(
  'the command with --detach',
  detached.map(({ seconds }) => seconds),
);
for (const { output } of detached) timed('collect', (JSON.parse(output) as { job: string }).job, '--wait');

const many = secondsOf(timed(...onCluster(MANY_PARTS)).output);
report(`from the first step to the result with ${MANY_PARTS} parts, one run`, formatDuration(many));
