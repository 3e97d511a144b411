// A job on a cluster, without one. test/cluster/ has the same on a real Slurm.
import { spawnSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { readPortable, writePortable } from '../../native-workers/data/portable.ts';
import { JobFolder } from '../../src-main/cluster/agent/folder.ts';
import { BatchOutcomes, Checkpoints } from '../../src-main/cluster/agent/outcomes.ts';
import { cutInto, gapsIn } from '../../src-main/cluster/agent/ranges.ts';
import { widthFor } from '../../src-main/cluster/agent/replay.ts';
import { readConfiguration } from '../../src-main/cluster/agent/slurm.ts';
import { statusOf } from '../../src-main/cluster/agent/status.ts';
import { runStep } from '../../src-main/cluster/agent/step.ts';
import { roundingNotice } from '../../src-main/cluster/arithmetic.ts';
import { ClusterJob, pollDelay } from '../../src-main/cluster/cluster-job.ts';
import { commandFor, runScript } from '../../src-main/cluster/link.ts';
import { Records } from '../../src-main/cluster/records.ts';
import { RemoteFolder } from '../../src-main/cluster/remote-folder.ts';
import { checkedCluster, sbatchOption } from '../../src-main/cluster/settings.ts';
import { batchScript, quote } from '../../src-main/cluster/shell.ts';
import { Host } from '../../src-main/host.ts';
import { VERSION } from '../../src-main/installation.ts';
import { longPace } from '../../src-main/jobs/pace.ts';
import { InputError } from '../../src-shared/errors.ts';
import { example, LAUNCHER, makeFolder } from '../support/program.js';
import { slurmStandIn } from '../support/slurm-stand-in.js';

const AWKWARD = `it's a "$(touch made)" \`touch made\`; 100% *`;
const onPosix = describe.skipIf(process.platform === 'win32');
const tasksIn = (ranges) =>
  ranges.flatMap(([start, end]) => Array.from({ length: end - start }, (_, k) => start + k));

let folder, slurm;
beforeEach(() => {
  folder = makeFolder();
  slurm = slurmStandIn(folder.file('slurm'));
  vi.stubEnv('PATH', slurm.env.PATH);
});
afterEach(() => {
  vi.unstubAllEnvs();
  folder.remove();
});

function jobFolder(state = {}) {
  const job = new JobFolder(folder.file('job'));
  mkdirSync(job.file('logs'), { recursive: true });
  writeFileSync(job.file('job.json'), JSON.stringify({ name: 'subspace-1', version: VERSION, sbatch: [] }));
  job.save({ node: 'node', arrayLimit: 2, unfinishedSteps: 0, batches: [], ...state });
  return job;
}

onPosix('names and options stay text', () => {
  test('any word comes through a shell as it was, also inside a quoted script', () => {
    const unit = fc.constantFrom(...`'"\\$\`!*?~#&;|<>(){}[] \t\n%-=aé`);
    const words = [AWKWARD, '', ...fc.sample(fc.string({ unit }), { seed: 1, numRuns: 200 })];
    const script = `printf '%s\\0' ${words.map(quote).join(' ')}`;
    const { stdout } = spawnSync('bash', ['-s'], {
      input: `exec sh -c ${quote(script)}\n`,
      cwd: folder.path,
    });
    expect(stdout.toString().split('\0').slice(0, -1)).toEqual(words);
  });

  test('the script for Slurm runs the agent of its folder, and nothing else', () => {
    expect(batchScript('/opt/my node', "/data/o'neil", ['part', '0', '1', '0'])).toBe(
      `#!/bin/sh\numask 077\nexec '/opt/my node' '/data/o'\\''neil/dist/cluster-agent.js' 'part' '0' '1' '0'\n`,
    );
  });

  test('ssh gets a fixed command, and no host that could pass for an option', () => {
    expect(commandFor('ssh://ada@login.example:2222').slice(-7)).toEqual([
      '-l',
      'ada',
      '-p',
      '2222',
      '--',
      'login.example',
      'bash -ls',
    ]);
    for (const address of [
      'ssh://-oProxyCommand=x',
      'ssh://-l@a',
      'ssh://a b',
      'ssh://a;b',
      'ssh://a/b',
      'ssh://',
      'a',
    ]) {
      expect(() => commandFor(address)).toThrow('Give ssh://HOST');
    }
  });

  test('an option for sbatch is written one way, or refused', () => {
    for (const given of ['--time=10', '--time 10', 'time=10', '-t 10', '-t10']) {
      expect(sbatchOption(given)).toBe('--time=10');
    }
    expect(sbatchOption('--exclusive')).toBe('--exclusive');
    expect(sbatchOption(`--comment=${AWKWARD}`)).toBe(`--comment=${AWKWARD}`);
    for (const given of ['--array=1-9', '--arr=1', '--wrap=ls', '--job-name x', '--cluster=other']) {
      expect(() => sbatchOption(given)).toThrow('cannot be used');
    }
    for (const given of ['', '-N 2', '--time=1 --mem=2G', '--time=1\n--wrap=ls']) {
      expect(() => sbatchOption(given)).toThrow('is not one option');
    }
  });

  test('a folder under "~" starts from the home folder there', () => {
    const folderOf = (given) =>
      checkedCluster({ name: 'a', address: 'ssh://a', folder: given, sbatch: [] }).folder;
    expect(['~/jobs', '~', '/scratch/~'].map(folderOf)).toEqual(['./jobs', './', '/scratch/~']);
    expect(() => folderOf('C:\\jobs')).toThrow('backslash');
  });
});

describe('planning', () => {
  test('the parts hold each missing task once, and are as many as were asked for', () => {
    const range = fc.tuple(fc.nat(60), fc.nat(15)).map(([start, length]) => [start, start + length]);
    const property = fc.property(
      fc.array(range, { maxLength: 5 }),
      fc.integer({ min: 1, max: 80 }),
      (done, wanted) => {
        const missing = tasksIn([[0, 60]]).filter((task) => !tasksIn(done).includes(task));
        const gaps = gapsIn([0, 60], done);
        const parts = cutInto(gaps, wanted);
        expect(tasksIn(parts)).toEqual(missing);
        expect(parts.every(([start, end]) => end > start)).toBe(true);
        expect(parts.length).toBe(Math.max(Math.min(wanted, missing.length), gaps.length));
      },
    );
    fc.assert(property, { seed: 1 });
    expect(cutInto([[0, 10]], 3)).toEqual([
      [0, 3],
      [3, 6],
      [6, 10],
    ]);
  });

  test('a batch is long by its pace after warming up, or by a bound where few tasks have finished', () => {
    const batch = { stage: 'Bootstrapping', count: 1000 };
    const history = [
      [2, 2],
      [4, 22],
    ];
    expect(longPace(batch, history, 4, 2)).toEqual({ ...batch, seconds: 4 + 978 / 10, atLeast: false });
    expect(longPace(batch, [], 4, 2)).toEqual({ ...batch, seconds: 2000, atLeast: true });
    expect(longPace(batch, [], 1, 2)).toBeUndefined();
    expect(longPace({ ...batch, count: 300 }, history, 4, 2)).toBeUndefined();
    // Every task is running already.
    expect(longPace({ ...batch, count: 2 }, [], 1000, 2)).toBeUndefined();
    expect([100, 1e6].map((seconds) => widthFor({ seconds, atLeast: false }))).toEqual([4, 100]);
  });

  test('the lower of the two limits on an array counts', () => {
    const config = 'MaxArraySize            = 1001\nSchedulerParameters = bf_continue,max_array_tasks=300\n';
    expect(readConfiguration(config).arrayLimit).toBe(300);
    expect(() => readConfiguration('MaxArraySize = 0')).toThrow('allows no job arrays');
  });

  test('a job of an hour is polled fewer than 90 times, and less often after failures', () => {
    let looks = 0;
    for (let seconds = 0; seconds < 3600; seconds += pollDelay(seconds, 0)) looks++;
    expect(looks).toBeLessThan(90);
    expect([0, 1, 20].map((failures) => pollDelay(0, failures))).toEqual([2, 4, 300]);
  });

  test('data travels with its bits, its gaps and its shared parts', () => {
    const values = Float64Array.of(9, -0, NaN, 5e-324).subarray(1);
    const dataset = {
      values,
      none: new Int32Array(0),
      absent: undefined,
      plain: [-0, NaN, -Infinity, null, 'é'],
    };
    writePortable(folder.file('input'), { x: dataset, y: dataset, model: Buffer.from('ab') });
    const { x, y, model } = readPortable(folder.file('input'));
    expect(x).toStrictEqual(dataset);
    expect(x).toBe(y);
    expect([...model]).toEqual([97, 98]);
  });

  test('one node that rounds otherwise is enough for the notice', () => {
    expect(roundingNotice('A', 'x', ['x'])).toBeUndefined();
    expect(roundingNotice('A', 'x', ['x', 'y'])).toContain('last digits');
  });
});

onPosix('gathering', () => {
  const batchOf = (count, more) => ({
    stage: 'Permuting',
    count,
    width: 2,
    rounds: [],
    attempts: 0,
    complete: false,
    ...more,
  });

  test('takes only the outcomes that are whole and its own', () => {
    const job = jobFolder();
    const outcomes = new BatchOutcomes(job, 0);
    for (const start of [0, 2, 4, 6, 8]) outcomes.write(start, [start, start + 1], 'x');
    new BatchOutcomes(job, 1).write(10, [10, 11], 'x');
    const edit = (name, change) =>
      writeFileSync(job.file('batch-0', name), change(readFileSync(job.file('batch-0', name))));
    edit('2-4', (bytes) => bytes.with(-3, bytes.at(-3) ^ 2));
    edit('4-6', (bytes) => bytes.subarray(0, -1));
    edit('8-10', (bytes) => Buffer.from(bytes.toString('latin1').replace(VERSION, '0.0.1'), 'latin1'));
    copyFileSync(job.file('batch-1', '10-12'), job.file('batch-0', '10-12'));
    copyFileSync(job.file('batch-0', '0-2'), job.file('batch-0', '12-14'));

    const { results, missing } = outcomes.gather(14);
    expect(missing).toEqual([
      [2, 6],
      [8, 14],
    ]);
    expect(Object.values(results)).toEqual([0, 1, 6, 7]);
    expect(readdirSync(job.file('batch-0'))).toEqual(['0-2', '6-8']);
  });

  test('a part saves what has no gap before it, in one file', () => {
    const outcomes = new BatchOutcomes(jobFolder(), 0);
    const checkpoints = new Checkpoints(outcomes, 5, 'x');
    const savedAfter = (start, results) => {
      checkpoints.add(start, results);
      checkpoints.save();
      return outcomes.ranges();
    };
    expect(savedAfter(8, ['d'])).toEqual([]);
    expect(savedAfter(5, [undefined, null])).toEqual([[5, 7]]);
    expect(savedAfter(7, ['c'])).toEqual([[5, 9]]);
    expect(outcomes.gather(9).results.slice(5)).toEqual([undefined, null, 'c', 'd']);
  });

  test('only missing tasks are submitted again, and only three more times', async () => {
    const job = jobFolder({ batches: [batchOf(10)] });
    new BatchOutcomes(job, 0).write(0, [0, 1, 2, 3], 'x');
    writeFileSync(
      job.file('logs', 'part-0-3-0-1'),
      'slurmstepd: error: Detected 1 oom-kill event(s)\nKilled\n',
    );
    for (let round = 0; round < 4; round++) {
      await runStep(job);
      expect(job.state().batches[0].rounds[round]).toEqual([
        [4, 7],
        [7, 10],
      ]);
      slurm.parts().forEach(slurm.drop);
      expect(statusOf(job).progress).toEqual({
        stage: 'Permuting',
        fraction: 0.4,
        parts: { queued: 0, running: 0, finished: 0, lost: 2 },
      });
    }
    await runStep(job);
    expect(slurm.queue()).toEqual([]);
    expect(statusOf(job).progress).toMatchObject({
      stopped: true,
      trouble:
        'After 4 attempts, the stage “Permuting” still lacks 6 of its 10 tasks. Memory ran out. Ask for more with the sbatch option --mem.',
    });
  });

  test('a step that starts while parts still run submits none', async () => {
    const job = jobFolder({ batches: [batchOf(10)] });
    await runStep(job);
    const before = slurm.queue();
    await runStep(job);
    expect(before.length).toBe(3);
    expect(slurm.queue()).toEqual(before);
  });

  test("a task's own error ends the job, and is not tried again", async () => {
    const job = jobFolder({ batches: [batchOf(10)] });
    new BatchOutcomes(job, 0).fail({ message: 'Too few rows.', expected: true });
    await runStep(job);
    expect(statusOf(job)).toEqual({ failed: { message: 'Too few rows.', expected: true } });
    expect(slurm.queue()).toEqual([]);
  });

  test('a step that keeps being killed stops the job', async () => {
    const job = jobFolder({ unfinishedSteps: 4 });
    writeFileSync(job.file('logs', 'step'), '*** JOB 9 ON n1 CANCELLED AT 10:00 DUE TO TIME LIMIT ***\n');
    await runStep(job);
    expect(statusOf(job).progress.trouble).toMatch(/ended early 4 times.*option --time/);
  });

  test.each([
    ['Priority', undefined, undefined],
    ['QOSMaxJobsPerUserLimit', undefined, undefined],
    ['QOSMaxCpuPerUserLimit', undefined, undefined],
    ['JobHeldAdmin', undefined, /held/],
    ['PartitionTimeLimit', true, /Lower the sbatch option --time/],
    ['QOSMaxCpuPerJobLimit', true, /cannot give/],
  ])('a job that is pending for %s', async (reason, stopped, trouble) => {
    const job = jobFolder({ batches: [batchOf(10)] });
    await runStep(job);
    slurm.mark(slurm.parts()[0], 'PENDING', reason);
    const { progress } = statusOf(job);
    expect([progress.stopped, progress.trouble]).toEqual([
      stopped,
      trouble && expect.stringMatching(trouble),
    ]);
  });
});

onPosix('the way to the cluster', () => {
  const cluster = { name: 'Big', address: 'ssh://big', sbatch: [] };

  test('a check names all that the login node lacks', async () => {
    writeFileSync(join(slurm.home, 'file'), '');
    const remote = new RemoteFolder({ ...cluster, node: 'no-such-node', folder: 'file/jobs' }, '00000000');
    await expect(remote.send()).rejects.toThrow(
      /no command "no-such-node" on Big.*No folder can be made in file\/jobs/,
    );
    await expect(new RemoteFolder({ ...cluster, node: 'false' }, '00000000').send()).rejects.toThrow(
      'too old',
    );
    expect(readdirSync(slurm.home)).toEqual(['file']);
  });

  test('a refused job leaves nothing behind', async () => {
    slurm.fault('sbatch', 'sbatch: error: invalid partition specified: x');
    await expect(new RemoteFolder(cluster, '00000000').send()).rejects.toThrow(
      'Slurm refused the job (invalid partition specified: x). Change the options for sbatch.',
    );
    expect(readdirSync(slurm.home)).toEqual([]);
  });

  test('a connection that drops is told from one that was never made', async () => {
    const exchange = { onOutput() {} };
    await expect(runScript(cluster, 'exit 255', exchange)).rejects.toMatchObject({
      dropped: true,
      message: 'The connection to Big was lost.',
    });
    slurm.fault('ssh', 'big: Permission denied (publickey).');
    await expect(runScript(cluster, ':', exchange)).rejects.toMatchObject({
      dropped: false,
      message: expect.stringContaining('use a key'),
    });
  });

  test('a job is given up when its folder has gone, but not while the whole disk is away', async () => {
    const records = new Records(folder.path);
    const delivery = { name: 'A', method: 'ols', data: [] };
    const record = {
      id: '0123abcd',
      version: VERSION,
      sent: new Date().toISOString(),
      arithmetic: '',
      delivery,
    };
    records.write({ ...record, cluster: { ...cluster, folder: 'scratch' } });
    const job = new ClusterJob(records, records.all()[0]);
    expect(await job.look()).toMatchObject({
      unreachable: true,
      progress: { trouble: 'On Big, scratch cannot be found at present.' },
    });
    mkdirSync(join(slurm.home, 'scratch'));
    expect((await job.look()).gone).toContain('is no longer in scratch');
  });

  test("another version's job is refused, and a cancellation waits for the cluster", async () => {
    const records = new Records(folder.path);
    const delivery = { name: 'A', method: 'ols', data: [] };
    const record = {
      id: '0123abcd',
      version: '0.0.1',
      sent: new Date().toISOString(),
      cluster,
      arithmetic: '',
      delivery,
    };
    records.write(record);
    const job = new ClusterJob(records, record);
    await expect(job.look()).rejects.toThrow(`sent by Subspace 0.0.1, and this is ${VERSION}`);
    slurm.fault('ssh', 'Connection timed out');
    expect(await job.dismiss()).toContain('Connection timed out');
    expect(records.all().map(({ id, delivery }) => [id, delivery])).toEqual([['0123abcd', undefined]]);
    slurm.fault('ssh');
    expect(await job.dismiss()).toBeUndefined();
    expect(records.all()).toEqual([]);
  });
});

test('a project leaves its job running when it is closed, cancels it with the analysis, and keeps none of its words', async () => {
  const host = new Host({ home: folder.file('home'), workers: 1 });
  onTestFinished(() => host.close());
  const spec = { method: 'ols', inputs: { x: { dataset: 'd' } }, options: {}, seed: 1 };
  const remoteFit = (outcome = new Promise(() => {})) => ({
    place: 'Big',
    spec,
    outcome: () => outcome,
    dismiss: vi.fn(async () => undefined),
    redirect: vi.fn(),
  });
  const project = host.newProject();
  const [kept, deleted, failed] = ['a', 'b', 'c'].map((name) => project.file.addAnalysis(name, spec));
  const [going, cancelled] = [remoteFit(), remoteFit()];
  project.run(kept, going);
  project.run(deleted, cancelled);
  project.run(failed, remoteFit(Promise.reject(new InputError('Gone from login.example.'))));
  await vi.waitFor(() => expect(project.state().analyses[2].error).toBe('Gone from login.example.'));
  expect(project.file.analysis(failed).error).toBe(
    'The last run, on a cluster, failed. Run it again to see why.',
  );
  expect(() => project.run(kept)).toThrow('is running on Big');
  expect(() => project.removeDataset('d')).toThrow('Cancel that run first');

  await project.removeAnalysis(deleted);
  await host.saveAs(project, folder.file('moved.subspace'));
  host.closeProject(project);
  expect(going.redirect.mock.lastCall[0]).toMatch(/moved\.subspace$/);
  expect([going, cancelled].map(({ dismiss }) => dismiss.mock.calls.length)).toEqual([0, 1]);
});

onPosix('the command line', () => {
  const FIT = [
    'fit',
    '--method',
    'ols',
    '--data',
    example('crabs.csv'),
    '--x',
    'sex',
    '--y',
    'body_depth',
    '--set',
    'bootstrap=3',
    '--workers',
    '1',
    '--json',
  ];
  const subspace = (...words) =>
    spawnSync(process.execPath, [LAUNCHER, ...words], {
      cwd: folder.path,
      encoding: 'utf8',
      env: { ...process.env, SUBSPACE_HOME: folder.file('home') },
    });
  const untimed = ({ stdout }) => ({ ...JSON.parse(stdout), seconds: 0 });

  test('a detached job survives a lost part and a lost connection, and equals the run here', () => {
    const here = subspace(...FIT, '--cluster', 'ssh://big');
    expect(here.stderr).toContain('the analysis ran here');
    expect(slurm.queue()).toEqual([]);

    const flags = [
      '--cluster',
      'ssh://big',
      '--cluster-dir',
      `-${AWKWARD}`,
      '--cluster-jobs',
      '3',
      '--sbatch',
      `--comment=${AWKWARD}`,
    ];
    const sent = subspace(...FIT, ...flags, '--detach', '--project', 'a.subspace');
    const { job } = JSON.parse(sent.stdout);
    const remote = join(slurm.home, `-${AWKWARD}`, `subspace-${job}`);
    expect(sent.stderr).toContain('will be copied');
    expect(slurm.sshWords().slice(-3)).toEqual(['--', 'big', 'bash -ls']);
    expect(statSync(remote).mode & 0o777).toBe(0o700);

    slurm.run(slurm.step());
    const [first, second, third] = slurm.parts();
    expect(slurm.optionsOf(first)).toEqual([
      ...[
        '--parsable',
        '--requeue',
        '--propagate=NONE',
        `--comment=${AWKWARD}`,
        `--job-name=subspace-${job}`,
        `--chdir=${remote}`,
      ],
      ...[`--output=${remote.replace('%', '%%')}/logs/part-0-0-0-%a`, '--open-mode=append', '--array=0-1'],
    ]);
    expect(slurm.optionsOf(third).at(-1)).toBe('--array=0-0');
    slurm.run(first);
    slurm.drop(second);
    expect(subspace('collect').stderr.replaceAll('\n', ' ')).toContain(
      'Bootstrapping, 33% saved. Parts: 1 queued, 0 running, 1 finished, 1 to repeat.',
    );
    slurm.fault('ssh', 'Network is unreachable');
    expect(subspace('collect')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('This does not end the job'),
    });
    slurm.fault('ssh');
    expect(existsSync(folder.file('a.subspace'))).toBe(false);

    slurm.runAll();
    const { rounds } = new JobFolder(remote).state().batches[0];
    expect(tasksIn(rounds[1])).toEqual([1]);
    expect(untimed(subspace('collect', 'a.subspace'))).toEqual(untimed(here));
    expect(readFileSync(folder.file('a.subspace'), 'latin1')).not.toMatch(
      new RegExp(`ssh:|touch made|${job}`),
    );
    expect(
      [remote, join(slurm.home, 'made'), folder.file(`home/cluster-jobs/${job}`)].filter(existsSync),
    ).toEqual([]);
  });

  test("a cluster's flag without a cluster is refused", () => {
    expect(subspace(...FIT, '--detach').stderr).toContain('need a cluster');
  });
});
