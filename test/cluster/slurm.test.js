// The built program on a real Slurm. Through ssh the nodes run the system's Node, which may be older than this one.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { ProjectFile } from '../../src-main/project/project-file.ts';
import { apiClient } from '../support/api.js';
import { example, LAUNCHER, makeFolder, startHost } from '../support/program.js';
import { eventually, MAX_ARRAY_SIZE, startCluster } from './private-cluster.js';

const CRABS = [
  'fit',
  '--method',
  'response-envelope',
  '--data',
  example('crabs.csv'),
  '--x',
  'sex',
  '--y',
  'frontal_lobe..body_depth',
];
const BOOTSTRAP = [...CRABS, '--set', 'bootstrap=300'];
/** A cross-validation, and then permutations that each hold one. */
const PERMUTATIONS = [
  'fit',
  '--method',
  'pls-da',
  '--data',
  example('simulated-metabolites.csv'),
  '--x',
  'm1..m30',
  '--y',
  'status',
  '--step',
  'impute by=knn columns=m1..m30',
  '--set',
  'permutations=39',
];
const COMPARISON = {
  methods: ['simpls', 'pcr', 'spls'].map((method) => ({ method })),
  inputs: {
    x: { file: example('gasoline.csv'), columns: ['900..1000'] },
    y: { file: example('gasoline.csv'), columns: ['octane'] },
  },
};

let cluster, folder, shared;
beforeAll(async () => (cluster = await startCluster()));
afterAll(() => cluster?.end());
beforeEach(() => {
  folder = makeFolder();
  shared = folder.file(`it's "shared" 100% $HOME`);
  mkdirSync(shared);
  writeFileSync(folder.file('comparison.json'), JSON.stringify(COMPARISON));
});
afterEach(async () => {
  await cluster.cancelAll();
  folder.remove();
});

/** `said` has both outputs so far, on one line. */
function start(...words) {
  const env = { ...process.env, ...cluster.env, SUBSPACE_HOME: folder.file('.home') };
  const child = spawn(process.execPath, [LAUNCHER, ...words], { cwd: folder.path, env });
  const command = { stdout: '', said: '', child };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => (command.said += String(text).replace(/\s+/g, ' ')));
  }
  child.stdout.on('data', (text) => (command.stdout += text));
  command.ended = once(child, 'close').then(([status]) => ({ ...command, status }));
  onTestFinished(() => child.kill());
  return command;
}

const subspace = (...words) => start(...words).ended;
const on = (address, jobs) => [
  '--cluster',
  address,
  '--cluster-dir',
  shared,
  ...(jobs ? ['--cluster-jobs', String(jobs)] : []),
];

/** JSON writes each number so that it reads back with the same bits. Only the timings are left out. */
function resultOf({ status, stdout, said }) {
  expect(status, said).toBe(0);
  return JSON.parse(stdout, (key, value) => (key === 'seconds' ? undefined : value));
}

const known = new Map();
async function here(words) {
  if (!known.has(String(words))) known.set(String(words), resultOf(await subspace(...words, '--json')));
  return known.get(String(words));
}

async function detach(...words) {
  const { job } = resultOf(await subspace(...words, '--json', '--detach'));
  const file = (...names) => join(shared, `subspace-${job}`, ...names);
  const state = () => JSON.parse(readFileSync(file('state.json'), 'utf8'));
  return { id: job, file, state, finished: () => eventually('the job', () => state().finished, 400) };
}

function queue() {
  const lines = cluster.slurm('squeue', '-h', '-r', '-o', '%i %K %T %N').split('\n').filter(Boolean);
  return lines.map((line) => line.split(' ')).map(([id, index, state, node]) => ({ id, index, state, node }));
}

/**
 * The option for sbatch that has one worker stand still in the middle of its work, until `release`: that of the part with
 * this index after it has given two ranges of results, or for "step" that of the first step.
 */
