// A project that is mailed leaks nothing, shows no damaged number, and bears with the other programs on a computer.
import { execFile, spawnSync } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import Database from 'better-sqlite3';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { loadDataset } from '../../native-workers/data/store.ts';
import { range } from '../../native-workers/linalg/vector.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { createApp } from '../../src-main/api/app.ts';
import { explain, withoutPaths } from '../../src-main/failures.ts';
import { requireUsableName, writeWhole } from '../../src-main/files.ts';
import { binary } from '../../src-main/api/responses.ts';
import { PIECE_BYTES } from '../../src-main/jobs/pieces.ts';
import { Host } from '../../src-main/host.ts';
import { OWNER, removeAbandonedScratch } from '../../src-main/leftovers.ts';
import {
  compareDashboards,
  compareEarlierTables,
  compareResults,
} from '../../src-main/project/disagreements.ts';
import { ProjectFile } from '../../src-main/project/project-file.ts';
import { verifyAnalysis } from '../../src-main/project/verify.ts';
import { printedSvg } from '../../src-main/report/printed-svg.ts';
import { apiClient } from '../support/api.js';
import { contentsOf, makeProject, outcomeOfDamage, withFlippedBit } from '../support/damage.js';
import { example, LAUNCHER, makeFolder, ROOT } from '../support/program.js';

const POSIX = process.platform !== 'win32';
const shared = makeFolder();
let host;
let api;
let bytes;
let folder;
let path;

beforeAll(() => {
  bytes = makeProject(shared.file('study.subspace'));
  host = new Host({ home: shared.file('home'), workers: 1 });
  api = apiClient('http://localhost/', createApp(host).fetch);
});

afterAll(() => {
  host.close();
  shared.remove();
});

beforeEach(() => {
  folder = makeFolder();
  path = folder.file('study.subspace');
  writeFileSync(path, bytes);
});

afterEach(() => {
  for (const project of host.openProjects()) host.closeProject(project);
  vi.unstubAllEnvs();
  folder.remove();
});

function execute(sql, file = path) {
  const database = new Database(file);
  database.exec(sql);
  database.close();
}

const holds = (text, file = path) => readFileSync(file).includes(text);
const modeOf = (file) => (statSync(file).mode & 0o777).toString(8);
const patients = ['patient,salary', ...range(0, 12).map((i) => `SECRET-${i},${i}`)].join('\n');

describe('nothing leaks', () => {
  test('a removed dataset, a deleted analysis and an earlier note are erased', async () => {
    const handle = await api.open(path);
    const { id } = await api.importText(handle, 'patients.csv', patients);
    for (const analysis of [1, 2]) {
      await api.patch(`projects/${handle}/analyses/${analysis}`, { notes: 'SECRET note' });
    }
    expect(holds('SECRET')).toBe(true);
    await api.delete(`projects/${handle}/datasets/${id}`);
    await api.delete(`projects/${handle}/analyses/2`);
    await api.patch(`projects/${handle}/analyses/1`, { notes: '' });
    expect(holds('SECRET')).toBe(false);
  });

  test('what version 0.1.0 left behind goes at the next write, and so does a path in an error', async () => {
    copyFileSync(join(ROOT, 'test/fixtures/format-1.subspace'), path);
    execute(`PRAGMA secure_delete = OFF; UPDATE analyses SET notes = '${'SECRET '.repeat(50)}' WHERE id = 9;
      UPDATE analyses SET notes = '' WHERE id = 9; UPDATE analyses SET error = 'Cannot read /home/someone/a.csv' WHERE id = 3`);
    expect(holds('SECRET')).toBe(true);
    await api.patch(`projects/${await api.open(path)}/analyses/1`, { name: 'Renamed' });
    expect([holds('SECRET'), holds('someone')]).toEqual([false, false]);
  });

  test.each([
    ['Cannot write to /home/a b/x/study.subspace: full.', 'Cannot write to study.subspace: full.'],
    ["open 'C:\\Users\\a b\\file-1'", "open 'file-1'"],
    ['The folder /var/tmp is full.', 'The folder … is full.'],
    ['"log(1/R)" and mL/hr/m have 3/4 of 1/2.', '"log(1/R)" and mL/hr/m have 3/4 of 1/2.'],
  ])('a stored error keeps no path: %s', (message, kept) => {
    expect(withoutPaths(message, ['/var/tmp'])).toBe(kept);
  });

  test.runIf(POSIX)('Save as and exports keep permissions, and unsaved work is private', async () => {
    const untitled = host.newProject();
    expect(modeOf(dirname(untitled.file.path))).toBe('700');
    chmodSync(path, 0o600);
    await host.saveAs(untitled, path);
    await host.saveAs(untitled, folder.file('copy.subspace'));
    writeFileSync(folder.file('report.pdf'), '', { mode: 0o600 });
    writeWhole(folder.file('report.pdf'), 'new');
    expect([path, folder.file('copy.subspace'), folder.file('report.pdf')].map(modeOf)).toEqual([
      '600',
      '600',
      '600',
    ]);
  });

  test('what an ended process left behind is removed, and nothing else', () => {
    for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, folder.path);
    const ended = OWNER.replace(/\d+$/, spawnSync(process.execPath, ['-e', '0']).pid);
    const kept = [`subspace-${OWNER}-abcdef`, 'subspace-abcdef', 'subspace-notes'];
    for (const name of [...kept, `subspace-${ended}-abcdef`]) mkdirSync(folder.file(name));
    writeFileSync(`${path}.${ended}.partial`, bytes);
    removeAbandonedScratch();
    ProjectFile.open(path).close();
    expect(readdirSync(folder.path).sort()).toEqual([...kept, 'study.subspace'].sort());
  });
});

