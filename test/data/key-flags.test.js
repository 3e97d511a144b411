// The command line's flags for files whose rows are matched by a key.
import { readFileSync, writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { makeFolder, subspace } from '../support/program.js';

const folder = makeFolder();
afterAll(() => folder.remove());

function written(name, text) {
  writeFileSync(folder.file(name), text);
  return folder.file(name);
}

// By label, growth = 10 dose + (1, −1, −1, 1), whose slope is 10.
const x = written('x.csv', 'id,dose\na,1\nb,2\nc,3\nd,4\n');
const y = written('y.csv', 'sample,growth\nd,41\nb,19\na,11\nc,29\n');
const project = folder.file('growth.subspace');
const FIT = ['fit', '--method', 'ols', '--data', x, '--x', 'dose', '--y', 'growth', '--role-data', `y=${y}`];
const KEYS = ['--key', 'id', '--key', 'y=sample'];

test('fit and predict match the rows by --key, and refuse another order without it', () => {
  expect(subspace(...FIT).stderr).toContain('same order');
  const fitted = subspace(...FIT, ...KEYS, '--json', '--project', project, '--name', 'Growth');
  expect(JSON.parse(fitted.stdout).values.beta[0][0]).toBeCloseTo(10, 10);

  const out = folder.file('predicted.csv');
  const predict = ['predict', project, '--analysis', 'Growth', '--data', x, '--role', `y=${y}`, '--out', out];
  expect(subspace(...predict).stderr).toContain('same order');
  expect(subspace(...predict, ...KEYS).status).toBe(0);
  const [names, ...rows] = readFileSync(out, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const observed = names.findIndex((name) => name.includes('Observed'));
  expect(rows.map((row) => Number(row[observed]))).toEqual([11, 19, 29, 41]);
});

test('a key for a role without data is refused', () => {
  expect(subspace(...FIT, '--key', 'z=id').stderr).toContain('--key names the role "z"');
});
