// A job's folder on the cluster. Every file in it is written whole, and state.json by one process at a time.
import { randomUUID } from 'node:crypto';
import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import type { Failure, Finished, Manifest } from '../messages.ts';

/** Tasks start, …, end − 1. */
export type Range = readonly [start: number, end: number];

export interface BatchState {
  readonly stage: string;
  readonly count: number;
  /** How many parts the batch is cut into, unless the manifest says. */
  width: number;
  /** The parts that were submitted the first time, and each time that tasks were missing. */
  readonly rounds: Range[][];
  /** Slurm has accepted the last round. */
  submitted: boolean;
  /** The rounds since the job was sent, or last tried again. */
  attempts: number;
  complete: boolean;
}

export interface State {
  /** The path of the Node that the login node found. */
  readonly node: string;
  readonly arrayLimit: number;
  /** When the first step began, in milliseconds since 1970. */
  began?: number;
  /** The steps in a row that have begun and not ended. */
  unfinishedSteps: number;
  readonly batches: BatchState[];
  /** Why the job cannot go on by itself. */
  stopped?: string;
  finished?: Finished;
  failed?: Failure;
}

/** On the disk before it has its name, so that the loss of a node leaves no half of a file. */
export function writeAtomically(path: string, ...chunks: (string | Uint8Array)[]): void {
  const partial = join(dirname(path), `.${randomUUID()}`);
  try {
    const file = openSync(partial, 'wx', 0o600);
    try {
      for (const chunk of chunks) writeFileSync(file, chunk);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}

export class JobFolder {
  readonly path: string;

  constructor(path: string) {
    this.path = path;
  }

  file(...names: string[]): string {
    return join(this.path, ...names);
  }

  /** Never recursive, so that a late part cannot bring back the folder of a cancelled job. */
  subfolder(name: string): string {
    try {
      mkdirSync(this.file(name), 0o700);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
    return this.file(name);
  }

  manifest(): Manifest {
    return JSON.parse(readFileSync(this.file('job.json'), 'utf8')) as Manifest;
  }

  state(): State {
    return JSON.parse(readFileSync(this.file('state.json'), 'utf8')) as State;
  }

  save(state: State): void {
    writeAtomically(this.file('state.json'), JSON.stringify(state));
  }

  /** The last line in the first of the logs whose names start so that has one. */
  lastWords(prefix: string): string | undefined {
    for (const name of readdirSync(this.file('logs')).filter((log) => log.startsWith(prefix))) {
      const lines = readFileSync(this.file('logs', name), 'utf8')
        .split('\n')
        .filter((line) => line.trim());
      // Slurm's word on a limit says more than what the program said as it was ended.
      const last = lines.findLast((line) => /TIME LIMIT|oom.kill/i.test(line)) ?? lines.at(-1);
      if (last) return last.trim().slice(0, 300);
    }
    return undefined;
  }
}
