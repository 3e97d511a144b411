// `fit` and `compare` on a cluster, and `subspace cluster check`.
import { type Cluster, copyNotice, describeEstimate } from '../../../src-shared/cluster.ts';
import type { JobTypes } from '../../../src-shared/jobs.ts';
import { checkCluster } from '../../cluster/check.ts';
import { ClusterJob } from '../../cluster/cluster-job.ts';
import { tryHere } from '../../cluster/estimate.ts';
import { type Delivery, Records } from '../../cluster/records.ts';
import { defaultHome } from '../../home.ts';
import { JobRunner } from '../../jobs/runner.ts';
import { wrap } from '../../report/text.ts';
import { type ClusterFlags, clusterFromFlags } from './cluster-flags.ts';
import { collectJob } from './collect.ts';
import { deliver } from './delivery.ts';
import type { ProgressBar } from './progress-bar.ts';
import { onTermination } from './signals.ts';

export async function fitOnCluster(
  jobs: JobRunner,
  order: { cluster: Cluster; fit: JobTypes['fit']['input']; delivery: Delivery },
  bar: ProgressBar,
  detach = false,
): Promise<void> {
  const { cluster, fit, delivery } = order;
  const controls = { onProgress: bar.update };
  function tell(text: string): void {
    bar.clear();
    console.error(wrap(text));
  }

  if (!detach && cluster.jobs === undefined) {
    const tried = await tryHere(jobs, fit, controls);
    if ('outcome' in tried) {
      tell(
        'No stage was long enough to gain from a cluster, so the analysis ran here. With --cluster-jobs it is sent all the same.',
      );
      return deliver(tried.outcome, delivery);
    }
    tell(describeEstimate(tried));
  }
  tell(copyNotice(cluster.name));
  const job = await ClusterJob.send(new Records(defaultHome()), jobs, order, controls);
  const { id } = job.record;
  tell(
    `The job ${id} is on ${cluster.name}, and goes on there if this ${detach ? 'computer is shut' : 'command is ended'}.`,
  );
  tell(`To see how it stands or to fetch its result: subspace collect ${id}`);
  tell(`To cancel it: subspace collect ${id} --cancel`);
  if (detach) console.log(delivery.json ? JSON.stringify({ job: id }) : id);
  else await collectJob(job, jobs, { wait: true, tell: console.error });
}

const MARKS = { ok: 'ok     ', note: 'note   ', fault: 'FAULT  ' };

export async function check(flags: ClusterFlags): Promise<void> {
  const cluster = clusterFromFlags(flags);
  const jobs = new JobRunner(1);
  onTermination(() => jobs.close());
  try {
    for await (const { verdict, text } of checkCluster(new Records(defaultHome()), jobs, cluster)) {
      console.log(MARKS[verdict] + wrap(text, MARKS[verdict].length));
      if (verdict === 'fault') process.exitCode = 1;
    }
  } finally {
    jobs.close();
  }
}
