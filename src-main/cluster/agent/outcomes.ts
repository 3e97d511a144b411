// The outcomes of a batch's parts. Each is a file named after its range: a line of JSON, then the serialised results.
// Whether a task is done is read from these files alone, never from what Slurm says of its job.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { VERSION } from '../../installation.ts';
import type { Failure } from '../messages.ts';
import { type JobFolder, type Range, writeAtomically } from './folder.ts';
import { gapsIn } from './ranges.ts';

interface Header {
  /** The job, the batch and the range. */
  readonly of: string;
  readonly version: string;
  readonly arithmetic: string;
  readonly sha256: string;
}

export interface Gathered {
  /** It has holes where tasks are missing. */
  readonly results: unknown[];
  readonly missing: Range[];
  readonly arithmetics: string[];
  /** Of a task that threw. */
  readonly failure?: Failure;
}

const sha256 = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');
const nameOf = ([start, end]: Range): string => `${start}-${end}`;

export class BatchOutcomes {
  readonly #path: string;
  readonly #label: string;

  /** `batch` counts from 0. */
  constructor(folder: JobFolder, batch: number) {
    this.#path = folder.subfolder(`batch-${batch}`);
    this.#label = `${folder.manifest().name} ${batch}`;
  }

  /** What the tasks share. */
  get payload(): string {
    return join(this.#path, 'shared');
  }

  /** By the files' names, unchecked. */
  ranges(): Range[] {
    return readdirSync(this.#path).flatMap((name): Range[] => {
      const [matched, start, end] = /^(\d+)-(\d+)$/.exec(name) ?? [];
      return matched ? [[Number(start), Number(end)]] : [];
    });
  }

  write(start: number, results: readonly unknown[], arithmetic: string): Range {
    const range: Range = [start, start + results.length];
    const bytes = serialize(results);
    const of = `${this.#label} ${nameOf(range)}`;
    const header: Header = { of, version: VERSION, arithmetic, sha256: sha256(bytes) };
    writeAtomically(join(this.#path, nameOf(range)), `${JSON.stringify(header)}\n`, bytes);
    return range;
  }

  remove(range: Range): void {
    rmSync(join(this.#path, nameOf(range)), { force: true });
  }

  fail(failure: Failure): void {
    writeAtomically(join(this.#path, 'failure'), JSON.stringify(failure));
  }

  /** Undefined unless the file is whole, and is of this job, batch, range and version. */
  #read(range: Range): { results: unknown[]; arithmetic: string } | undefined {
    const file = readFileSync(join(this.#path, nameOf(range)));
    const headerEnd = file.indexOf('\n');
    const bytes = file.subarray(headerEnd + 1);
    try {
      const header = JSON.parse(file.subarray(0, headerEnd).toString()) as Header;
      const isOurs = header.of === `${this.#label} ${nameOf(range)}` && header.version === VERSION;
      if (!isOurs || header.sha256 !== sha256(bytes)) return undefined;
      return { results: deserialize(bytes) as unknown[], arithmetic: header.arithmetic };
    } catch {
      return undefined;
    }
  }

  /** Reads and checks every outcome. One that fails the check is removed, so that its tasks are run again. */
  gather(count: number): Gathered {
    const results = new Array<unknown>(count);
    const arithmetics = new Set<string>();
    const sound = this.ranges().filter((range) => {
      const outcome = this.#read(range);
      if (!outcome) this.remove(range);
      outcome?.results.forEach((result, offset) => (results[range[0] + offset] = result));
      return outcome && arithmetics.add(outcome.arithmetic);
    });
    const failure = readdirSync(this.#path).includes('failure')
      ? (JSON.parse(readFileSync(join(this.#path, 'failure'), 'utf8')) as Failure)
      : undefined;
    return { results, missing: gapsIn([0, count], sound), arithmetics: [...arithmetics], failure };
  }
}

/** Keeps the results from task `start` on as they come in, and saves those that have no gap before them. */
export class Checkpoints {
  readonly #outcomes: BatchOutcomes;
  readonly #start: number;
  readonly #arithmetic: string;
  readonly #results: unknown[] = [];
  #unbroken = 0;
  #saved?: Range;

  constructor(outcomes: BatchOutcomes, start: number, arithmetic: string) {
    this.#outcomes = outcomes;
    this.#start = start;
    this.#arithmetic = arithmetic;
  }

  add(first: number, results: readonly unknown[]): void {
    results.forEach((result, offset) => (this.#results[first - this.#start + offset] = result));
    while (this.#unbroken in this.#results) this.#unbroken++;
  }

  /** The new file takes the place of the last, so that a part leaves one. */
  save(): void {
    const former = this.#saved;
    if (this.#start + this.#unbroken === (former?.[1] ?? this.#start)) return;
    this.#saved = this.#outcomes.write(this.#start, this.#results.slice(0, this.#unbroken), this.#arithmetic);
    if (former) this.#outcomes.remove(former);
  }
}
