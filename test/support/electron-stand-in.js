// Stands in for the `electron` module. It offers only what the shell may use, and throws where Electron's documentation
// forbids an order of calls or an argument. Names and types are checked against electron.d.ts by the compiler.
import { EventEmitter } from 'node:events';
import { registerHooks } from 'node:module';
import { isAbsolute } from 'node:path';

/** What the shell has done, and the answers that the user and the system will give. */
export const observed = {
  errors: [],
  questions: [],
  opened: [],
  blockers: new Set(),
  dialogs: [],
  quit: false,
};
export const answers = { path: undefined, button: 0, firstInstance: true };

let ready = false;
let markReady;
const readiness = new Promise((resolve) => (markReady = resolve));

export function standInForElectron() {
  registerHooks({
    resolve: (specifier, context, next) =>
      next(specifier === 'electron' ? import.meta.url : specifier, context),
  });
}

export function becomeReady() {
  ready = true;
  markReady();
}

function demand(condition, rule) {
  if (!condition) throw new Error(`Electron requires that ${rule}`);
}

const afterReady = (what) => demand(ready, `${what} comes after ready`);

/** Emits an event that a listener may prevent, and gives whether it went ahead. */
export function emitPreventable(target, name, details = {}, ...rest) {
  let allowed = true;
  target.emit(name, { ...details, preventDefault: () => (allowed = false) }, ...rest);
  return allowed;
}

export const app = Object.assign(new EventEmitter(), {
  whenReady: () => readiness,
  getPath: () => process.cwd(),
  setAboutPanelOptions() {},
  exit: () => (observed.quit = true),
  requestSingleInstanceLock(data) {
    observed.handover = JSON.parse(JSON.stringify(data));
    return answers.firstInstance;
  },
  quit() {
    if (
      !emitPreventable(app, 'before-quit') ||
      !BrowserWindow.getAllWindows().every((window) => window.close(true))
    ) {
      return;
    }
    app.emit('will-quit');
    observed.quit = true;
  },
});

export const protocol = {
  registerSchemesAsPrivileged(schemes) {
    demand(!ready && !observed.schemes, 'schemes are registered once, before ready');
    observed.schemes = schemes;
  },
  handle(scheme, handler) {
    afterReady('protocol.handle');
    const { privileges } = observed.schemes.find((entry) => entry.scheme === scheme);
    demand(
      privileges.standard && privileges.supportFetchAPI && privileges.stream,
      'a scheme with relative addresses and streamed fetches has those privileges',
    );
    observed.fetch = async (request) => handler(request);
  },
};

const defaultSession = Object.assign(new EventEmitter(), {
  setPermissionRequestHandler: (handler) => (observed.requestPermission = handler),
  setPermissionCheckHandler: (handler) => (observed.checkPermission = handler),
  setSpellCheckerEnabled: (enabled) => (observed.spellChecker = enabled),
  webRequest: { onBeforeRequest: (filter, handler) => (observed.network = { ...filter, handler }) },
});

export const session = {
  get defaultSession() {
    afterReady('the default session');
    return defaultSession;
  },
};

function fileDialog(parts) {
  afterReady('a dialog');
  const options = parts.at(-1);
  demand(parts.length === 1 || parts[0] instanceof BrowserWindow, "a dialog's parent is a window");
  demand(isAbsolute(options.defaultPath), 'a default path is absolute');
  demand(
    options.filters.every(({ extensions }) => extensions.every((one) => /^(\w+|\*)$/.test(one))),
    'extensions have no dots',
  );
  observed.dialogs.push(options);
  return {
    canceled: !answers.path,
    filePath: answers.path ?? '',
    filePaths: answers.path ? [answers.path] : [],
  };
}

export const dialog = {
  showOpenDialog: async (...parts) => fileDialog(parts),
  showSaveDialog: async (...parts) => fileDialog(parts),
  showErrorBox: (title, content) => observed.errors.push(`${title}: ${content}`),
  showMessageBoxSync(...parts) {
    afterReady('a message box');
    observed.questions.push(parts.at(-1));
    return answers.button;
  },
};

export const shell = {
  openExternal: async (url) => observed.opened.push(url),
  openPath: async (path) => observed.opened.push(path),
};

export const nativeTheme = { shouldUseDarkColors: false };

export const powerSaveBlocker = {
  start(type) {
    demand(type === 'prevent-app-suspension', 'only the system, not the screen, is kept awake');
    observed.blockers.add(observed.blockers.size);
    return observed.blockers.size - 1;
  },
  stop: (id) => demand(observed.blockers.delete(id), 'a blocker is stopped by its id'),
};

const itemsOf = (template) => template.flatMap((item) => [item, ...itemsOf(item.submenu ?? [])]);

export const Menu = {
  buildFromTemplate(template) {
    const items = itemsOf(template);
    demand(
      items.every(({ label, role, type }) => label || role || type),
      'a menu item has a label, a role or a type',
    );
    const keys = items.flatMap(({ accelerator }) => accelerator ?? []);
    demand(
      keys.every((key) => /^((CmdOrCtrl|Shift|Alt)\+)+[A-Z0-9.,]$/.test(key)) &&
        new Set(keys).size === keys.length,
      'accelerators are valid and distinct',
    );
    return { item: (label) => items.find((item) => item.label === label) };
  },
  setApplicationMenu(menu) {
    afterReady('the application menu');
    observed.menu = menu;
  },
};

const windows = new Set();
let focused = null;

export class BrowserWindow extends EventEmitter {
  static getAllWindows = () => [...windows];
  static getFocusedWindow = () => focused;

  constructor(options) {
    super();
    afterReady('a window');
    this.options = options;
    this.bounds = { width: options.width, height: options.height };
    this.webContents = Object.assign(new EventEmitter(), {
      getURL: () => this.url,
      setWindowOpenHandler: (handler) => (this.onOpen = handler),
    });
    windows.add(this);
    app.emit('web-contents-created', {}, this.webContents);
    app.emit('browser-window-created', {}, this);
  }

  #alive() {
    demand(windows.has(this), 'a destroyed window is not used');
    return this;
  }

  async loadURL(url) {
    this.#alive().url = url;
    this.page = await (await observed.fetch(new Request(url))).text();
  }

  /** As the page does with history.replaceState. */
  navigateInPage(fragment) {
    this.url = `app://subspace/${fragment}`;
    this.webContents.emit('did-navigate-in-page', {}, this.url, true);
  }

  focus() {
    focused = this.#alive();
    app.emit('browser-window-focus', {}, this);
  }

  isMinimized = () => this.#alive() && false;
  isMaximized = () => this.#alive().maximized === true;
  maximize = () => (this.#alive().maximized = true);
  getNormalBounds = () => this.#alive().bounds;

  setProgressBar(progress) {
    demand(Number.isFinite(progress), 'progress is a number');
    this.#alive().progress = progress;
  }

  /** Gives whether it closed. */
  close(quitting = false) {
    if (!emitPreventable(this.#alive(), 'close')) return false;
    windows.delete(this);
    if (focused === this) focused = null;
    this.emit('closed');
    if (windows.size === 0 && !quitting) app.emit('window-all-closed');
    return true;
  }
}
