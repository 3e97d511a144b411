// A worker process of the built program that reports what each fit cost it.
import { type ChildProcess, fork } from 'node:child_process';
import { on } from 'node:events';
import { WORKER_ENTRY } from '../src-main/installation.ts';
import { V8_FLAGS, WORKER_ENVIRONMENT } from '../src-main/jobs/v8-flags.ts';
import { type FitOutcome, type FromWorker, VIEWS_STAGE } from '../src-shared/jobs.ts';

// Adds the process's usage to each message, but to those of progress only at a stage's end.
// Linux counts the parent's memory in a child's maxRSS, so there the peak is read from /proc.
const METER = `import { existsSync, readFileSync } from 'node:fs';
  const status = '/proc/self/status';
  function usage() {
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    const peak = existsSync(status) ? /VmHWM:\\s*(\\d+)/.exec(readFileSync(status, 'utf8'))[1] : maxRSS;
    return { cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, bytes: 1024 * peak };
  }
  const send = process.send?.bind(process);
  if (send) process.send = (message) => send(message.fraction < 1 ? message : { ...message, usage: usage() });`;

export interface Usage {
  /** Of all threads, in the program and in the kernel. */
  readonly cpuSeconds: number;
  /** The peak of resident memory. */
  readonly bytes: number;
}

type Reply = FromWorker & { usage: Usage };

export class MeteredWorker {
  readonly #child: ChildProcess = fork(WORKER_ENTRY, {
    serialization: 'advanced',
    env: { ...process.env, ...WORKER_ENVIRONMENT },
    execArgv: [...V8_FLAGS, '--import', `data:text/javascript,${encodeURIComponent(METER)}`],
  });
  readonly #messages = on(this.#child, 'message', { close: ['exit'] });
  readonly #idle = this.#next('ready');
  #last = this.#idle;

  async #next(type: Reply['type']): Promise<Reply> {
    for (;;) {
      const { done, value } = await this.#messages.next();
      if (done) throw new Error('The worker ended before it answered.');
      const reply: Reply = value[0];
      if (reply.type === 'failed') throw new Error(reply.stack ?? reply.message);
      if (reply.type === type) return reply;
    }
  }

  /** The CPU time of this fit, reading its files included, and the worker's peak so far above its idle memory. */
  async fit(spec: object, views = false): Promise<Usage & FitOutcome> {
    const [idle, before] = [await this.#idle, await this.#last];
    this.#child.send({ type: 'job', id: 1, job: { kind: 'fit', input: { spec, views } } });
    const { usage, output } = (await (this.#last = this.#next('done'))) as Reply & { output: FitOutcome };
    return {
      ...output,
      cpuSeconds: usage.cpuSeconds - before.usage.cpuSeconds,
      bytes: usage.bytes - idle.usage.bytes,
    };
  }

  /** The peaks above idle, before the views are made and once the outcome has been written to `spill` as in the application. */
  async peaks(spec: object, spill: string): Promise<number[]> {
    const idle = await this.#idle;
    this.#child.send({ type: 'job', id: 1, spill, job: { kind: 'fit', input: { spec, views: true } } });
    let fitted = idle;
    while (fitted.type !== 'progress' || fitted.stage !== VIEWS_STAGE) fitted = await this.#next('progress');
    return [fitted, await this.#next('done')].map(({ usage }) => usage.bytes - idle.usage.bytes);
  }

  close(): void {
    this.#child.kill();
  }
}
