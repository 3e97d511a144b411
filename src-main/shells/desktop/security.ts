// Electron's security checklist, as far as it is code. The content security policy is in api/app.ts, the fuses in
// electron-builder.yml.
import { app, protocol, type Session, shell, type WebPreferences } from 'electron';

export const SCHEME = 'app';
export const ORIGIN = `${SCHEME}://subspace`;

export const WEB_PREFERENCES: WebPreferences = {
  sandbox: true,
  contextIsolation: true,
  nodeIntegration: false,
  webviewTag: false,
  // The spell checker would download dictionaries.
  spellcheck: false,
};

/** Copying a table needs this one permission. */
const GRANTED = 'clipboard-sanitized-write';
/** References link to their papers, and to nothing else. */
const OUTSIDE_HOSTS = ['doi.org'];

function openIfVetted(address: string): void {
  const url = URL.parse(address);
  if (url?.protocol === 'https:' && OUTSIDE_HOSTS.includes(url.host) && !url.username) {
    void shell.openExternal(url.href);
  }
}

/** Must run before the application is ready. */
export function secureApplication(): void {
  const privileges = { standard: true, secure: true, supportFetchAPI: true, stream: true };
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges }]);
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => {
      // A reload passes through here too.
      if (event.url !== contents.getURL()) event.preventDefault();
    });
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(({ url }) => {
      openIfVetted(url);
      return { action: 'deny' };
    });
  });
}

export function secureSession(session: Session): void {
  session.setPermissionRequestHandler((_contents, permission, answer) => answer(permission === GRANTED));
  session.setPermissionCheckHandler((_contents, permission) => permission === GRANTED);
  session.setSpellCheckerEnabled(false);
  const network = { urls: ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*'] };
  session.webRequest.onBeforeRequest(network, (_details, answer) => answer({ cancel: true }));
}
