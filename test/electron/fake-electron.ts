import { EventEmitter } from 'node:events';
import { vi } from 'vitest';

const emitter = (members = {}) => Object.assign(new EventEmitter(), members);
const spies = (...names) => Object.fromEntries(names.map((name) => [name, vi.fn()]));

/** As much of Electron as we use, with the rules of order that its documentation states. */
export function fakeElectron() {
  let ready = false;
  let becomeReady;
  const whenReady = new Promise((resolve) => (becomeReady = resolve));
  const only =
    (wanted, name, action) =>
    (...args) => {
      if (ready !== wanted) throw new Error(`${name} may only be called ${wanted ? 'after' : 'before'} ready`);
      return action(...args);
    };
  const seen = { windows: [], children: [], handlers: new Map(), schemes: [], menu: [], serve: undefined };

  class BrowserWindow extends EventEmitter {
    static fromWebContents = (contents) => seen.windows.find((window) => window.webContents === contents);
    loadURL = vi.fn(async () => {});
    webContents = emitter({
      ...spies('send', 'setWindowOpenHandler', 'isLoading'),
      session: spies('setPermissionRequestHandler', 'setPermissionCheckHandler'),
    });

    constructor(options) {
      super();
      Object.assign(this, { options }, spies('focus', 'restore', 'isMinimized', 'setDocumentEdited'));
      only(true, 'new BrowserWindow', () => seen.windows.push(this))();
    }
  }

  function fork(script) {
    const child = emitter({ script, postMessage: vi.fn(), spawned: false, killed: false });
    child.on('spawn', () => (child.spawned = true));
    child.kill = () => (child.killed = child.spawned);
    seen.children.push(child);
    return child;
  }

  const electron = {
    app: emitter({
      ...spies('setName', 'setPath', 'quit'),
      requestSingleInstanceLock: vi.fn(() => true),
      isReady: () => ready,
      whenReady: () => whenReady,
    }),
    protocol: {
      registerSchemesAsPrivileged: only(false, 'registerSchemesAsPrivileged', (schemes) => (seen.schemes = schemes)),
      handle: only(true, 'protocol.handle', (_scheme, handler) => (seen.serve = handler)),
    },
    utilityProcess: { fork: only(true, 'utilityProcess.fork', fork) },
    BrowserWindow,
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: (menu) => (seen.menu = menu) },
    dialog: spies('showOpenDialog', 'showSaveDialog', 'showMessageBoxSync', 'showErrorBox'),
    shell: spies('openExternal'),
    ipcMain: { handle: (channel, handler) => seen.handlers.set(channel, handler) },
    ipcRenderer: emitter({
      frame: { url: 'tautline://app/' },
      async invoke(channel, request) {
        return seen.handlers.get(channel)(
          { sender: seen.windows.at(-1).webContents, senderFrame: this.frame },
          request,
        );
      },
    }),
    contextBridge: spies('exposeInMainWorld'),
    webUtils: { getPathForFile: (file) => `/dropped/${file.name}` },
  };

  async function start() {
    ready = true;
    becomeReady();
    await whenReady;
  }
  return { electron, seen, start };
}
