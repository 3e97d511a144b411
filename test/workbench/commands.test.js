import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Project } from '../../src-main/project/project.ts';
import { repeatOnFiles } from '../../src-shared/repeat.ts';
import { pdfText } from '../support/pdf.js';
import { example, makeFolder, subspace } from '../support/program.js';

const folder = makeFolder();
const project = folder.file('study.subspace');
afterAll(folder.remove);

function specFile(spec) {
  writeFileSync(folder.file('spec.json'), JSON.stringify(spec));
  return folder.file('spec.json');
}

const crabs = (...columns) => ({
  file: 'crabs.csv',
  columns,
  recipe: [{ step: 'log', columns: ['rear_width'] }],
});
const inputs = { x: crabs('sex', 'frontal_lobe..carapace_width'), y: crabs('body_depth') };
const COMPARISON = {
  methods: [{ method: 'ols' }, { method: 'simpls', options: { u: 1 } }],
  inputs,
  options: { folds: 4 },
};
const printed = {};

beforeAll(() => {
  copyFileSync(example('crabs.csv'), folder.file('crabs.csv'));
  printed.fit = subspace(
    'fit',
    specFile({ method: 'simpls', inputs }),
    '--json',
    '--project',
    project,
    '--name',
    'Größe β',
  );
  printed.compare = subspace('compare', specFile(COMPARISON), '--json', '--project', project);
});

/** Warnings are left out too, since they call a prepared dataset by its name in the project. */
const withoutTimes = (json) =>
  JSON.parse(json, (key, value) => (['seconds', 'warnings'].includes(key) ? undefined : value));

test('the spec that an analysis shows repeats it from the files, with any number of workers', () => {
  const opened = Project.open(project);
  const repeats = opened.analyses().map(({ spec }) => repeatOnFiles(spec, opened.datasets()));
  opened.close();
  expect(repeats.map(({ command }) => command)).toEqual([
    'subspace fit spec.json',
    'subspace compare spec.json',
  ]);
  for (const { spec, command } of repeats) {
    const verb = command.split(' ')[1];
    expect(withoutTimes(subspace(verb, specFile(spec), '--json', '--workers', '1').stdout)).toEqual(
      withoutTimes(printed[verb].stdout),
    );
  }
  expect(subspace('fit', specFile(COMPARISON)).stderr).toContain('"subspace compare"');
});

test('predict writes what the fit itself predicts', () => {
  const flags = ['predict', project, '--analysis', 'Größe β', '--data', folder.file('crabs.csv'), '--out'];
  expect(subspace(...flags, folder.file('out.csv')).stdout).toMatch(/200 rows.*Root mean squared error/s);
  const [header, ...lines] = readFileSync(folder.file('out.csv'), 'utf8').trim().split('\n');
  const direct = subspace(
    'fit',
    specFile({ method: 'simpls', inputs }),
    '--json',
    '--predict',
    folder.file('crabs.csv'),
  );
  expect(header).toBe('Row,Predicted body_depth,Observed body_depth');
  expect(lines.map((line) => [Number(line.split(',')[1])])).toEqual(JSON.parse(direct.stdout).predictions);
  expect(subspace(...flags, folder.file('crabs.csv')).stderr).toContain('would replace the data');
  expect(subspace(...flags.with(3, 'Comparison'), folder.file('out.csv')).stderr).toContain(
    '"Comparison" does not predict',
  );
});

test('verify agrees with a sound project, and names a figure that was changed', () => {
  expect(subspace('verify', project)).toMatchObject({ status: 0, stdout: expect.stringContaining('2 of 2') });
  copyFileSync(project, folder.file('changed.subspace'));
  const database = new Database(folder.file('changed.subspace'));
  database.exec(
    `UPDATE results SET result = json_set(result, '$.values.intercept[0]', (result ->> '$.values.intercept[0]') * 1.0001) WHERE analysis = 1`,
  );
  database.close();
  const { status, stdout } = subspace('verify', folder.file('changed.subspace'), '--json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject([
    { status: 'differs', details: [expect.stringMatching(/^values\.intercept had/)] },
    { status: 'agrees' },
  ]);
});

test('a report has a title, contents and the data, on either paper, as HTML and as a zip', () => {
  const report = (name, ...flags) => {
    expect(subspace('report', project, '--out', folder.file(name), ...flags).stderr).toBe('');
    return readFileSync(folder.file(name));
  };
  const letter = report('all.pdf', '--paper', 'Letter', '--title', 'Étude');
  expect(letter.toString('latin1')).toContain('/MediaBox [0 0 612 792]');
  expect(pdfText(letter)).toMatch(
    /^Étude.*Contents.*Größe β.*Comparison.*Data.*200 rows × 7 columns.*Natural logarithm.*Nadeau/s,
  );
  const html = String(report('one.html', '--analysis', 'Comparison'));
  expect(html.match(/<h2 id/g)).toHaveLength(1);
  expect(html.match(/(?<=(src|href)=")[^#d]/g)).toBeNull();
  expect(Object.keys(unzipSync(report('all.zip')))).toContain('2 Comparison/ranking.csv');
});
