import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import Papa from 'papaparse';
import { afterAll, expect, test } from 'vitest';
import { ProjectFile } from '../../src-main/project/project-file.ts';
import { pdfText } from '../support/pdf.js';
import { example, makeFolder, startHost, subspace } from '../support/program.js';

const folder = makeFolder();
afterAll(folder.remove);

const CRABS = ['--data', example('crabs.csv'), '--x', 'sex', '--y', 'frontal_lobe..body_depth'];
const ENVELOPE = ['fit', '--method', 'response-envelope', ...CRABS];

function resultOf(...args) {
  const { status, stdout, stderr } = subspace(...args, '--json');
  expect([status, stderr]).toEqual([0, '']);
  const { seconds, ...result } = JSON.parse(stdout);
  expect(seconds).toBeGreaterThan(0);
  return result;
}

test('a spec file, whose paths are relative to it, and flags give the same result', () => {
  copyFileSync(example('crabs.csv'), folder.file('crabs.csv'));
  const inputs = {
    x: { file: 'crabs.csv', columns: ['sex'] },
    y: { file: 'crabs.csv', columns: ['frontal_lobe..body_depth'] },
  };
  const spec = {
    method: 'response-envelope',
    inputs,
    predict: { x: { file: 'crabs.csv' } },
    options: { u: 2 },
  };
  writeFileSync(folder.file('spec.json'), JSON.stringify(spec));
  const result = resultOf('fit', folder.file('spec.json'));
  expect(result).toMatchObject({
    method: 'response-envelope',
    options: { u: 2 },
    data: { rowsUsed: 200 },
    warnings: [],
  });
  expect(result.predictions).toHaveLength(200);
  expect(resultOf(...ENVELOPE, '--set', 'u=2', '--predict', example('crabs.csv'))).toEqual(result);
});

test('without --json it prints the finding and readable tables', () => {
  const { stdout } = subspace(...ENVELOPE);
  expect(stdout).toMatch(/BIC\s+chose\s+dimension\s+1/);
  expect(stdout).toMatch(
    /rear_width +sex:male +−1\.815 +−2\.077 +−0\.9174 +0\.07615 +0\.3472 +4\.56 +< 0\.001/,
  );
});

test('it names the tables that it leaves to the CSV export', () => {
  const flags = ['--data', example('crabs.csv'), '--x', 'frontal_lobe..body_depth', '--y', 'sex'];
  expect(subspace('fit', '--method', 'sir', ...flags).stdout).toMatch(/In the CSV export only .*scores\.csv/);
});

test('the number of workers does not change a cross-validation or a bootstrap', () => {
  const resampling = [...ENVELOPE, '--set', 'select=cv', '--set', 'repeats=20', '--set', 'bootstrap=2000'];
  expect(resultOf(...resampling, '--workers', '3')).toEqual(resultOf(...resampling, '--workers', '1'));
});

test('--project creates a file and adds to it, --csv and --report export, and report prints all of it', () => {
  const project = folder.file('study é.subspace');
  const { values } = resultOf(
    ...ENVELOPE,
    '--project',
    project,
    '--csv',
    folder.file('csv'),
    '--report',
    folder.file('one.pdf'),
    '--seed',
    '42',
  );
  resultOf('fit', '--method', 'ols', ...CRABS, '--project', project, '--name', 'Plain fit');
  const opened = ProjectFile.open(project);
  expect([opened.datasets().length, opened.analyses().map(({ name }) => name)]).toEqual([
    1,
    ['Response envelope', 'Plain fit'],
  ]);
  const { views } = opened.outcome(1).dashboard;
  opened.close();

  expect(readdirSync(folder.file('csv')).sort()).toEqual(views.map(({ id }) => `${id}.csv`).sort());
  const { data } = Papa.parse(readFileSync(folder.file('csv/coefficients.csv'), 'utf8').trim(), {
    header: true,
  });
  expect(data.map(({ Estimate }) => Number(Estimate))).toEqual(values.beta[0]);

  const pdf = readFileSync(folder.file('one.pdf'));
  expect(pdf.toString('latin1')).not.toContain('/Subtype /Image');
  expect(pdfText(pdf)).toMatch(
    /BIC chose dimension 1.*Choice of dimension.*−1\.815.*Dimension: 1; Choose it by: BIC.*Seed ?42.*Subspace \d/s,
  );
  expect(subspace('report', project, '--out', folder.file('all.pdf')).stdout).toContain('2 analyses');
  expect(pdfText(readFileSync(folder.file('all.pdf')))).toMatch(/Response envelope.*Plain fit/s);
});

test('a fit that fails creates no project', () => {
  expect(subspace(...ENVELOPE, '--set', 'u=9', '--project', folder.file('never.subspace')).status).toBe(1);
  expect(existsSync(folder.file('never.subspace'))).toBe(false);
});

test.each([
  [['fit', '--method', 'simpl', ...CRABS], /"simpl".*Did you mean "simpls"/],
  [[...ENVELOPE, '--set', 'boostrap=2'], /"boostrap".*Did you mean "bootstrap"/],
  [[...ENVELOPE, '--set', 'select=bix'], /"select" is "bix".*nearest valid value is "bic"/],
  [[...ENVELOPE, '--set', 'u=-1'], /"u" is -1.*nearest valid value is 0/],
  [[...ENVELOPE, '--x', 'sx'], /"sx".*Did you mean "sex"/],
  [[...ENVELOPE, '--covariates', 'species'], /no role "covariates"/],
  [[...ENVELOPE, '--data', example('crab.csv')], /crab\.csv: it does not exist\. Did you mean "crabs\.csv"/],
  [[...ENVELOPE, '--workers', '0'], /--workers.*from 1/],
  [[...ENVELOPE, '--report', folder.file('absent/r.pdf')], /absent.r\.pdf: its folder does not exist/],
  [['fit', example('crabs.csv')], /crabs\.csv is not a JSON spec/],
  [['fit', example('crabs.json')], /Unknown key "order"/],
  [['fit'], /--method and --data/],
  [['report', example('crabs.csv'), '--out', folder.file('r.pdf')], /crabs\.csv is not a Subspace project/],
  [['fitt'], /unknown command 'fitt'.*fit/s],
])('bad input %# gets a message and no stack', (args, message) => {
  const { status, stdout, stderr } = subspace(...args);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('methods and --help describe what there is', () => {
  expect(subspace('--help').stdout).toMatch(/fit.*methods.*report.*serve/s);
  expect(subspace('methods').stdout).toContain('glm-envelope');
  expect(subspace('methods', 'simpls').stdout).toMatch(/folds.*Default:\s+10/s);
  expect(JSON.parse(subspace('methods', 'ols', '--json').stdout).roles.map(({ key }) => key)).toEqual([
    'x',
    'y',
  ]);
});

test.runIf(process.platform === 'linux')(
  'without a display the application opens in the browser, and says so',
  async () => {
    const host = await startHost(folder, [], { DISPLAY: '', WAYLAND_DISPLAY: '' });
    try {
      expect(host.output).toContain('There is no display, so Subspace runs in the browser');
      expect(await (await fetch(host.address)).text()).toContain('<title>Subspace</title>');
    } finally {
      await host.stop();
    }
  },
);
