// The flags that name a cluster.
import type { Cluster } from '../../../src-shared/cluster.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { quotedList } from '../../../src-shared/wording.ts';
import { checkedCluster, ON_LOGIN_NODE, savedClusters } from '../../cluster/settings.ts';
import { defaultHome } from '../../home.ts';

export interface ClusterFlags {
  readonly cluster?: string;
  readonly clusterDir?: string;
  readonly clusterNode?: string;
  readonly clusterJobs?: number;
  readonly sbatch?: string[];
  readonly detach?: boolean;
}

function clusterAt(given: string): Cluster {
  if (given === ON_LOGIN_NODE) return { name: 'this cluster', address: given, sbatch: [] };
  if (given.includes('://')) {
    return { name: given.replace(/^.*(\/\/|@)|\/$/g, ''), address: given, sbatch: [] };
  }
  const saved = savedClusters(defaultHome());
  const found = saved.find(({ name }) => name === given);
  if (found) return found;
  const named =
    saved.length > 0
      ? `, or a cluster that the application has saved: ${quotedList(saved.map(({ name }) => name))}`
      : '';
  throw new InputError(`--cluster is "${given}". Give slurm on a login node, or ssh://HOST${named}.`);
}

/** The flags take the place of a saved cluster's settings, but add to its options for sbatch. */
export function clusterFromFlags(flags: ClusterFlags): Cluster {
  if (flags.cluster === undefined) {
    throw new InputError(
      '--cluster-dir, --cluster-node, --cluster-jobs, --sbatch and --detach need a cluster. Add --cluster slurm on a login node, or --cluster ssh://HOST.',
    );
  }
  const cluster = clusterAt(flags.cluster);
  return checkedCluster({
    ...cluster,
    folder: flags.clusterDir ?? cluster.folder,
    node: flags.clusterNode ?? cluster.node,
    jobs: flags.clusterJobs ?? cluster.jobs,
    sbatch: [...cluster.sbatch, ...(flags.sbatch ?? [])],
  });
}
