// A worker process: runs one job at a time, or tasks of another worker's job. The host cancels by killing it.
import type { FromWorker, Job, Request, ToWorker } from '../src-shared/jobs.ts';
import type { PlotView } from '../src-shared/views.ts';
import { fromPayload, spilled, toPayload } from './data/payload.ts';
import { dawnLink } from './jobs/dawn.ts';
import { executeJob, loadTasksOf } from './jobs/execute.ts';
import { describeFailure } from './jobs/failure.ts';
import { type Batch, executeTask, type Executor } from './resample/run.ts';
import { onAllocations } from './runtime/collection.ts';
import { allowThreads } from './runtime/threads.ts';
import { beginRequest, lookForHost } from './watchdog.ts';

const PROGRESS_INTERVAL_MS = 80;
const CURVE_INTERVAL_MS = 250;

let batch: Batch | undefined;
let deliverResults: ((results: unknown[]) => void) | undefined;
let deliverGpuReply: ((reply: Uint8Array | Error) => void) | undefined;
let stopRequested = false;
let lastCurveAt = 0;
let lastProgress = { stage: '', at: 0 };

function send(message: FromWorker): void {
  process.send?.(message);
}

function progress(stage: string, fraction: number): void {
  const now = performance.now();
  if (stage === lastProgress.stage && now - lastProgress.at < PROGRESS_INTERVAL_MS) return;
  lastProgress = { stage, at: now };
  lookForHost();
  send({ type: 'progress', stage, fraction });
}

async function checkpoint(curve: () => PlotView): Promise<boolean> {
  if (performance.now() - lastCurveAt >= CURVE_INTERVAL_MS) {
    lastCurveAt = performance.now();
    send({ type: 'curve', curve: curve() });
  }
  // A turn of the event loop lets a request to stop come in.
  await new Promise((resume) => setImmediate(resume));
  return stopRequested;
}

async function gpuThroughHost(request: Uint8Array): Promise<Uint8Array> {
  send({ type: 'gpu-call', request });
  const reply = await new Promise<Uint8Array | Error>((resolve) => (deliverGpuReply = resolve));
  if (reply instanceof Uint8Array) return reply;
  throw reply;
}

/** The host then hands out the tasks, to this process among others. Batches take turns. */
function throughHost(scratch: string, job: Job): Executor {
  const method =
    job.kind === 'fit' ? job.input.spec.method : job.kind === 'packed-fit' ? job.input.method : undefined;
  let queue: Promise<unknown> = Promise.resolve();
  return (wanted, count, stage) => {
    const results = queue.then(() => {
      batch = wanted;
      send({ type: 'spread', stage, count, payload: toPayload({ ...wanted, method }, scratch) });
      return new Promise<unknown[]>((resolve) => (deliverResults = resolve));
    });
    queue = results;
    return results;
  };
}

async function serve(request: Request): Promise<unknown> {
  beginRequest();
  if (request.type === 'job') {
    stopRequested = false;
    const output = await executeJob(request.job, {
      progress,
      checkpoint,
      gpu: request.gpuThroughHost ? gpuThroughHost : dawnLink,
      executor: request.scratch ? throughHost(request.scratch, request.job) : undefined,
    });
    return request.spill ? spilled(output, request.spill) : output;
  }
  if (request.payload) {
    const sent = fromPayload(request.payload) as Batch & { method?: string };
    batch = sent;
    await loadTasksOf(sent.method);
  }
  if (!batch) throw new Error('Tasks arrived before their batch');
  const results: unknown[] = [];
  for (let index = request.start; index < request.end; index++) results.push(await executeTask(batch, index));
  return results;
}

process.on('message', (message: ToWorker) => {
  if ('threads' in message) allowThreads(message.threads ?? 1);
  if (message.type === 'rest') batch = undefined;
  else if (message.type === 'batch-results') deliverResults?.(message.results);
  else if (message.type === 'gpu-reply') deliverGpuReply?.(message.reply);
  else if (message.type === 'stop') stopRequested = true;
  else {
    const { id } = message;
    serve(message)
      .then((output) => send({ type: 'done', id, output }))
      .catch((error: unknown) => send({ type: 'failed', id, ...describeFailure(error) }));
  }
});
onAllocations(lookForHost);
process.on('disconnect', () => process.exit());
send({ type: 'ready' });