describe('damage', () => {
  test('a flipped bit in the data stops a fit and the grid, and importing the file again repairs it', async () => {
    const project = host.openProject(path);
    const [{ id }] = project.state().datasets;
    const before = project.file.result(1).values.beta;
    const cells = Buffer.from(loadDataset(path, id).columns[2].values.buffer);
    const damaged = Buffer.from(bytes);
    damaged[damaged.indexOf(cells.subarray(0, 64)) + 6] ^= 0x40;
    host.closeProject(project);
    writeFileSync(path, damaged);

    const handle = await api.open(path);
    const run = async () => (
      await api.post(`projects/${handle}/analyses/1/run`),
      (await api.settled(handle)).analyses[0]
    );
    expect((await run()).error).toMatch(/crabs\.csv is damaged\. Import the file again/);
    await expect(api.get(`projects/${handle}/datasets/${id}/columns`)).rejects.toThrow('damaged');
    await api.importText(handle, 'crabs.csv', readFileSync(example('crabs.csv')));
    expect((await run()).status).toBe('idle');
    expect(host.project(handle).file.result(1).values.beta).toEqual(before);
  });

  test('the datasets of released files pass their checks', () => {
    for (const fixture of ['format-1', 'format-1-early']) {
      copyFileSync(join(ROOT, `test/fixtures/${fixture}.subspace`), path);
      const project = ProjectFile.open(path);
      for (const { id } of project.datasets()) expect(() => project.requireIntact(id)).not.toThrow();
      project.close();
    }
  });

  test('seeded flips give no wrong number, and a file that is cut anywhere is refused', () => {
    const intact = contentsOf(path);
    const flipped = range(0, 20).map((seed) =>
      outcomeOfDamage(path, withFlippedBit(bytes, Random.fromSeed(seed)), intact),
    );
    expect(new Set(flipped)).toEqual(new Set(['whole', 'refused']));
    for (const length of [0, 4096, bytes.length - 4096, bytes.length - 1]) {
      writeFileSync(path, bytes.subarray(0, length));
      expect(() => ProjectFile.open(path)).toThrow('damaged');
    }
  });

  test('a damaged analysis costs only itself', async () => {
    execute(
      `UPDATE analyses SET spec = '{' WHERE id = 2; UPDATE results SET dashboard = replace(dashboard, '1', '7') WHERE analysis = 2`,
    );
    const handle = await api.open(path);
    expect((await api.state(handle)).analyses).toMatchObject([
      { status: 'idle' },
      { status: 'failed', error: expect.stringContaining('damaged'), spec: { method: 'simpls' } },
    ]);
    await expect(api.get(`projects/${handle}/analyses/2/outcome`)).rejects.toThrow(
      'is damaged. Run the analysis again',
    );
    expect((await api.get(`projects/${handle}/analyses/1/outcome`)).result.method).toBe('ols');
  });

  test.each(['0.1.0', undefined])(
    'verify notices a changed table without a checksum, in a result of version %s',
    async (version) => {
      execute(
        `UPDATE results SET versions = json_remove(${version ? `json_set(versions, '$.subspace', '${version}')` : 'versions'}, '$.sha256')`,
      );
      const verdict = () => verifyAnalysis(host.openProject(path).file, 1, host.jobs);
      expect((await verdict()).status).toBe('agrees');
      execute(`UPDATE results SET dashboard = json_set(dashboard, (SELECT fullkey FROM json_tree(dashboard)
      WHERE fullkey LIKE '%.rows[0][%' AND type = 'real' LIMIT 1), 777.7)`);
      expect(await verdict()).toMatchObject({
        status: 'differs',
        details: [expect.stringMatching(/^shown\..*777\.7/)],
      });
    },
  );

  test('verify holds other words against a result only if this edition of the dashboards wrote it', async () => {
    execute(`UPDATE results SET dashboard = json_set(dashboard, '$.summary', 'Other words.'),
      versions = json_remove(versions, '$.sha256')`);
    const verdict = () => verifyAnalysis(host.openProject(path).file, 1, host.jobs);
    expect((await verdict()).status).toBe('differs');
    execute(`UPDATE results SET versions = json_remove(versions, '$.views')`);
    expect((await verdict()).status).toBe('agrees');
  });

  test('verify takes rounding for rounding, and small units for what they are', () => {
    const differences = (key, old, now) =>
      compareResults({ values: { [key]: old } }, { values: { [key]: now } }).details;
    expect(differences('residual', 6e-28, 4e-28)).toEqual([]);
    expect(differences('beta', 6e-28, 4e-28)).toHaveLength(1);
    const saying = (summary) => ({ summary, figures: [], views: [], methodsParagraph: '' });
    const told = (now) => compareDashboards(saying('It is 12.3% of 40.'), saying(now)).details.length;
    expect(['It is 12.4% of 40.', 'It is 12.6% of 40.', 'It is 12.3% of 41.'].map(told)).toEqual([0, 1, 1]);
    expect(compareEarlierTables(saying('Earlier words.'), saying('Later words.')).details).toEqual([]);
  });
});

