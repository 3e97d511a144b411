// Stands in for the `electron` module, and enforces the order of calls that its documentation requires.
import { EventEmitter } from 'node:events';

export const observed = { windows: [], errors: [], dialogAnswer: undefined };

let ready = false;
let markReady;
const readiness = new Promise((resolve) => (markReady = resolve));

export function becomeReady() {
  ready = true;
  markReady();
}

function requireReady(wanted, what) {
  if (ready !== wanted) throw new Error(`${what} must be called ${wanted ? 'after' : 'before'} ready`);
}

export const app = Object.assign(new EventEmitter(), {
  whenReady: () => readiness,
  getPath: () => process.cwd(),
  exit() {},
});

export const protocol = {
  registerSchemesAsPrivileged(schemes) {
    requireReady(false, 'registerSchemesAsPrivileged');
    observed.schemes = schemes;
  },
  handle(_scheme, handler) {
    requireReady(true, 'protocol.handle');
    observed.handler = handler;
  },
};

export const session = {
  defaultSession: { setPermissionRequestHandler: (handler) => (observed.permissions = handler) },
};

export const dialog = {
  showOpenDialog: async () => ({
    canceled: !observed.dialogAnswer,
    filePaths: [observed.dialogAnswer].filter(Boolean),
  }),
  showSaveDialog: async () => ({ canceled: !observed.dialogAnswer, filePath: observed.dialogAnswer ?? '' }),
  showErrorBox: (...message) => observed.errors.push(message),
};

export class BrowserWindow {
  webContents = Object.assign(new EventEmitter(), {
    setWindowOpenHandler: (handler) => (this.onOpen = handler),
  });

  constructor(options) {
    requireReady(true, 'new BrowserWindow');
    this.options = options;
    observed.windows.push(this);
  }

  async loadURL(url) {
    this.page = await (await observed.handler(new Request(url))).text();
  }
}
