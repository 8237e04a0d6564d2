/** The main process: one window, and the service on a scheme of its own. */
import { join, resolve } from 'node:path';
import { app, protocol, utilityProcess, type BrowserWindow } from 'electron';
import { homeFolder, WORKER_SCRIPT } from '../service/installation.js';
import { createService } from '../service/service.js';
import type { Spawn } from '../service/workers/channel.js';
import { answerBridge } from './bridge.js';
import { CHANNEL } from './channels.js';
import { showMenu } from './menu.js';
import { isOurs, openWindow, SCHEME } from './window.js';

const spawn: Spawn = ({ onMessage, onEnd }) => {
  const child = utilityProcess.fork(WORKER_SCRIPT, [], { serviceName: 'Tautline worker' });
  child.on('message', onMessage).on('exit', onEnd).on('error', onEnd);
  return {
    send: (message) => child.postMessage(message),
    // Killing does nothing until the process has been spawned.
    kill: () => child.kill() || child.once('spawn', () => child.kill()),
  };
};

/** `args` is the command line after the program and its script. */
export function startDesktop(args: string[]): void {
  const files = args.filter((arg) => !arg.startsWith('-')).map((file) => resolve(file));
  const home = homeFolder();
  app.setName('Tautline');
  app.setPath('userData', join(home, 'browser'));
  if (!app.requestSingleInstanceLock({ files })) return app.quit();
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
  ]);

  const service = createService({ spawn, home });
  let window: BrowserWindow | undefined;
  /** What the next window starts with. */
  let waiting = files;

  function show(paths: string[] = []): void {
    if (!window) {
      service.offer((waiting = [...waiting, ...paths]));
      if (app.isReady()) window = openWindow().on('closed', forgetWindow);
      return;
    }
    const { webContents } = window;
    const send = (): void => webContents.send(CHANNEL.openFiles, paths);
    if (paths.length > 0 && webContents.isLoading()) webContents.once('did-finish-load', send);
    else if (paths.length > 0) send();
    if (window.isMinimized()) window.restore();
    window.focus();
  }

  function forgetWindow(): void {
    window = undefined;
    waiting = [];
    showMenu([]);
  }

  app.on('open-file', (event, path) => {
    event.preventDefault();
    show([path]);
  });
  app.on('second-instance', (_event, _argv, _folder, data) => show((data as { files: string[] }).files));
  app.on('window-all-closed', () => process.platform === 'darwin' || app.quit());
  app.on('will-quit', () => service.close());

  // A top-level await here would wait for ever: `ready` waits for this module.
  void app.whenReady().then(() => {
    protocol.handle(SCHEME, (request) => {
      const { initiatorOrigin = request.url } = request as { initiatorOrigin?: string };
      return isOurs(request.url) && isOurs(initiatorOrigin)
        ? service.fetch(request)
        : new Response(null, { status: 403 });
    });
    answerBridge(service);
    showMenu([]);
    show();
    app.on('activate', () => show());
  });
}
