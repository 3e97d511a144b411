import { get } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { rendererFile } from '../../src-main/api/renderer-files.ts';
import { apiClient } from '../support/api.js';
import { example, makeFolder, startHost, subspace } from '../support/program.js';

const folder = makeFolder();
let host;

beforeAll(async () => {
  host = await startHost(folder);
});

afterAll(async () => {
  await host.stop();
  folder.remove();
});

const request = (url, headers) =>
  new Promise((resolve) => get(url, { headers }, (response) => resolve(response.resume())));

test('it answers only with its token, its own Host and its own Origin', async () => {
  const { origin } = new URL(host.address);
  const welcome = await request(host.address);
  expect(welcome.statusCode).toBe(200);
  expect(welcome.headers['content-security-policy']).toContain("default-src 'self'");
  const [Cookie] = welcome.headers['set-cookie'][0].split(';');
  const statusWith = async (headers, query = '') =>
    (await request(`${origin}/api/about${query}`, headers)).statusCode;
  expect(await statusWith({ Cookie, Origin: origin })).toBe(200);
  expect([await statusWith({}), await statusWith({}, '?token=guess')]).toEqual([401, 401]);
  expect([
    await statusWith({ Cookie, Host: 'other.example' }),
    await statusWith({ Cookie, Origin: 'http://other.example' }),
  ]).toEqual([403, 403]);
});

test('it serves no file outside the renderer', async () => {
  expect([
    (await rendererFile('/index.html')).status,
    (await rendererFile('/../catalogue.json')).status,
  ]).toEqual([200, 404]);
});

test('files are reached by ticket, and payloads are validated', async () => {
  const api = apiClient(host.address);
  await expect(api.post('files/preview', { ticket: example('crabs.csv'), settings: {} })).rejects.toThrow(
    'no longer selected',
  );
  await expect(api.post('projects/recent', { path: example('crabs.csv') })).rejects.toThrow(
    'moved or deleted',
  );
  await expect(api.post('projects/example', { id: 3 })).rejects.toThrow('"id" is not valid');
  await expect(api.post('projects/none/analyses/1/run')).rejects.toThrow('no longer open');
});

test('a port that is taken gets a message', () => {
  const { status, stderr } = subspace('serve', '--no-open', '--port', new URL(host.address).port);
  expect([status, stderr]).toEqual([1, expect.stringContaining('Choose another with --port')]);
});
