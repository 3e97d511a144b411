// Linux only, since the tests find a host's workers through /proc.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { acceptedFlags, V8_FLAGS } from '../../src-main/jobs/v8-flags.ts';
import { apiClient } from '../support/api.js';
import { CAN_LIST_PROCESSES, childrenOf, isAlive } from '../support/processes.js';
import { makeFolder, startHost } from '../support/program.js';

const PATIENCE = { timeout: 60_000 };

test('a flag that this V8 does not know is dropped, and the others are kept', () => {
  expect(acceptedFlags(['--no-such-flag', ...V8_FLAGS])).toEqual(V8_FLAGS);
});

describe.runIf(CAN_LIST_PROCESSES)('worker processes', () => {
  let folder;
  let host;

  afterEach(async () => {
    await host.stop();
    folder.remove();
  });

  /** Resolves while the crab example is running with the given options. */
  async function startLongRun(options, stage) {
    folder = makeFolder();
    host = await startHost(folder);
    const api = apiClient(host.address);
    const { handle } = await api.post('projects/example', { id: 'crabs' });
    const analysis = `projects/${handle}/analyses/1`;
    const { spec } = (await api.state(handle)).analyses[0];
    await api.patch(analysis, { spec: { ...spec, options } });
    await api.post(`${analysis}/run`);
    await api.until(handle, ({ progress }) => progress?.stage === stage);
    return { api, handle, analysis, spec };
  }

  test('cancelling kills the job at once, and the pool carries on', async () => {
    const { api, handle, analysis, spec } = await startLongRun({ bootstrap: 1e6 }, 'Bootstrapping');
    const workers = childrenOf(host.pid);
    await api.post(`${analysis}/cancel`);
    await vi.waitFor(() => expect(workers.every(isAlive)).toBe(false), PATIENCE);
    await api.patch(analysis, { spec: { ...spec, options: { u: 3 } } });
    await api.post(`${analysis}/run`);
    await api.until(handle, ({ state }) => state?.analyses[0].fitted?.spec.options.u === 3);
  });

  test('a worker that dies fails its own job with a message', async () => {
    const { api, handle } = await startLongRun({ bootstrap: 1e6 }, 'Bootstrapping');
    for (const worker of childrenOf(host.pid)) process.kill(worker, 'SIGKILL');
    const { state } = await api.until(handle, (event) => event.state?.analyses[0].status === 'failed');
    expect(state.analyses[0].error).toContain('stopped (SIGKILL)');
  });

  test('a worker in the middle of a computation ends with its host', async () => {
    await startLongRun({ u: 2, starts: 1e5 }, 'Searching for the best maximum');
    const workers = childrenOf(host.pid);
    expect(workers.length).toBeGreaterThan(0);
    await host.stop('SIGKILL');
    await vi.waitFor(() => expect(workers.filter(isAlive)).toEqual([]), { timeout: 5000 });
  });
});
