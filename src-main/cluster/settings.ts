// Checks a cluster's settings, and keeps those that have a name in the application's own folder.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import * as z from 'zod';
import { type Cluster, clusterSchema } from '../../src-shared/cluster.ts';
import { InputError } from '../../src-shared/errors.ts';
import { makeFolder, readText, writeWhole } from '../files.ts';

export const ON_LOGIN_NODE = 'slurm';

/** No part can start with "-", so ssh takes none for an option. */
const SSH_ADDRESS = /^ssh:\/\/(?:(\w[\w.@-]*)@)?(?:(\w[\w.-]*)|\[([\da-f:]+)\])(?::(\d{1,5}))?\/?$/i;

/** The words that tell ssh where to go; undefined on a login node. */
export function sshTarget(address: string): string[] | undefined {
  if (address === ON_LOGIN_NODE) return undefined;
  const [matched, user, host, literal, port] = SSH_ADDRESS.exec(address) ?? [];
  if (!matched) {
    throw new InputError(
      `The cluster's address is "${address}". Give ssh://HOST, with HOST as you would give it to ssh, or slurm on a login node.`,
    );
  }
  return [...(user ? ['-l', user] : []), ...(port ? ['-p', port] : []), '--', host ?? literal];
}

const SHORT_OPTIONS: Readonly<Record<string, string>> = {
  A: 'account',
  C: 'constraint',
  c: 'cpus-per-task',
  p: 'partition',
  q: 'qos',
  t: 'time',
};

/** Subspace sets these itself, or could not follow a job that had them. sbatch also takes their abbreviations. */
const RESERVED = [
  ...['array', 'chdir', 'clusters', 'dependency', 'error', 'help', 'hold', 'input', 'job-name', 'open-mode'],
  ...['output', 'parsable', 'quiet', 'test-only', 'usage', 'version', 'wait', 'wrap'],
];

/** "--time=10", from that or from "--time 10", "time=10" or "-t 10". */
export function sbatchOption(given: string): string {
  const text = given
    .trim()
    .replace(/^-([A-Za-z])[\s=]*/, (flag, letter: string) => `${SHORT_OPTIONS[letter] ?? flag}=`);
  const [matched, name, value] = /^(?:--)?([a-z][a-z-]+)(?:(?:=|\s+)([^\0\r\n]+))?$/.exec(text) ?? [];
  if (!matched || /\s--[a-z]/.test(value ?? '')) {
    throw new InputError(
      `"${given}" is not one option of sbatch. Give each by itself and by its long name, such as --partition=short.`,
    );
  }
  const reserved = RESERVED.find((option) => option.startsWith(name));
  if (reserved) {
    throw new InputError(
      `The sbatch option --${reserved} cannot be used, because Subspace submits and follows its jobs itself. Remove it.`,
    );
  }
  return value === undefined ? `--${name}` : `--${name}=${value}`;
}

/** Over ssh a relative path starts from the home folder there, and on a login node from the current one. */
function pathOn(address: string, path: string): string {
  const fromHome = path.replace(/^~(\/+|$)/, './');
  if (address !== ON_LOGIN_NODE) return fromHome;
  return fromHome === path ? resolve(path) : resolve(homedir(), fromHome);
}

/** Refuses what could not work, and writes paths and options in one way. */
export function checkedCluster({ name, address, folder, node, jobs, sbatch }: Cluster): Cluster {
  sshTarget(address);
  // Slurm drops a backslash from the name of a log.
  if (folder && /[\\\0\r\n]/.test(folder)) {
    throw new InputError(
      `The cluster's folder "${folder}" has a backslash or a line break, which Slurm cannot take. Write it with "/".`,
    );
  }
  return {
    name,
    address,
    folder: folder ? pathOn(address, folder) : undefined,
    node: node?.includes('/') ? pathOn(address, node) : node || undefined,
    jobs,
    sbatch: sbatch.map(sbatchOption),
  };
}

const fileIn = (home: string): string => join(home, 'clusters.json');

export function savedClusters(home: string): Cluster[] {
  const path = fileIn(home);
  if (!existsSync(path)) return [];
  const text = readText(path);
  try {
    return z.array(clusterSchema).parse(JSON.parse(text));
  } catch {
    throw new InputError(
      `${path} does not hold a list of clusters. Mend it, or delete it and add them again.`,
    );
  }
}

export function saveClusters(home: string, clusters: readonly Cluster[]): Cluster[] {
  const twice = clusters.find(({ name }, k) => clusters.findIndex((other) => other.name === name) < k);
  if (twice) throw new InputError(`There is already a cluster called "${twice.name}". Choose another name.`);
  const checked = clusters.map(checkedCluster);
  makeFolder(home);
  writeWhole(fileIn(home), JSON.stringify(checked, null, 2));
  return checked;
}
