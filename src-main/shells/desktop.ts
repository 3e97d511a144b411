// The Electron shell: a window, native dialogs, and a scheme that hands each request to the API. No port is opened.
import { dirname, join } from 'node:path';
import { app, BrowserWindow, dialog, type FileFilter, protocol, session } from 'electron';
import { DATA_EXTENSIONS } from '../../src-shared/dataset.ts';
import { PROJECT_EXTENSION } from '../../src-shared/project.ts';
import { createApp } from '../api/app.ts';
import type { Dialogs } from '../api/chosen-files.ts';
import { explain } from '../failures.ts';
import { Host } from '../host.ts';

const SCHEME = 'app';
const PROJECT_FILES: FileFilter[] = [{ name: 'Subspace projects', extensions: [PROJECT_EXTENSION.slice(1)] }];
const DATA_FILES: FileFilter[] = [
  { name: 'Data files', extensions: [...DATA_EXTENSIONS] },
  { name: 'All files', extensions: ['*'] },
];

function nativeDialogs(window: BrowserWindow): Dialogs {
  let folder = app.getPath('documents');
  return async (purpose, suggestedName = '') => {
    let path: string | undefined;
    if (purpose === 'save') {
      const defaultPath = join(folder, suggestedName + PROJECT_EXTENSION);
      const answer = await dialog.showSaveDialog(window, {
        defaultPath,
        filters: PROJECT_FILES,
        properties: ['showOverwriteConfirmation', 'createDirectory'],
      });
      if (!answer.canceled) path = answer.filePath;
    } else {
      const filters = purpose === 'open' ? PROJECT_FILES : DATA_FILES;
      [path] = (
        await dialog.showOpenDialog(window, { defaultPath: folder, filters, properties: ['openFile'] })
      ).filePaths;
    }
    if (path) folder = dirname(path);
    return path ?? null;
  };
}

function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 960,
    minHeight: 600,
    title: 'Subspace',
    autoHideMenuBar: true,
    webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false },
  });
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  window.webContents.on('will-navigate', (event) => event.preventDefault());
  return window;
}

function projectFromArguments(host: Host): string | undefined {
  const path = process.argv.findLast((argument) => argument.endsWith(PROJECT_EXTENSION));
  try {
    return path && host.openProject(path).handle;
  } catch (error) {
    dialog.showErrorBox('The project could not be opened', explain(error));
    return undefined;
  }
}

async function start(): Promise<void> {
  const host = new Host();
  app.on('will-quit', () => host.close());
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  const window = createWindow();
  const api = createApp(host, { dialogs: nativeDialogs(window), startWith: projectFromArguments(host) });
  protocol.handle(SCHEME, (request) => api.fetch(request));
  await window.loadURL(`${SCHEME}://subspace/`);
}

// This must come before `ready`.
protocol.registerSchemesAsPrivileged([
  { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
]);
app.on('window-all-closed', () => app.quit());
// Awaiting `whenReady` at the top level of an ES module would hang for ever.
app
  .whenReady()
  .then(start)
  .catch((error: unknown) => {
    dialog.showErrorBox('Subspace could not start', explain(error));
    app.exit(1);
  });
