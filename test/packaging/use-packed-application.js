// Drives an unpacked application through its desktop shell. Arguments: its folder, a data file, a folder for output.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { apiClient } from '../support/api.js';
import {
  answers,
  app,
  becomeReady,
  BrowserWindow,
  observed,
  standInForElectron,
} from '../support/electron-stand-in.js';

const [application, data, output] = process.argv.slice(2);
standInForElectron();
const { main } = JSON.parse(readFileSync(join(application, 'package.json'), 'utf8'));
await import(pathToFileURL(join(application, main)).href);
becomeReady();
while (!BrowserWindow.getAllWindows()[0]?.page && observed.errors.length === 0) await pause(20);

const api = apiClient('app://subspace/', (request) => observed.fetch(request));
async function choose(purpose, path) {
  answers.path = path;
  return (await api.post('files/dialog', { purpose })).file;
}

const { handle } = await api.post('projects/example', { id: 'crabs' });
await api.post(`projects/${handle}/datasets`, { ...(await choose('import', data)), settings: {} });
await api.settled(handle);
await api.post(`projects/${handle}/save-as`, await choose('save', join(output, 'packed.subspace')));
writeFileSync(
  join(output, 'packed.pdf'),
  await (await api.request(`projects/${handle}/analyses/1/pdf`)).bytes(),
);
writeFileSync(join(output, 'page.html'), BrowserWindow.getAllWindows()[0].page);
app.quit();
