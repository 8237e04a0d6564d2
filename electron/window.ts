import { join } from 'node:path';
import { BrowserWindow, dialog, shell } from 'electron';
import { RESOURCES, ROOT } from '../service/installation.js';

export const SCHEME = 'tautline';
const HOST = 'app';

/** The origin of a URL with our scheme is "null" in Node, so its parts are compared. */
export function isOurs(address: string): boolean {
  const url = URL.parse(address);
  return url?.protocol === `${SCHEME}:` && url.host === HOST;
}

const unsavedWindows = new WeakSet<BrowserWindow>();

export function setUnsaved(window: BrowserWindow, unsaved: boolean): void {
  if (unsaved) unsavedWindows.add(window);
  else unsavedWindows.delete(window);
  if (process.platform === 'darwin') window.setDocumentEdited(unsaved);
}

const mayDiscard = (window: BrowserWindow): boolean =>
  dialog.showMessageBoxSync(window, {
    type: 'warning',
    message: 'The project has changes that are not saved.',
    buttons: ['Keep working', 'Close without saving'],
    cancelId: 0,
  }) === 1;

/** A sandboxed window that can show nothing but our page. */
export function openWindow(): BrowserWindow {
  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 900,
    minHeight: 600,
    title: 'Tautline',
    icon: join(RESOURCES, 'icon.png'),
    webPreferences: {
      preload: join(ROOT, 'dist', 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
    },
  });
  const { webContents } = window;
  const load = (): void => void window.loadURL(`${SCHEME}://${HOST}/`).catch(console.error);

  const allowed = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  webContents.session.setPermissionRequestHandler((_page, permission, decide) => decide(allowed(permission)));
  webContents.session.setPermissionCheckHandler((_page, permission) => allowed(permission));
  webContents.on('will-navigate', (event) => isOurs(event.url) || event.preventDefault());
  webContents.setWindowOpenHandler(({ url }) => {
    if (URL.parse(url)?.protocol === 'https:') void shell.openExternal(url);
    return { action: 'deny' };
  });

  window.on('close', (event) => unsavedWindows.has(window) && !mayDiscard(window) && event.preventDefault());
  // The user has just been asked, and the page's own veto would block closing without a word.
  webContents.on('will-prevent-unload', (event) => event.preventDefault());
  webContents.on('preload-error', (_event, _path, error) => console.error(error));
  webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit') return;
    dialog.showErrorBox('The window stopped', `It will open again, without unsaved changes. The cause: ${reason}.`);
    load();
  });

  load();
  return window;
}
