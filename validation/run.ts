// Runs the seeded Monte Carlo studies whose file or title contains one of the arguments, or all of them.
import { readdirSync } from 'node:fs';
import { heading } from '../bench/measure.ts';
import { runStudy, type Study } from './study.ts';

const words = process.argv.slice(2);
const verdicts: boolean[] = [];
for (const file of readdirSync(new URL('studies', import.meta.url))) {
  const { studies } = (await import(`./studies/${file}`)) as { studies: readonly Study[] };
  for (const study of studies) {
    if (words.length > 0 && !words.some((word) => file.includes(word) || study.title.includes(word))) {
      continue;
    }
    verdicts.push(...(await runStudy(study)));
  }
}

const failures = verdicts.filter((passed) => !passed).length;
heading(
  verdicts.length === 0
    ? 'No study matches. Give a method id, or part of a file name in validation/studies.'
    : `${verdicts.length - failures} of ${verdicts.length} figures are within their bounds.`,
);
if (verdicts.length === 0 || failures > 0) process.exitCode = 1;
