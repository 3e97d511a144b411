import { existsSync } from 'node:fs';
import { registerHooks } from 'node:module';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { app, becomeReady, observed } from '../support/electron-stand-in.js';
import { example, makeFolder } from '../support/program.js';

const folder = makeFolder();

beforeAll(async () => {
  process.env.SUBSPACE_HOME = folder.file('home');
  const standIn = new URL('../support/electron-stand-in.js', import.meta.url).href;
  registerHooks({
    resolve: (specifier, context, next) => next(specifier === 'electron' ? standIn : specifier, context),
  });
  await import('../../dist/desktop.js');
  becomeReady();
  await vi.waitFor(() => expect(observed.windows[0]?.page ?? observed.errors[0]).toBeDefined(), {
    timeout: 30_000,
  });
});

afterAll(() => {
  app.emit('will-quit');
  folder.remove();
});

async function post(path, json = {}) {
  const init = {
    method: 'POST',
    body: JSON.stringify(json),
    headers: { 'Content-Type': 'application/json' },
  };
  return (await observed.handler(new Request(`app://subspace/api/${path}`, init))).json();
}

test('the built shell loads the application in one sandboxed window', () => {
  const [window] = observed.windows;
  expect(observed.errors).toEqual([]);
  expect(observed.schemes).toMatchObject([
    { scheme: 'app', privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
  expect(window.options.webPreferences).toEqual({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  expect(window.onOpen()).toEqual({ action: 'deny' });
  expect(window.page).toContain('<title>Subspace</title>');
});

test('files are chosen through native dialogs, and in no other way', async () => {
  const { handle } = await post('projects/new');
  expect(await post('files/dialog', { purpose: 'import' })).toEqual({ file: null });

  observed.dialogAnswer = example('crabs.csv');
  const data = (await post('files/dialog', { purpose: 'import' })).file;
  expect(await post(`projects/${handle}/datasets`, { ticket: data.ticket, settings: {} })).toMatchObject({
    name: 'crabs.csv',
    rows: 200,
  });
  expect((await post(`projects/${handle}/save-as`, { ticket: data.ticket })).error).toContain(
    'no longer selected',
  );

  observed.dialogAnswer = folder.file('study');
  await post(`projects/${handle}/save-as`, {
    ticket: (await post('files/dialog', { purpose: 'save' })).file.ticket,
  });
  expect(existsSync(folder.file('study.subspace'))).toBe(true);
  expect((await post('files/pick', { purpose: 'open', folder: folder.path, name: 'study' })).error).toContain(
    'system dialog',
  );
});
