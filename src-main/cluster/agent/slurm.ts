// Slurm's own commands. All jobs of one analysis share a name, by which they are listed and cancelled.
import { spawnSync } from 'node:child_process';
import { batchScript } from '../shell.ts';
import type { JobFolder, State } from './folder.ts';

/** Its message is for the user. */
export class SlurmError extends Error {
  /** The controller did not answer, so the same command may work later. */
  readonly temporary: boolean;

  constructor(message: string, temporary = false) {
    super(message);
    this.temporary = temporary;
  }
}

export interface QueuedJob {
  /** Of the array, for a part. */
  readonly id: string;
  readonly isPart: boolean;
  readonly state: string;
  readonly reason: string;
}

/** A login node's limit on address space would pass to the jobs, and WebAssembly reserves many gigabytes of that. */
const DEFAULTS = ['--requeue', '--propagate=NONE'];

const TIMEOUT_MS = 120_000;
const UNREACHABLE =
  /unable to contact|socket timed out|connection (refused|reset)|zero bytes were|temporarily|in standby mode/i;

/** A job's own variables would pass to those that it submits, and a user's would filter what squeue and scancel see. */
const LEFT_OUT = /^(SLURM_(?!CONF|CLUSTERS$|JWT)|SQUEUE_|SCANCEL_|SBATCH_(ARRAY_INX|WAIT)$|TMPDIR$)/;

function run(command: string, words: readonly string[], input?: string): string {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !LEFT_OUT.test(name)));
  const options = { input, env, encoding: 'utf8', timeout: TIMEOUT_MS, maxBuffer: 2 ** 28 } as const;
  const { status, stdout, stderr, error } = spawnSync(command, words, options);
  if (status === 0) return stdout;
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  if (code === 'ENOENT') {
    throw new SlurmError(
      `A node of the cluster has no ${command}, which Subspace needs there to submit its arrays.`,
    );
  }
  const lines = stderr
    .replace(/^\w+: (error: )?/gm, '')
    .trim()
    .split('\n');
  const said =
    lines
      .slice(0, 3)
      .map((line) => line.replace(/\.$/, ''))
      .join('; ') || 'it gave no reason';
  if (code === 'ETIMEDOUT' || UNREACHABLE.test(stderr)) {
    throw new SlurmError(`Slurm's controller cannot be reached (${said}).`, true);
  }
  if (command !== 'sbatch') throw new SlurmError(`Slurm's ${command} failed (${said}).`);
  const remedy = /MaxSubmit|MaxJob|submit limit/i.test(said)
    ? 'Ask for a smaller array.'
    : 'Change the options for sbatch.';
  throw new SlurmError(`Slurm refused the job (${said}). ${remedy}`);
}

/** MaxArraySize bounds the index, so it is also the most jobs in an array that counts from 0. */
export function readConfiguration(text = run('scontrol', ['show', 'config'])): {
  slurm: string;
  arrayLimit: number;
} {
  const size = /^MaxArraySize\s*=\s*(\d+)/m.exec(text)?.[1] ?? 1001;
  const tasks = /max_array_tasks=(\d+)/.exec(text)?.[1] ?? Infinity;
  const arrayLimit = Math.min(Number(size), Number(tasks));
  if (arrayLimit === 0) {
    throw new SlurmError(
      'This cluster allows no job arrays, which Subspace needs. Ask its administrators about MaxArraySize.',
    );
  }
  return { slurm: /^SLURM_VERSION\s*=\s*(\S+)/m.exec(text)?.[1] ?? 'of an unknown version', arrayLimit };
}

/** With "singleton", a step also waits for any other step, so that one at a time writes the state. */
function dependency(after: readonly string[]): string {
  return after.length > 0 ? `afterany:${after.join(':')},singleton` : 'singleton';
}

export class Slurm {
  readonly #folder: JobFolder;
  readonly #ours: string[];

  constructor(folder: JobFolder) {
    this.#folder = folder;
    this.#ours = [`--name=${folder.manifest().name}`, `--user=${process.getuid?.()}`];
  }

  /** The jobs that have not ended. */
  queue(): QueuedJob[] {
    const listing = run('squeue', ['--noheader', '--all', '--array', ...this.#ours, '--format=%F|%K|%T|%r']);
    return listing.split('\n').flatMap((line) => {
      const [id, index, state, reason] = line.trim().split('|');
      return reason === undefined ? [] : { id, isPart: index !== 'N/A', state, reason };
    });
  }

  /** Gives the job's id. The user's options come before ours, so that they cannot undo those. */
  #submit({ node }: State, words: readonly string[], log: string, options: readonly string[]): string {
    const { name, sbatch } = this.#folder.manifest();
    const { path } = this.#folder;
    const output = `${path.replaceAll('%', '%%')}/logs/${log}`;
    const ours = [`--job-name=${name}`, `--chdir=${path}`, `--output=${output}`, '--open-mode=append'];
    const reply = run(
      'sbatch',
      ['--parsable', ...DEFAULTS, ...sbatch, ...ours, ...options],
      batchScript(node, path, words),
    );
    const id = /^\d+(?=;|$)/m.exec(reply)?.[0];
    if (!id) throw new SlurmError(`sbatch gave no job's number, but "${reply.trim()}".`);
    return id;
  }

  submitStep(state: State, after: readonly string[] = []): string {
    return this.#submit(state, ['step'], 'step', [`--dependency=${dependency(after)}`]);
  }

  /** Parts `first`, …, `first + size − 1` of that round of that batch. */
  submitArray(state: State, batch: number, round: number, first: number, size: number): string {
    const place = [batch, round, first].map(String);
    return this.#submit(state, ['part', ...place], `part-${place.join('-')}-%a`, [`--array=0-${size - 1}`]);
  }

  postpone(step: string, after: readonly string[]): void {
    run('scontrol', ['update', `JobId=${step}`, `Dependency=${dependency(after)}`]);
  }

  /** One job, or else all. */
  cancel(id?: string): void {
    run('scancel', id ? [id] : this.#ours);
  }
}
