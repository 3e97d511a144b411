// The built shell against the stand-in. The tests share one launch, and run in order.
import { EventEmitter } from 'node:events';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test, vi } from 'vitest';
import { ProjectFile } from '../../src-main/project/project-file.ts';
import { apiClient } from '../support/api.js';
import {
  answers,
  app,
  becomeReady,
  BrowserWindow,
  emitPreventable,
  observed,
  session,
  standInForElectron,
} from '../support/electron-stand-in.js';
import { example, makeFolder } from '../support/program.js';

const folder = makeFolder();
afterAll(folder.remove);

const api = apiClient('app://subspace/', (request) => observed.fetch(request));
const eventually = (check) => vi.waitFor(check, { timeout: 60_000 });
const windows = () => BrowserWindow.getAllWindows();
const handleOf = (window) => new URL(window.url).hash.slice(1);
const shownNames = () =>
  Promise.all(windows().map(async (window) => (await api.state(handleOf(window))).name));
const click = (label) => observed.menu.item(label).click();

function projectFile(name) {
  ProjectFile.create(folder.file(name)).close();
  return folder.file(name);
}

test('a second launch hands its files over and quits', async () => {
  standInForElectron();
  process.env.SUBSPACE_HOME = folder.file('home');
  process.argv = ['subspace', '--flag', 'a + é.subspace', pathToFileURL(folder.file('b c.subspace')).href];
  answers.firstInstance = false;
  await import('../../dist/desktop.js?second');
  expect(observed.handover.paths).toEqual([
    join(process.cwd(), 'a + é.subspace'),
    folder.file('b c.subspace'),
  ]);
  expect([observed.quit, observed.schemes]).toEqual([true, undefined]);
});

