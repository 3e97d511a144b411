// What this computer remembers of each job that it has sent, so that the job can be collected after a restart.
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { clusterSchema } from '../../src-shared/cluster.ts';
import { projectSpecSchema } from '../../src-shared/spec.ts';
import { makePrivateFolder, writeWhole } from '../files.ts';
import { hasEnded, OWNER } from '../leftovers.ts';

/** Login nodes share this folder, and one cannot see whether a process on another has ended. */
const CLAIM_MS = 3600_000;

/** What is to become of a result. Paths are absolute. */
const deliverySchema = z.object({
  name: z.string(),
  method: z.string(),
  /** The data files, or the names of a project's datasets. */
  data: z.array(z.string()),
  json: z.boolean().optional(),
  report: z.string().optional(),
  csv: z.string().optional(),
  project: z
    .object({
      path: z.string(),
      spec: projectSpecSchema,
      /** They wait in scratch stores until the result joins the project. */
      datasets: z.array(z.object({ id: z.string(), store: z.string() })),
      /** The analysis that was run; without it, one is added. */
      analysis: z.int().optional(),
    })
    .optional(),
});

const recordSchema = z.object({
  /** It becomes part of a path that is removed, hence the pattern. */
  id: z.string().regex(/^[0-9a-f]{8}$/),
  version: z.string(),
  sent: z.iso.datetime(),
  cluster: clusterSchema,
  arithmetic: z.string(),
  /** Absent once the job has been collected or cancelled, when only its folder on the cluster remains to be removed. */
  delivery: deliverySchema.optional(),
});

export type Delivery = z.infer<typeof deliverySchema>;
export type JobRecord = z.infer<typeof recordSchema>;

/** A private folder for each job, with its record and any data that waits for its project. */
export class Records {
  readonly #root: string;

  constructor(home: string) {
    this.#root = join(home, 'cluster-jobs');
  }

  file(id: string, name: string): string {
    return join(this.#root, id, name);
  }

  read(id: string): JobRecord | undefined {
    try {
      return recordSchema.parse(JSON.parse(readFileSync(this.file(id, 'record.json'), 'utf8')));
    } catch {
      return undefined;
    }
  }

  /** The oldest first. */
  all(): JobRecord[] {
    const ids = existsSync(this.#root) ? readdirSync(this.#root) : [];
    return ids.flatMap((id) => this.read(id) ?? []).sort((a, b) => a.sent.localeCompare(b.sent));
  }

  write(record: JobRecord): void {
    makePrivateFolder(this.#root);
    makePrivateFolder(join(this.#root, record.id));
    writeWhole(this.file(record.id, 'record.json'), JSON.stringify(record, null, 2));
  }

  /** True for one living process at a time, so that a result is stored once, and a job that is being sent is left alone. */
  claim(id: string): boolean {
    const path = this.file(id, 'claim');
    try {
      const owner = existsSync(path) ? readFileSync(path, 'utf8') : undefined;
      if (owner === OWNER) return true;
      if (owner && (hasEnded(owner) || Date.now() - statSync(path).mtimeMs > CLAIM_MS)) rmSync(path);
      writeFileSync(path, OWNER, { flag: 'wx' });
      return true;
    } catch {
      return false;
    }
  }

  release(id: string): void {
    const path = this.file(id, 'claim');
    if (existsSync(path) && readFileSync(path, 'utf8') === OWNER) rmSync(path);
  }

  remove(id: string): void {
    rmSync(join(this.#root, id), { recursive: true, force: true, maxRetries: 3 });
  }
}
