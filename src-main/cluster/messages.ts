// What the computer that sends a job and the agent on the cluster write to each other.
import type { ClusterProgress } from '../../src-shared/cluster.ts';

/** What a retry may change. */
export interface Resources {
  readonly jobs?: number;
  readonly sbatch: readonly string[];
}

/** job.json */
export interface Manifest extends Resources {
  /** Of the folder, and of all its jobs in Slurm. */
  readonly name: string;
  readonly version: string;
  /** Absent in a trial, which has no data and only shows that a node can compute and submit. */
  readonly method?: string;
}

export interface Finished {
  /** Of the file "outcome". */
  readonly sha256: string;
  /** From the start of the first step, with the waits for the arrays. */
  readonly seconds: number;
  readonly node: string;
  /** The fingerprints of all nodes that took part. */
  readonly arithmetics: readonly string[];
}

/** The analysis itself failed, as it would have anywhere. */
export interface Failure {
  readonly message: string;
  /** It is the user's to mend. */
  readonly expected: boolean;
}

export type Status =
  { readonly progress: ClusterProgress } | { readonly finished: Finished } | { readonly failed: Failure };

export interface Started {
  readonly node: string;
  readonly slurm: string;
  readonly folder: string;
  readonly arrayLimit: number;
}

/** The agent's last line of output. */
export type Reply<Value> = { readonly value: Value } | { readonly refusal: string };