test('files from the command line, and from before ready, each get a sandboxed window', async () => {
  Object.assign(observed, { quit: false });
  answers.firstInstance = true;
  process.argv = ['subspace', projectFile('étude 1+2.subspace')];
  await import('../../dist/desktop.js');
  expect(emitPreventable(app, 'open-file', {}, projectFile('R&D.subspace'))).toBe(false);
  becomeReady();
  await eventually(() =>
    expect(windows()[1]?.page ?? observed.errors[0]).toContain('<title>Subspace</title>'),
  );
  expect(await shownNames()).toEqual(['étude 1+2', 'R&D']);
  expect(windows()[0].options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  expect(windows()[0].options.webPreferences.preload).toBeUndefined();
});

test('a file that is already open is brought forward, and a bad one is explained', async () => {
  app.emit('second-instance', {}, [], '/', {
    paths: [folder.file('étude 1+2.subspace'), example('crabs.csv')],
  });
  await eventually(() =>
    expect(observed.errors).toEqual([expect.stringContaining('crabs.csv is not a Subspace project')]),
  );
  expect([windows().length, BrowserWindow.getFocusedWindow()]).toEqual([2, windows()[0]]);
});

test('navigation, new windows, permissions and the network are refused; only vetted links open outside', async () => {
  const [window] = windows();
  expect(emitPreventable(window.webContents, 'will-navigate', { url: 'https://other.example/' })).toBe(false);
  expect(emitPreventable(window.webContents, 'will-attach-webview')).toBe(false);
  const links = [
    'https://doi.org/10.1000/1',
    'http://doi.org/1',
    'https://doi.org.other.example/',
    'file:///notes.txt',
    'nonsense',
  ];
  for (const url of links) expect(window.onOpen({ url })).toEqual({ action: 'deny' });
  expect(observed.opened).toEqual([links[0]]);
  expect(await new Promise((answer) => observed.requestPermission({}, 'media', answer))).toBe(false);
  expect([observed.checkPermission({}, 'geolocation'), observed.spellChecker]).toEqual([false, false]);
  expect(observed.network.urls).toEqual(expect.arrayContaining(['http://*/*', 'https://*/*']));
  expect(await new Promise((answer) => observed.network.handler({}, answer))).toEqual({ cancel: true });
  expect((await api.request('about')).headers.get('Content-Security-Policy')).toMatch(
    /^default-src 'self';(?!.*unsafe)/,
  );
});

test('files are chosen through native dialogs that remember their folder, and in no other way', async () => {
  const handle = handleOf(windows()[0]);
  expect(await api.post('files/dialog', { purpose: 'import' })).toEqual({ file: null });
  answers.path = example('crabs.csv');
  const { ticket } = (await api.post('files/dialog', { purpose: 'import' })).file;
  expect(await api.post(`projects/${handle}/datasets`, { ticket, settings: {} })).toMatchObject({
    rows: 200,
  });
  await expect(api.post(`projects/${handle}/save-as`, { ticket })).rejects.toThrow('no longer selected');
  await expect(api.open(folder.file('R&D.subspace'))).rejects.toThrow('system dialog');

  mkdirSync(folder.file('work'));
  answers.path = folder.file('work/study');
  await api.post(`projects/${handle}/save-as`, (await api.post('files/dialog', { purpose: 'save' })).file);
  expect(existsSync(folder.file('work/study.subspace'))).toBe(true);
  answers.path = undefined;
  for (const purpose of ['open', 'import']) await api.post('files/dialog', { purpose });
  expect(observed.dialogs.slice(-2).map(({ defaultPath }) => defaultPath)).toEqual([
    folder.file('work'),
    example(''),
  ]);
});

test('exports start where the last one went', () => {
  const download = () => {
    const item = Object.assign(new EventEmitter(), {
      getFilename: () => 'Fit.pdf',
      getSavePath: () => folder.file('Fit.pdf'),
    });
    item.setSaveDialogOptions = (options) => (item.options = options);
    session.defaultSession.emit('will-download', {}, item);
    return item;
  };
  download().emit('done', {}, 'completed');
  expect(download().options.defaultPath).toBe(folder.file('Fit.pdf'));
});

test('the menu opens recent and new projects, and sends commands to the focused window', async () => {
  windows()[0].focus();
  const events = [];
  const command = api.until(
    handleOf(windows()[0]),
    (event) => events.push(event) && event.type === 'command',
  );
  await eventually(() => expect(events).toHaveLength(1));
  click('Import Data…');
  expect(await command).toEqual({ type: 'command', command: 'import' });
  click('R&&D');
  await eventually(() => expect(BrowserWindow.getFocusedWindow()).toBe(windows()[1]));
  click('Third-Party Notices');
  expect(readFileSync(observed.opened.at(-1), 'utf8')).toMatch(/better-sqlite3.*svelte/s);
});

test('a new window has the size of the last one closed, and a welcome screen is reused', async () => {
  Object.assign(windows()[1], { bounds: { width: 1111, height: 777 }, maximized: true }).close();
  click('New Project');
  await eventually(async () => expect(await shownNames()).toEqual(['study', 'Untitled']));
  expect(windows()[1]).toMatchObject({ options: { width: 1111, height: 777 }, maximized: true });

  const { handle } = await api.post('projects/example', { id: 'crabs' });
  windows()[1].navigateInPage('');
  await eventually(() => expect(observed.menu.item('Run').enabled).toBe(false));
  expect(await api.post(`projects/${handle}/show`, { fromWelcome: true })).toEqual({ elsewhere: false });
  expect(await api.post(`projects/${handle}/show`, { fromWelcome: false })).toEqual({ elsewhere: true });
  expect(await shownNames()).toEqual(['study', 'Crab shape by sex']);
});

test('a running fit shows in the taskbar, keeps the computer awake, and is asked about before closing', async () => {
  const [, window] = windows();
  const analysis = `projects/${handleOf(window)}/analyses/1`;
  const { spec } = (await api.state(handleOf(window))).analyses[0];
  await api.patch(analysis, { spec: { ...spec, options: { bootstrap: 1e6 } } });
  await api.post(`${analysis}/run`);
  await eventually(() =>
    expect([window.progress > 0, windows()[0].progress, observed.blockers.size]).toEqual([true, -1, 1]),
  );
  await api.post(`${analysis}/cancel`);
  await eventually(() => expect([window.progress, observed.blockers.size]).toEqual([-1, 0]));

  await api.post(`${analysis}/run`);
  expect(window.close()).toBe(false);
  app.quit();
  expect([observed.quit, observed.questions.map(({ message }) => message)]).toEqual([
    false,
    ['Close this project?', 'Quit Subspace?'],
  ]);
  answers.button = 1;
  app.quit();
  expect([observed.quit, observed.questions.length, observed.errors.length]).toEqual([true, 3, 1]);
});
