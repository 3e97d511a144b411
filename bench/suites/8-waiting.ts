// How long a user waits, from a cold start.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { EXAMPLES_FOLDER, ROOT } from '../../src-main/installation.ts';
import { fitWithViews } from '../../src-main/jobs/fit.ts';
import { defaultWorkerCount } from '../../src-main/jobs/pool.ts';
import { JobRunner } from '../../src-main/jobs/runner.ts';
import { examples } from '../../src-main/project/examples.ts';
import { stageSpec } from '../../src-main/project/staging.ts';
import type { Result } from '../../src-shared/result.ts';
import { formatDuration } from '../../src-shared/wording.ts';
import { bestTime, heading, report } from '../measure.ts';

heading('A small fit as a whole process, best of 5');
const crabs = ['--data', join(EXAMPLES_FOLDER, 'crabs.csv'), '--x', 'sex', '--y', 'frontal_lobe..body_depth'];
const command = [join(ROOT, 'bin', 'subspace.mjs'), 'fit', '--method', 'response-envelope', ...crabs];
report('subspace fit', formatDuration(await bestTime(() => execFileSync(process.execPath, command))));
const overheads = Array.from({ length: 5 }, () => {
  const started = performance.now();
  const { seconds } = JSON.parse(
    execFileSync(process.execPath, [...command, '--json'], { encoding: 'utf8' }),
  ) as Result;
  return (performance.now() - started) / 1000 - seconds;
});
report('with --json, outside the fit itself', formatDuration(Math.min(...overheads)));

heading('Each example: starting workers, importing, fitting and building its views, one run');
for (const { title, spec } of examples()) {
  const jobs = new JobRunner(defaultWorkerCount());
  const seconds = await bestTime(async () => fitWithViews(jobs, (await stageSpec(jobs, spec)).inScratch), 1);
  jobs.close();
  report(`${title}, ${spec.method}`, formatDuration(seconds));
}
