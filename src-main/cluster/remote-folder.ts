// A job's folder on a cluster, as seen from the computer that sent it. Each call is one connection.
import { createHash } from 'node:crypto';
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import type { Cluster } from '../../src-shared/cluster.ts';
import { VERSION } from '../installation.ts';
import { archiveOf, type Entry, programEntries } from './archive.ts';
import { ClusterError, type Exchange, runScript } from './link.ts';
import type { Manifest, Reply, Resources, Started, Status } from './messages.ts';
import { ON_LOGIN_NODE } from './settings.ts';
import { agentScript, type Lack, OLDEST_NODE, outcomeScript, sendScript, type Site } from './shell.ts';

/** A shared disk can hang while the connection stays up. */
const TIMEOUT_MS = 300_000;

/** The login node lacks something. There is a sentence for each thing. */
export class Lacking extends ClusterError {
  readonly sentences: readonly string[];
  readonly lacks: readonly Lack[];

  constructor(lacks: readonly Lack[], sentences: readonly string[]) {
    super(sentences.join(' '));
    this.lacks = lacks;
    this.sentences = sentences;
  }
}

export class RemoteFolder {
  readonly #cluster: Cluster;
  readonly #site: Site;

  constructor(cluster: Cluster, id: string) {
    const ownNode = cluster.address === ON_LOGIN_NODE && !process.versions.electron;
    this.#cluster = cluster;
    this.#site = {
      parent: cluster.folder ?? '.',
      name: `subspace-${id}`,
      node: cluster.node ?? (ownNode ? process.execPath : 'node'),
    };
  }

  #lacking(lacks: readonly Lack[]): Lacking {
    const { name: place, address, folder } = this.#cluster;
    const { node, name } = this.#site;
    const where = folder ?? 'your home folder';
    const nameNode = `Install Node ${OLDEST_NODE} or later there or load its module in your profile, or give its path in the cluster's settings (--cluster-node).`;
    const sentences: Record<Lack, string> = {
      node: `There is no command "${node}" on ${place}. ${nameNode}`,
      'new-node': `"${node}" on ${place} is too old, or is not Node. ${nameNode}`,
      slurm:
        address === ON_LOGIN_NODE
          ? "This computer lacks Slurm's commands sbatch, squeue, scancel and scontrol. Give the address of a login node as ssh://HOST."
          : `${place} lacks Slurm's commands sbatch, squeue, scancel and scontrol. Check that it is a login node, and that your profile there finds them.`,
      folder: `No folder can be made in ${where} on ${place}. Name one that you may write to and that the nodes share (--cluster-dir).`,
      copy: `The job could not be unpacked in ${where} on ${place}. Check your quota there, or name another folder (--cluster-dir).`,
      disk: `On ${place}, ${where} cannot be found at present.`,
      job: `The job's folder ${name} is no longer in ${where} on ${place}, or never arrived there. Run the analysis again.`,
    };
    return new Lacking(
      lacks,
      lacks.map((lack) => sentences[lack]),
    );
  }

  async #ask<Value>(script: string, exchange: Omit<Exchange, 'onOutput'> = {}): Promise<Value> {
    const output: Buffer[] = [];
    await runScript(this.#cluster, script, { ...exchange, onOutput: (bytes) => output.push(bytes) });
    const text = Buffer.concat(output).toString().trim();
    const lacks = text.match(/(?<=^lacks )\S+$/gm) as Lack[] | null;
    if (lacks) throw this.#lacking(lacks);
    const line = text.slice(text.lastIndexOf('\n') + 1);
    if (!/^\{.*\}$/.test(line)) {
      throw new ClusterError(`The answer from ${this.#cluster.name} was cut short.`, true);
    }
    const reply = JSON.parse(line) as Reply<Value>;
    if ('refusal' in reply) throw new ClusterError(reply.refusal);
    return reply.value;
  }

  /** Makes the folder and submits the job. `input` is the packed fit; without it the job is a trial. */
  send(
    input?: { path: string; method: string },
    signal?: AbortSignal,
    onProgress?: (fraction: number) => void,
  ): Promise<Started> {
    const { jobs, sbatch } = this.#cluster;
    const manifest: Manifest = {
      name: this.#site.name,
      version: VERSION,
      method: input?.method,
      jobs,
      sbatch,
    };
    const entries: Entry[] = [
      ...programEntries(),
      ...(input ? [['input', input] as const] : []),
      ['job.json', Buffer.from(JSON.stringify(manifest))],
    ];
    return this.#ask(sendScript(this.#site), { input: archiveOf(entries, onProgress), signal });
  }

  status(signal?: AbortSignal): Promise<Status> {
    return this.#ask(agentScript(this.#site, 'status'), { signal, timeout: TIMEOUT_MS });
  }

  retry(resources: Resources): Promise<null> {
    return this.#ask(agentScript(this.#site, 'retry'), { input: Readable.from([JSON.stringify(resources)]) });
  }

  /** Copies the outcome to `path`, and checks it. */
  async fetch(path: string, sha256: string, signal?: AbortSignal): Promise<void> {
    const hash = createHash('sha256');
    const file = openSync(path, 'w', 0o600);
    const onOutput = (bytes: Buffer): void => {
      hash.update(bytes);
      writeFileSync(file, bytes);
    };
    await runScript(this.#cluster, outcomeScript(this.#site), { onOutput, signal }).finally(() =>
      closeSync(file),
    );
    if (hash.digest('hex') !== sha256) {
      throw new ClusterError(`The result arrived damaged from ${this.#cluster.name}.`);
    }
  }

  /** Cancels the jobs, and removes the folder if it is there. */
  async remove(): Promise<void> {
    try {
      await this.#ask(agentScript(this.#site, 'remove'), { timeout: TIMEOUT_MS });
    } catch (error) {
      if (!isGone(error)) throw error;
    }
  }
}

export function isGone(error: unknown): error is Lacking {
  return error instanceof Lacking && error.lacks.includes('job');
}
