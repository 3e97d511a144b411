import { writeFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { toRows } from '../../native-workers/linalg/matrix.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { Host } from '../../src-main/host.ts';
import { verifyAnalysis } from '../../src-main/project/verify.ts';
import { summarizeData } from '../../src-main/report/data-summary.ts';
import { printedParts } from '../../src-main/report/printed-parts.ts';
import { sectionOf } from '../../src-main/report/section.ts';
import { example, makeFolder } from '../support/program.js';

let folder;
let host;

beforeAll(() => {
  folder = makeFolder();
  host = new Host({ home: folder.file('home'), workers: 1 });
});

afterAll(() => {
  host.close();
  folder.remove();
});

async function run(project, id) {
  project.run(id);
  await vi.waitFor(() => expect(project.busy).toBe(false), { timeout: 60_000 });
}

async function fitted(path, x, y) {
  const project = host.newProject();
  const { id: dataset } = await project.importFile({ path, name: 'data.csv', settings: {} });
  const spec = {
    method: 'ols',
    inputs: { x: { dataset, columns: x }, y: { dataset, columns: y } },
    options: {},
    seed: 1,
  };
  const id = project.file.addAnalysis('Fit', spec);
  await run(project, id);
  return { project, dataset, spec, id };
}

const crabs = () => fitted(example('crabs.csv'), ['body_depth'], ['rear_width']);

test('an exclusion is undone and redone together with its result', async () => {
  const { project, spec, id } = await crabs();
  const now = () => [project.file.analysis(id).spec.rows?.exclude, project.file.result(id).data.rowsUsed];
  project.editAnalysis(id, { spec: { ...spec, rows: { exclude: [3, 4] } } });
  await run(project, id);
  expect(now()).toEqual([[3, 4], 198]);
  await project.travel('undo');
  expect([...now(), project.state().history.undo]).toEqual([undefined, 200, null]);
  await project.travel('redo');
  expect(now()).toEqual([[3, 4], 198]);

  project.editAnalysis(id, { spec: { ...spec, rows: { exclude: [3, 4, 5] } } });
  project.run(id);
  await project.travel('undo');
  expect([...now(), project.busy]).toEqual([[3, 4], 198, false]);
});

test('settings reach the report, follow a copy and a deletion, and leave the result as it is', async () => {
  const { project, dataset, id } = await crabs();
  const filter = { step: 'filter', column: 'sex', is: '=' };
  const [sex] = project.file.columns(dataset).filter(({ name }) => name === 'sex');
  const sexes = project.file.rowColumns(project.file.datasets(), ['sex']).get('sex').values;
  const kept = [...sexes.keys()].filter((i) => sexes[i] === 0).map((i) => i + 1);
  await project.prepareDataset(
    dataset,
    { marks: { Odd: [kept[1], kept[70]] }, recipe: [{ ...filter, value: sex.levels[0] }] },
    'Marked',
  );
  const stored = project.file.outcome(id);
  project.file.changeViewSettings(id, 'fitted', { colorBy: 'Odd', labelled: 'none', later: 1 });
  project.file.changeViewSettings(id, 'fitted', { labelled: null });
  await project.removeAnalysis(id);
  await project.travel('undo');

  const copy = project.file.duplicateAnalysis(id);
  expect(project.file.analysis(copy).viewSettings).toEqual({ fitted: { colorBy: 'Odd', later: 1 } });
  const { outcome, outdated } = sectionOf(project.file, copy);
  const { series } = outcome.dashboard.views.find((view) => view.id === 'fitted');
  expect(series.slice(0, 3).map(({ name, rows }) => [name, rows.length])).toEqual([
    ['no', 98],
    ['yes', 2],
    ['Missing', 100],
  ]);
  expect([series[1].rows, outdated]).toEqual([[kept[1], kept[70]], false]);
  expect(project.file.outcome(id)).toEqual(stored);
  expect(() => project.file.changeViewSettings(id, 'fitted', { labelled: 'some' })).toThrow(
    '"labelled" of the view "fitted"',
  );
  await expect(project.prepareDataset(dataset, { marks: { sex: [1] } }, 'Twice')).rejects.toThrow(
    '"sex" already',
  );
  await expect(project.prepareDataset(dataset, { marks: { Far: [201] } }, 'Far')).rejects.toThrow(
    'marks row 201',
  );
});

test('a dataset keeps the settings of its plots through a removal, and stays intact', async () => {
  const project = host.newProject();
  const { id } = await project.importFile({ path: example('crabs.csv'), name: 'crabs.csv', settings: {} });
  project.file.changeDatasetView(id, 'scatter', { axes: ['rear_width', 'body_depth'], colorBy: 'sex' });
  project.file.changeDatasetView(id, 'scatter', { colorBy: null });
  await project.removeDataset(id);
  await project.travel('undo');
  project.file.requireIntact(id);
  expect(project.file.dataset(id).viewSettings).toEqual({ scatter: { axes: ['rear_width', 'body_depth'] } });
  expect(() => project.file.changeDatasetView(id, 'scatter', { axes: 3 })).toThrow('"axes" of the view');
});

test('a report names options by their labels, and counts the cells that were filled', async () => {
  const { project, id } = await fitted(example('states.csv'), ['income'], ['murder']);
  const section = sectionOf(project.file, id);
  const optionsFor = (audience) => new Map(printedParts(section, audience).facts).get('Options');
  expect(optionsFor('document')).toBe('Standard errors: Classical; Bootstrap resamples: 0');
  expect(optionsFor('terminal')).toContain('errors = classical');

  const source = await project.importFile({
    path: example('simulated-metabolites.csv'),
    name: 'm.csv',
    settings: {},
  });
  const filled = await project.prepareDataset(
    source.id,
    { recipe: [{ step: 'impute', columns: ['m1..m30'], by: 'mean' }] },
    'Filled',
  );
  expect(new Map(summarizeData(project.file, filled).facts).get('Missing values')).toBe(
    'none, after imputation; the source lacks 63 values',
  );
});

test('a large result is stored by columns, whole, and damage to one is noticed', async () => {
  const rows = 12_000;
  writeFileSync(
    folder.file('long.csv'),
    ['a,b', ...toRows(Random.fromSeed(1).normalMatrix(rows, 2))].join('\n'),
  );
  const { project, id } = await fitted(folder.file('long.csv'), ['a'], ['b']);
  const pointsOf = ({ dashboard }) => dashboard.views.find((view) => view.id === 'fitted').series[0].x.length;
  await project.removeAnalysis(id);
  await project.travel('undo');
  const copy = project.file.duplicateAnalysis(id);
  expect([pointsOf(project.file.storedRun(copy).overview()), pointsOf(project.file.outcome(copy))]).toEqual([
    0,
    rows,
  ]);
  expect(await verifyAnalysis(project.file, copy, host.jobs)).toMatchObject({ status: 'agrees' });

  project.file.storage.database.exec(
    `UPDATE result_columns SET bytes = zeroblob(length(bytes)) WHERE NOT deflated AND analysis = ${copy}`,
  );
  expect(() => project.file.outcome(copy)).toThrow('is damaged. Run the analysis again');
  expect(pointsOf(project.file.outcome(id))).toBe(rows);
});