function stalling(index) {
  const [stalled, released] = [folder.file('stalled'), folder.file('released')].map((path) =>
    JSON.stringify(path),
  );
  writeFileSync(
    folder.file('stall.cjs'),
    `const { existsSync, writeFileSync } = require('node:fs');
    const { SLURM_ARRAY_TASK_ID: index = 'step', SLURM_JOB_ID: id, SLURMD_NODENAME: node } = process.env;
    const { emit } = process;
    let requests = 0;
    process.emit = function (event, message, ...rest) {
      const isDue = event === 'message' && (index === 'step' || (message.type === 'tasks' && ++requests === 3));
      if (isDue && index === '${index}' && !existsSync(${stalled})) {
        writeFileSync(${stalled}, JSON.stringify({ id, node }));
        while (!existsSync(${released})) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
      }
      return emit.call(this, event, message, ...rest);
    };`,
  );
  return `--export=ALL,NODE_OPTIONS=--require=${folder.file('stall.cjs')}`;
}

const stall = (index) => ['--sbatch', stalling(index)];
const release = () => writeFileSync(folder.file('released'), '');

/** Its id and node. The last part of an array has the array's own id, so tests stall another. */
async function stalledJob() {
  const path = folder.file('stalled');
  return JSON.parse(
    await eventually('the stalled job', () => existsSync(path) && readFileSync(path, 'utf8')),
  );
}

async function expectNothingLeft() {
  await eventually('the folder to go', () => readdirSync(shared).length === 0, 60);
  await eventually('the record to go', () => readdirSync(folder.file('.home/cluster-jobs')).length === 0, 60);
  expect(queue()).toEqual([]);
}

async function expectCollected(job, words) {
  expect(resultOf(await subspace('collect', job.id, '--wait'))).toEqual(await here(words));
  await expectNothingLeft();
}

describe.each(['slurm', 'ssh://login'])('with --cluster %s', (address) => {
  test('the check passes', async () => {
    const { status, said } = await subspace('cluster', 'check', ...on(address));
    expect([status, said]).toEqual([0, expect.stringContaining('results are equal to the bit')]);
    await expectNothingLeft();
  });

  test.each([
    ['a bootstrap', BOOTSTRAP, MAX_ARRAY_SIZE + 1, 'Bootstrapping'],
    ['a permutation test', PERMUTATIONS, 2, 'Permuting'],
    ['a comparison', ['compare', 'comparison.json'], 3, 'Comparing'],
  ])('%s equals the run here to the bit', async (_, words, jobs, stage) => {
    const command = start(...words, '--json', ...on(address, jobs));
    const parts = await eventually(`the parts of "${stage}"`, () => {
      const path = join(shared, readdirSync(shared)[0] ?? '', 'state.json');
      return (
        existsSync(path) &&
        JSON.parse(readFileSync(path)).batches.find((batch) => batch.stage === stage)?.rounds[0]
      );
    });
    expect(parts.length).toBe(jobs);
    expect(resultOf(await command.ended)).toEqual(await here(words));
    await expectNothingLeft();
  });
});