describe('other programs', () => {
  const notesOf = async (handle) => (await api.state(handle)).analyses.map(({ notes }) => notes);

  test('commands that create one project together all land', async () => {
    rmSync(path);
    const add = `const { ProjectFile } = await import(${JSON.stringify(new URL('../../src-main/project/project-file.ts', import.meta.url))});
      while (Date.now() % 500 > 20);
      ProjectFile.create(process.argv[1]).addAnalysis('a', { method: 'ols', inputs: {}, options: {}, seed: 1 });`;
    await Promise.all(
      range(0, 3).map(() => promisify(execFile)(process.execPath, ['--input-type=module', '-e', add, path])),
    );
    expect(host.openProject(path).state().analyses).toHaveLength(3);
    expect(readdirSync(folder.path)).toEqual(['study.subspace']);
  });

  test('a window is told of what the command line adds', async () => {
    const handle = await api.open(path);
    const told = api.until(handle, ({ state }) => state?.analyses.length === 3);
    const flags = [
      '--method',
      'ols',
      '--data',
      example('crabs.csv'),
      '--x',
      'sex',
      '--y',
      'body_depth',
      '--project',
      path,
    ];
    await promisify(execFile)(process.execPath, [LAUNCHER, 'fit', ...flags]);
    expect((await told).state.displaced).toBeNull();
  });

  test.each([
    ['an older copy', () => bytes],
    ['something else', () => 'not a project'],
    [
      'a copy that went its own way',
      () => (
        execute(`UPDATE analyses SET notes = 'theirs'`, folder.file('other.subspace')),
        readFileSync(folder.file('other.subspace'))
      ),
    ],
  ])(
    'when %s is written over the file, the work goes on elsewhere and that file is left alone',
    async (_kind, replacement) => {
      writeFileSync(folder.file('other.subspace'), bytes);
      const handle = await api.open(path);
      await api.patch(`projects/${handle}/analyses/1`, { notes: 'ours' });
      const written = Buffer.from(replacement());
      writeFileSync(path, written);
      await api.patch(`projects/${handle}/analyses/2`, { notes: 'more' });
      expect(await notesOf(handle)).toEqual(['ours', 'more']);
      expect((await api.state(handle)).displaced.problem).toContain('written a different file over it');
      expect(readFileSync(path).equals(written)).toBe(true);
    },
  );

  test.runIf(POSIX)('a file that is renamed is followed', async () => {
    const handle = await api.open(path);
    renameSync(path, folder.file('final.subspace'));
    await api.patch(`projects/${handle}/analyses/1`, { notes: 'ours' });
    expect(await api.state(handle)).toMatchObject({ name: 'final', displaced: null });
    expect([holds('ours', folder.file('final.subspace')), existsSync(path)]).toEqual([true, false]);
  });

  test('a lock is waited for, without blocking the host', async () => {
    const handle = await api.open(path);
    const other = new Database(path).exec('BEGIN EXCLUSIVE');
    const edit = api.patch(`projects/${handle}/analyses/1`, { notes: 'ours' });
    // A host that blocked would never let this thread release the lock.
    setTimeout(() => other.exec('ROLLBACK').close(), 100);
    await edit;
    expect(await api.state(handle)).toMatchObject({ displaced: null, analyses: [{ notes: 'ours' }, {}] });
  });

  test('a large project is imported, fitted, copied and rescued through the file worker', async () => {
    const handle = await api.open(path);
    const random = Random.fromSeed(1);
    const rows = range(0, 60_000).map(() =>
      range(0, 10)
        .map(() => random.integer(100))
        .join(),
    );
    const { id } = await api.importText(handle, 'long.csv', ['a,b,c,d,e,f,g,h,i,j', ...rows].join('\n'));
    const inputs = { x: { dataset: id, columns: ['a..c'] }, y: { dataset: id, columns: ['j'] } };
    await api.post(`projects/${handle}/analyses`, { method: 'simpls', inputs, options: { u: 1, folds: 2 } });
    await api.post(`projects/${handle}/analyses/3/run`);
    expect((await api.settled(handle)).analyses[2]).toMatchObject({ status: 'idle', fitted: {} });
    await api.saveAs(handle, folder.file('copy.subspace'));
    await api.patch(`projects/${handle}/analyses/3`, { notes: 'ours' });
    const outcome = await api.get(`projects/${handle}/analyses/3/outcome`);
    const project = host.project(handle);
    const cells = await project.access.read(true, 'exportDataset', id, 'npy');
    expect(cells.length).toBeGreaterThan(2 * PIECE_BYTES);
    expect(
      Buffer.from(await binary(cells).arrayBuffer()).equals(
        await project.access.read(false, 'exportDataset', id, 'npy'),
      ),
    ).toBe(true);
    const { table } = await api.post(`projects/${handle}/analyses/3/predict`, { x: { dataset: id } });
    expect(table.rows).toHaveLength(60_000);
    const copy = await project.duplicateAnalysis(3);
    await project.removeAnalysis(copy);
    await project.travel('undo');
    expect(project.file.outcome(copy).dashboard.summary).toBe(outcome.dashboard.summary);
    await project.travel('redo');
    await project.file.storage.guarded();

    writeFileSync(folder.file('copy.subspace'), bytes);
    expect(await notesOf(handle)).toEqual(['', '', 'ours']);
    expect(await api.get(`projects/${handle}/analyses/3/outcome`)).toEqual(outcome);
  });

  test('a cleaned temporary folder is made again, and a full one is named', async () => {
    const handle = await api.open(path);
    rmSync(host.jobs.scratch.folder, { recursive: true });
    expect((await api.importText(handle, 'patients.csv', patients)).rows).toBe(12);
    for (const code of ['ENOSPC', 'SQLITE_FULL']) {
      expect(explain(Object.assign(new Error('full'), { code }))).toMatch(/^The temporary folder .* is full/);
    }
  });

  test('a file arrives whole in slices', async () => {
    const handle = await api.open(path);
    const { ticket } = await api.upload('patients.csv', patients.slice(0, 50));
    await api.upload(`patients.csv&continues=${ticket}`, patients.slice(50));
    expect((await api.post(`projects/${handle}/datasets`, { ticket, settings: {} })).rows).toBe(12);
  });
});

test.each(['__proto__', 'constructor', 'a toString', 'bell\x07\x00'])(
  'the name %j spoils no plot',
  (name) => {
    const series = [name, 'other'].map((one) => ({ name: one, mark: 'points', x: [0, 1], y: [1, 2] }));
    const plot = {
      kind: 'plot',
      id: 'plot',
      title: name,
      x: { label: name, categories: [name, 'b'] },
      y: { label: name },
      series,
    };
    const svg = printedSvg(plot, 480, 260);
    expect(svg.replaceAll('\n', '')).not.toMatch(/NaN|\p{Cc}/u);
    expect(svg.replaceAll('\u200b', '')).toContain(name.replace(/\p{Cc}.*/u, ''));
    expect(Object.keys(Object.prototype)).toEqual([]);
  },
);

test('names that Windows keeps for devices are refused there', () => {
  for (const name of ['aux.subspace', 'CON', 'com1.pdf']) {
    expect(() => requireUsableName(name, 'win32')).toThrow('device');
  }
  for (const name of ['auxin.subspace', 'control.pdf']) {
    expect(() => requireUsableName(name, 'win32')).not.toThrow();
  }
});
