import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Host } from '../../src-main/host.ts';
import { FORMAT_VERSION, MIGRATIONS, openDatabase } from '../../src-main/project/format.ts';
import { example, makeFolder, ROOT } from '../support/program.js';

let folder;
let host;

beforeEach(() => {
  folder = makeFolder();
  host = new Host({ home: folder.file('home'), workers: 2 });
});

afterEach(() => {
  host.close();
  folder.remove();
});

const importInto = (project, path, settings = {}) => project.importFile({ path, name: 'data.csv', settings });
const statuses = (project) => project.state().analyses.map(({ status }) => status);
const settled = (project) => vi.waitFor(() => expect(project.busy).toBe(false), { timeout: 60_000 });

async function crabProject(options = {}) {
  const project = host.newProject();
  const { id: dataset } = await importInto(project, example('crabs.csv'));
  const inputs = { x: { dataset, columns: ['sex'] }, y: { dataset, columns: ['rear_width', 'body_depth'] } };
  const spec = { method: 'response-envelope', inputs, options, seed: 1 };
  return { project, dataset, spec, id: project.file.addAnalysis('Crabs', spec) };
}

test('cells come back exactly, across chunks and with their gaps', async () => {
  const lines = Array.from({ length: 40_000 }, (_, i) => `${i / 3},${i % 7 === 0 ? '' : -i}`);
  writeFileSync(folder.file('long.csv'), ['a,b', ...lines].join('\n'));
  const project = host.newProject();
  const { id } = await importInto(project, folder.file('long.csv'));
  const cells = (range) => [...project.file.cells(id, { firstColumn: 0, columns: 9, ...range })];
  expect(cells({ firstRow: 16_383, rows: 2 })).toEqual([16_383 / 3, 16_384 / 3, -16_383, -16_384]);
  expect(cells({ firstRow: 39_998, rows: 9 })).toEqual([39_998 / 3, 39_999 / 3, NaN, -39_999]);
});

test('untitled projects of one long name get a file each', () => {
  const [first, second] = [1, 2].map(() => host.newProject('a'.repeat(120)));
  expect(second.file.name).toBe(`${first.file.name} 2`);
});

test('the same data is stored once, and a failed import changes nothing', async () => {
  const { project } = await crabProject();
  await importInto(project, example('crabs.csv'));
  writeFileSync(folder.file('ragged.csv'), 'a,b,c\n1,2,3\n1,2\n4,5,6');
  const before = readFileSync(project.file.path);
  await expect(importInto(project, folder.file('ragged.csv'))).rejects.toThrow('Line 3');
  expect(readFileSync(project.file.path).equals(before)).toBe(true);
  expect(project.state().datasets).toHaveLength(1);
});

test('a failed or cancelled run keeps the earlier result', async () => {
  const { project, spec, id } = await crabProject();
  project.run(id);
  await settled(project);
  const first = project.file.outcome(id);

  project.file.editAnalysis(id, { spec: { ...spec, options: { u: 5 } } });
  project.run(id);
  await settled(project);
  expect(project.state().analyses[0]).toMatchObject({
    status: 'failed',
    error: expect.stringContaining('"u" is 5'),
  });

  project.file.editAnalysis(id, { spec: { ...spec, options: { bootstrap: 1e6 } } });
  const stages = [];
  project.subscribe((event) => stages.push(event.progress?.stage));
  project.run(id);
  await vi.waitFor(() => expect(stages).toContain('Bootstrapping'), { timeout: 60_000 });
  project.cancel(id);
  expect(statuses(project)).toEqual(['idle']);
  expect(project.file.outcome(id)).toEqual(first);
});

test('more fits than workers queue, and cancelling the long ones lets the rest through', async () => {
  const { project, spec, id } = await crabProject({ bootstrap: 1e6 });
  const others = [spec, spec, { ...spec, options: {} }].map((one) => project.file.addAnalysis('Crabs', one));
  for (const each of [id, ...others]) project.run(each);
  for (const each of [others[1], id, others[0]]) project.cancel(each);
  await settled(project);
  expect(project.state().analyses.map(({ name, fitted }) => [name, fitted !== null])).toEqual([
    ['Crabs', false],
    ['Crabs 2', false],
    ['Crabs 3', false],
    ['Crabs 4', true],
  ]);
});

