// The agent travels with a job, and runs from that job's folder: on the login node when asked, and as Slurm's jobs.
import { messageOf } from '../../../src-shared/errors.ts';
import { ROOT, VERSION } from '../../installation.ts';
import type { Reply } from '../messages.ts';
import { remove, retry, start } from './control.ts';
import { JobFolder } from './folder.ts';
import { runPart } from './part.ts';
import { SlurmError } from './slurm.ts';
import { statusOf } from './status.ts';
import { runStep } from './step.ts';

const ANSWERS: Record<string, (folder: JobFolder) => unknown> = { start, status: statusOf, retry, remove };

async function answer(folder: JobFolder, action: string): Promise<Reply<unknown>> {
  try {
    return { value: await ANSWERS[action](folder) };
  } catch (error) {
    const message = messageOf(error);
    return {
      refusal: error instanceof SlurmError ? message : `The job's folder cannot be used (${message}).`,
    };
  }
}

async function main([action, ...place]: string[]): Promise<void> {
  const folder = new JobFolder(ROOT);
  if (action in ANSWERS) return console.log(JSON.stringify(await answer(folder, action)));
  const { version } = folder.manifest();
  if (version !== VERSION) {
    throw new Error(`The job is of Subspace ${version}, but its program is ${VERSION}`);
  }
  if (action === 'step') return runStep(folder);
  const [batch, round, first] = place.map(Number);
  return runPart(folder, batch, round, first + Number(process.env.SLURM_ARRAY_TASK_ID));
}

main(process.argv.slice(2)).catch((error: unknown) => {
  // One line, since the end of a log is what the user is shown.
  console.error(messageOf(error));
  process.exitCode = 1;
});