describe('faults', () => {
  test('a killed part is run again, and the finished ones are not', async () => {
    const job = await detach(...BOOTSTRAP, ...on('slurm', 3), ...stall(1));
    cluster.slurm('scancel', '--full', '--signal=KILL', (await stalledJob()).id);
    await job.finished();
    const [, again, ...more] = job.state().batches[0].rounds;
    expect(again[0][0]).toBeGreaterThanOrEqual(100);
    expect([again.at(-1)[1], more]).toEqual([200, []]);
    await expectCollected(job, BOOTSTRAP);
  });

  test('a part that reaches its time limit saves what it has, and the rest is run again', async () => {
    const job = await detach(...BOOTSTRAP, ...on('slurm', 3), ...stall(0));
    const { id } = await stalledJob();
    cluster.slurm('scontrol', 'update', `JobId=${id}`, 'TimeLimit=1');
    await job.finished();
    expect(readFileSync(job.file('logs', 'part-0-0-0-0'), 'utf8')).toContain('DUE TO TIME LIMIT');
    const again = job.state().batches[0].rounds[1];
    expect([again[0][0] > 0, again.at(-1)[1]]).toEqual([true, 100]);
    await expectCollected(job, BOOTSTRAP);
  });

  test.each([
    ['Slurm requeues them', [], 1],
    ['it may not requeue', ['--sbatch', '--no-requeue'], 2],
  ])('the parts of a downed node are run again when %s', async (_, options, rounds) => {
    const job = await detach(...BOOTSTRAP, ...on('ssh://login', 3), ...stall(0), ...options);
    const { node } = await stalledJob();
    cluster.slurm('scontrol', 'update', `NodeName=${node}`, 'State=DOWN', 'Reason=test');
    onTestFinished(() => cluster.slurm('scontrol', 'update', `NodeName=${node}`, 'State=RESUME'));
    await eventually(
      'the job',
      () => {
        // Slurm would let a requeued job wait for two minutes.
        const waiting = queue().filter(({ index, state }) => index !== 'N/A' && state === 'PENDING');
        for (const { id } of waiting) cluster.slurm('scontrol', 'update', `JobId=${id}`, 'StartTime=now');
        return job.state().finished;
      },
      400,
    );
    expect(readFileSync(job.file('logs', 'part-0-0-0-0'), 'utf8')).toMatch(/CANCELLED/);
    expect(job.state().batches[0].rounds.length).toBe(rounds);
    await expectCollected(job, BOOTSTRAP);
  });

  test('a killed step is taken over by the next', async () => {
    const job = await detach(...BOOTSTRAP, ...on('slurm', 2), ...stall('step'));
    const step = await stalledJob();
    cluster.slurm('scancel', '--full', '--signal=KILL', step.id);
    await job.finished();
    expect(cluster.slurm('squeue', '-h', '-t', 'all', '-j', step.id, '-o', '%T')).toMatch(/FAILED|CANCELLED/);
    await expectCollected(job, BOOTSTRAP);
  });

  test('a job that was cancelled in Slurm goes on from what its parts had saved', async () => {
    const job = await detach(...BOOTSTRAP, ...on('slurm', 1), ...stall(0));
    await stalledJob();
    cluster.slurm('scancel', `--name=subspace-${job.id}`);
    await eventually('an empty queue', () => queue().length === 0);
    const saved = Number(
      readdirSync(job.file('batch-0'))
        .find((name) => name.startsWith('0-'))
        .slice(2),
    );
    expect(await subspace('collect')).toMatchObject({
      status: 1,
      said: expect.stringContaining('Slurm no longer has any job'),
    });
    expect((await subspace('collect', job.id, '--retry', '--cluster-jobs', '2')).status).toBe(0);
    await job.finished();
    expect(job.state().batches[0].rounds[1].map(([start]) => start)).toEqual([
      saved,
      Math.floor((saved + 300) / 2),
    ]);
    await expectCollected(job, BOOTSTRAP);
  });

  test('a refused job says why, and leaves nothing', async () => {
    const { status, said } = await subspace(
      ...BOOTSTRAP,
      ...on('ssh://login', 2),
      '--sbatch',
      '--partition=none',
    );
    expect([status, said]).toEqual([1, expect.stringMatching(/Slurm refused the job \(invalid partition/)]);
    await expectNothingLeft();
  });

  test('a job that would wait for ever says so, and runs with other options', async () => {
    const { status, said } = await subspace(
      ...BOOTSTRAP,
      '--json',
      ...on('slurm', 2),
      '--sbatch',
      '--time=600',
    );
    expect([status, said]).toEqual([
      1,
      expect.stringMatching(/Slurm will not start the job \(Partition\w+\), because [^.]*time/),
    ]);
    const [, id] = /collect (\w+) --retry/.exec(said);
    expect(resultOf(await subspace('collect', id, '--retry', '--sbatch', '--time=5', '--wait'))).toEqual(
      await here(BOOTSTRAP),
    );
    await expectNothingLeft();
  });

  test('a waiting command outlasts a lost connection and a lost controller', async () => {
    const command = start(...BOOTSTRAP, '--json', ...on('ssh://login', 1), ...stall(0));
    await stalledJob();
    await cluster.stop('controller');
    await eventually('word of it', () =>
      command.said.includes("Slurm's controller cannot be reached"),
    ).finally(() => cluster.start('controller'));
    await cluster.stop('sshd');
    await eventually('word of it', () => command.said.includes('cannot reach login')).finally(() =>
      cluster.start('sshd'),
    );
    release();
    expect(resultOf(await command.ended)).toEqual(await here(BOOTSTRAP));
    await expectNothingLeft();
  });

  test.each([
    [['--cluster', 'ssh://stranger'], 'Subspace asks for no password'],
    [['--cluster', 'ssh://unknown-key'], 'to see its host key'],
    [['--cluster', 'ssh://login', '--cluster-node', '/no/node'], 'no command "/no/node" on login'],
    [['--cluster', 'ssh://login', '--cluster-dir', '/proc/none'], 'No folder can be made in /proc/none'],
  ])('the check explains %s', async (flags, sentence) => {
    expect(await subspace('cluster', 'check', ...flags)).toMatchObject({
      status: 1,
      said: expect.stringContaining(sentence),
    });
    expect(readdirSync(cluster.remoteHome).filter((name) => name.startsWith('subspace'))).toEqual([]);
  });
});

describe('without the computer that sent it', () => {
  test('a detached job of several batches runs to its end, and is collected into its project', async () => {
    const job = await detach(
      ...PERMUTATIONS,
      ...on('ssh://login', 2),
      '--project',
      'a.subspace',
      '--report',
      'a.pdf',
      ...stall(0),
    );
    await cluster.stop('sshd');
    try {
      expect(statSync(job.file()).mode & 0o777).toBe(0o700);
      await stalledJob();
      await cluster.stop('controller');
      cluster.start('controller');
      release();
      await job.finished();
      expect(await subspace('collect')).toMatchObject({
        status: 1,
        said: expect.stringContaining('This does not end the job'),
      });
    } finally {
      cluster.start('sshd');
    }
    expect(job.state().batches.length).toBeGreaterThan(1);
    await expectCollected(job, [...PERMUTATIONS, '--project', 'here.subspace']);
    expect((await subspace('verify', 'a.subspace')).said).toContain('1 of 1 stored result came out the same');
    expect(existsSync(folder.file('a.pdf'))).toBe(true);
  });

  test('a long batch is sent unasked, outlives its command, and is cancelled there', async () => {
    const command = start(
      ...PERMUTATIONS,
      '--set',
      'permutations=100000',
      '--workers',
      '1',
      ...on('ssh://login'),
    );
    await eventually('the job', () => command.said.includes('To cancel it'));
    command.child.kill('SIGINT');
    expect((await command.ended).said).toMatch(/“Permuting” alone, with 100,000 tasks, would take about/);
    await eventually('its array', () => queue().some(({ index }) => index === '1'));
    expect((await subspace('collect', /collect (\w+)/.exec(command.said)[1], '--cancel')).said).toContain(
      'cancelled and removed',
    );
    await expectNothingLeft();
  });

  test('the application picks its job up after a restart, and cancels one there', async () => {
    const path = folder.file('a.subspace');
    const expected = resultOf(await subspace(...BOOTSTRAP, '--json', '--project', path));
    async function open() {
      const host = await startHost(folder, undefined, cluster.env);
      onTestFinished(() => host.stop());
      const api = apiClient(host.address);
      const handle = await api.open(path);
      const send = () => api.post(`projects/${handle}/analyses/1/send?key=1`, { cluster: 'Campus' });
      return { host, api, handle, send };
    }

    const first = await open();
    const body = JSON.stringify([
      { name: 'Campus', address: 'ssh://login', folder: shared, jobs: 3, sbatch: [stalling(0)] },
    ]);
    await first.api.request('clusters', {
      method: 'PUT',
      body,
      headers: { 'Content-Type': 'application/json' },
    });
    const before = (await first.api.state(first.handle)).analyses[0].fitted.finished;
    await first.send();
    await stalledJob();
    await first.host.stop('SIGKILL');

    const { api, handle, send } = await open();
    const { progress } = await api.until(handle, (event) => event.progress?.cluster.parts?.finished === 2);
    expect(progress.cluster).toMatchObject({
      name: 'Campus',
      parts: { queued: 0, running: 1, finished: 2, lost: 0 },
    });
    release();
    const [analysis] = (await api.settled(handle)).analyses;
    expect([analysis.status, analysis.fitted.finished > before]).toEqual(['idle', true]);
    await expectNothingLeft();
    const project = ProjectFile.open(path);
    const { seconds, ...stored } = project.result(1);
    project.close();
    expect(JSON.parse(JSON.stringify(stored))).toEqual(expected);
    expect(readFileSync(path, 'latin1')).not.toMatch(/Campus|ssh:|100% /);

    for (const name of ['stalled', 'released']) rmSync(folder.file(name));
    await send();
    await stalledJob();
    await api.post(`projects/${handle}/analyses/1/cancel`);
    await expectNothingLeft();
    expect((await api.state(handle)).analyses[0].fitted).toEqual(analysis.fitted);
  });
});