test('a run that its host never finished shows as interrupted', async () => {
  const { project, id } = await crabProject({ bootstrap: 1e6 });
  project.run(id);
  copyFileSync(project.file.path, folder.file('copy.subspace'));
  expect([statuses(project), statuses(host.openProject(folder.file('copy.subspace')))]).toEqual([
    ['running'],
    ['interrupted'],
  ]);
});

test('Save As moves an untitled project, and an empty one is not kept', async () => {
  const { project } = await crabProject();
  host.closeProject(host.newProject());
  await host.saveAs(project, folder.file('study.subspace'));
  expect(project.state()).toMatchObject({ name: 'study', untitled: false, analyses: [{ name: 'Crabs' }] });
  expect(readdirSync(folder.file('home/untitled'))).toEqual([]);
  expect(host.recentProjects().map(({ name }) => name)).toEqual(['study']);
  expect(host.openProject(folder.file('study.subspace'))).toBe(project);
});

test('a dataset is removed only once no analysis needs it', async () => {
  const { project, dataset, id } = await crabProject();
  expect(() => project.file.removeDataset(dataset)).toThrow('used by "Crabs"');
  await project.removeAnalysis(id);
  project.file.removeDataset(dataset);
  expect(project.state().datasets).toEqual([]);
});

test.each([
  ['a newer format', (database) => database.pragma('user_version = 999'), 'newer Subspace'],
  ["another program's file", (database) => database.pragma('application_id = 7'), 'not a Subspace project'],
  [
    'a trigger',
    (database) => database.exec('CREATE TRIGGER t AFTER UPDATE ON analyses BEGIN DELETE FROM chunks; END'),
    'damaged',
  ],
])('%s is refused and left untouched', (_kind, change, message) => {
  const path = folder.file('odd.subspace');
  copyFileSync(join(ROOT, 'test/fixtures/format-1.subspace'), path);
  const database = new Database(path);
  change(database);
  database.close();
  const before = readFileSync(path);
  expect(() => host.openProject(path)).toThrow(new RegExp(`odd\\.subspace.*${message}`));
  expect(readFileSync(path).equals(before)).toBe(true);
});

test.each([100, 5000, 100_000])('a file cut to %i bytes is refused and left untouched', (length) => {
  const cut = readFileSync(join(ROOT, 'test/fixtures/format-1.subspace')).subarray(0, length);
  writeFileSync(folder.file('cut.subspace'), cut);
  expect(() => host.openProject(folder.file('cut.subspace'))).toThrow(
    /cut\.subspace is not a Subspace project, or it is damaged/,
  );
  expect(readFileSync(folder.file('cut.subspace')).equals(cut)).toBe(true);
});

test('a migration first makes a backup, and one that fails changes nothing', () => {
  const path = folder.file('old.subspace');
  copyFileSync(join(ROOT, `test/fixtures/format-${FORMAT_VERSION}.subspace`), path);
  const original = readFileSync(path);
  const addition = 'ALTER TABLE analyses ADD COLUMN colour TEXT;';
  expect(() => openDatabase(path, [...MIGRATIONS, `${addition} NONSENSE`])).toThrow(
    'could not be backed up and converted',
  );
  expect(readFileSync(path).equals(original)).toBe(true);

  const database = openDatabase(path, [...MIGRATIONS, addition]);
  expect([
    database.pragma('user_version', { simple: true }),
    database.prepare('SELECT colour FROM analyses').get(),
  ]).toEqual([FORMAT_VERSION + 1, { colour: null }]);
  database.close();
  expect(readFileSync(folder.file(`old (format ${FORMAT_VERSION}, 2).subspace`)).equals(original)).toBe(true);
});

test('an example is kept only once the user has changed it', async () => {
  const [untouched, noted] = [await host.openExample('crabs'), await host.openExample('crabs')];
  await settled(untouched);
  noted.change((file) => file.editAnalysis(1, { notes: 'Mine' }));
  for (const project of [untouched, noted]) host.closeProject(project);
  const [kept, ...others] = host.recentProjects();
  expect([kept.name, others]).toEqual(['Crab shape by sex 2', []]);
  expect(() => host.discardUntitled(example('crabs.csv'))).toThrow('not one of the projects');
  host.discardUntitled(kept.path);
  expect(host.recentProjects()).toEqual([]);
});
