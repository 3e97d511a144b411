// Tries all that a job needs, with a trial job that has no data, and says what is missing.
import { setTimeout as delay } from 'node:timers/promises';
import type { Cluster, Finding } from '../../src-shared/cluster.ts';
import { formatCount, formatDuration } from '../../src-shared/wording.ts';
import { VERSION } from '../installation.ts';
import { Cancelled } from '../jobs/pool.ts';
import type { JobControls, JobRunner } from '../jobs/runner.ts';
import { arithmeticOf, roundingNotice } from './arithmetic.ts';
import { ClusterJob, newJobId, pollDelay } from './cluster-job.ts';
import { ClusterError } from './link.ts';
import type { Records } from './records.ts';
import { Lacking, RemoteFolder } from './remote-folder.ts';

const PATIENCE_SECONDS = 120;

const ok = (text: string): Finding => ({ verdict: 'ok', text });
const note = (text: string): Finding => ({ verdict: 'note', text });
const fault = (text: string): Finding => ({ verdict: 'fault', text });

async function* awaitTrial(
  remote: RemoteFolder,
  place: string,
  here: string,
  signal?: AbortSignal,
): AsyncGenerator<Finding> {
  const started = performance.now();
  for (let waited = 0; waited < PATIENCE_SECONDS; waited = (performance.now() - started) / 1000) {
    await delay(1000 * pollDelay(waited, 0), undefined, { signal }).catch(() =>
      Promise.reject(new Cancelled()),
    );
    const status = await remote.status(signal);
    if ('failed' in status) return yield fault(`The trial job failed on its node: ${status.failed.message}`);
    if ('finished' in status) {
      const { node, arithmetics } = status.finished;
      yield ok(`A trial job ran under Node ${node}. Its node shares the folder, and can submit jobs.`);
      const notice = roundingNotice(place, here, arithmetics);
      return yield notice
        ? note(notice)
        : ok('That node rounds as this computer does, so results are equal to the bit.');
    }
    const { stopped, trouble } = status.progress;
    if (stopped && trouble) return yield fault(trouble);
  }
  yield note(
    `The trial job had not run after ${formatDuration(PATIENCE_SECONDS)}, so the nodes have not been tried. Check again when the queue is shorter, or name a quicker partition.`,
  );
}

export async function* checkCluster(
  records: Records,
  jobs: JobRunner,
  cluster: Cluster,
  { signal, onProgress }: JobControls = {},
): AsyncGenerator<Finding> {
  const [id, arithmetic] = [newJobId(), await arithmeticOf(jobs)];
  const record = { id, version: VERSION, sent: new Date().toISOString(), cluster, arithmetic };
  const remote = new RemoteFolder(cluster, id);
  let mayHaveArrived = true;
  // The claim keeps another Subspace from tidying the trial away while it runs.
  records.write(record);
  records.claim(id);
  try {
    onProgress?.({ stage: `Connecting to ${cluster.name}`, fraction: 0 });
    const { node, slurm, folder, arrayLimit } = await remote
      .send(undefined, signal)
      .catch((error: unknown) => {
        mayHaveArrived = !(error instanceof ClusterError) || error.dropped;
        throw error;
      });
    yield ok(
      `The login node has Node ${node} and Slurm ${slurm}, which allows arrays of ${formatCount(arrayLimit)}.`,
    );
    yield ok(`A private folder can be made in ${folder}.`);
    onProgress?.({ stage: 'Waiting for a trial job to run', fraction: 0 });
    yield* awaitTrial(remote, cluster.name, arithmetic, signal);
  } catch (error) {
    if (!(error instanceof ClusterError)) throw error;
    yield* (error instanceof Lacking ? error.sentences : [error.message]).map(fault);
  } finally {
    if (mayHaveArrived) await new ClusterJob(records, record).dismiss();
    else records.remove(id);
  }
}
