import { resolve } from 'node:path';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { tempFolder } from '../support/folder.js';
import { fakeElectron } from './fake-electron.js';

// Each launch loads the modules afresh, and with them one more listener for the exit.
process.setMaxListeners(50);

const PLATFORM = process.platform;
const setPlatform = (value) => Object.defineProperty(process, 'platform', { value });
afterEach(() => setPlatform(PLATFORM));

/** Runs the main process and the preload script on the fake. `early` is given Electron before the app starts. */
async function launch({ args = [], platform = 'linux', early = () => {}, beforeReady = () => {} } = {}) {
  const { electron, seen, start } = fakeElectron();
  vi.resetModules();
  vi.doMock('electron', () => electron);
  vi.stubEnv('TAUTLINE_HOME', tempFolder());
  const { startDesktop } = await import('../../electron/desktop.js');
  await import('../../electron/preload.bundle.js');
  setPlatform(platform);
  early(electron);
  startDesktop(args);
  onTestFinished(() => electron.app.emit('will-quit'));
  beforeReady(electron);
  await start();
  const [window] = seen.windows;
  window?.webContents.send.mockImplementation((channel, message) => electron.ipcRenderer.emit(channel, {}, message));
  const post = (name, extra = {}) =>
    seen.serve(Object.assign(new Request(`tautline://app/api/${name}`, { method: 'POST', body: '{}' }), extra));
  const files = async () => (await (await post('session')).json()).value.files;
  return { ...electron, seen, window, post, files, bridge: electron.contextBridge.exposeInMainWorld.mock.lastCall[1] };
}

const vetoed = (target, name, details = {}) => {
  const preventDefault = vi.fn();
  target.emit(name, { ...details, preventDefault });
  return preventDefault.mock.calls.length > 0;
};

describe('the main process', () => {
  it('opens one sandboxed window on the service', async () => {
    const { seen, window, post } = await launch();
    expect(seen.schemes).toEqual([
      { scheme: 'tautline', privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
    ]);
    expect(window.options.webPreferences).toMatchObject({
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
    });
    expect(window.loadURL).toHaveBeenCalledWith('tautline://app/');
    const response = await post('folder', { initiatorOrigin: 'tautline://app' });
    expect(response.headers.get('content-security-policy')).toContain("default-src 'self'");
    expect((await response.json()).value.path).toBe(process.cwd());
  });

  it('serves no other origin', async () => {
    const { post } = await launch();
    for (const initiatorOrigin of ['https://example.test', 'tautline://other', 'null'])
      expect((await post('folder', { initiatorOrigin })).status).toBe(403);
  });

  it('hands the page the files of its command line, and those that came before it was ready', async () => {
    const beforeReady = ({ app }) => app.emit('open-file', { preventDefault() {} }, '/maps/b.gpkg');
    const { files, seen } = await launch({ args: ['--no-sandbox', 'a.shp'], beforeReady });
    expect(await files()).toEqual([resolve('a.shp'), '/maps/b.gpkg']);
    expect(seen.windows).toHaveLength(1);
  });

  it('quits if another instance runs, and takes the files of a later one', async () => {
    const second = await launch({
      args: ['a.shp'],
      early: ({ app }) => app.requestSingleInstanceLock.mockReturnValue(false),
    });
    expect(second.app.requestSingleInstanceLock).toHaveBeenCalledWith({ files: [resolve('a.shp')] });
    expect([second.app.quit.mock.calls.length, second.window]).toEqual([1, undefined]);

    const { app, bridge } = await launch();
    app.emit('second-instance', {}, [], '/', { files: ['/maps/a.shp'] });
    const listener = vi.fn();
    bridge.onOpenFiles(listener);
    expect(listener.mock.calls).toEqual([[['/maps/a.shp']]]);
  });

  it('quits with its window, except on macOS, where a file opens a new one', async () => {
    const linux = await launch();
    linux.app.emit('window-all-closed');
    expect(linux.app.quit).toHaveBeenCalled();

    const { app, window, seen, files } = await launch({ platform: 'darwin', args: ['first.shp'] });
    window.emit('closed');
    app.emit('window-all-closed');
    app.emit('open-file', { preventDefault() {} }, '/maps/a.shp');
    expect([app.quit.mock.calls.length, seen.windows.length, await files()]).toEqual([0, 2, ['/maps/a.shp']]);
  });

  it('works through utility processes, and kills one that has yet to spawn', async () => {
    const { app, post, seen } = await launch();
    const answer = post('about');
    const child = await vi.waitUntil(() => seen.children[0]);
    expect(child.script).toMatch(/dist.app-worker\.js$/);
    child.emit('message', { id: child.postMessage.mock.lastCall[0].id, value: 'from the worker' });
    expect(await (await answer).json()).toEqual({ value: 'from the worker' });
    app.emit('will-quit');
    child.emit('spawn');
    expect(child.killed).toBe(true);
  });
});

describe('the window', () => {
  it('goes nowhere else, and gives the browser only https links', async () => {
    const { window, shell } = await launch();
    expect(vetoed(window.webContents, 'will-navigate', { url: 'file:///maps/a.shp' })).toBe(true);
    expect(vetoed(window.webContents, 'will-navigate', { url: 'tautline://app/' })).toBe(false);
    const [open] = window.webContents.setWindowOpenHandler.mock.lastCall;
    for (const url of ['file:///maps', 'https://example.test/']) expect(open({ url })).toEqual({ action: 'deny' });
    expect(shell.openExternal.mock.calls).toEqual([['https://example.test/']]);
  });

  it('may write to the clipboard, and nothing more', async () => {
    const [check] = (await launch()).window.webContents.session.setPermissionCheckHandler.mock.lastCall;
    expect(['clipboard-sanitized-write', 'clipboard-read', 'geolocation'].map((name) => check(null, name))).toEqual([
      true,
      false,
      false,
    ]);
  });

  it('asks before it closes on unsaved work', async () => {
    const { window, bridge, dialog } = await launch();
    expect(vetoed(window, 'close')).toBe(false);
    bridge.setUnsaved(true);
    dialog.showMessageBoxSync.mockReturnValueOnce(0).mockReturnValueOnce(1);
    expect([vetoed(window, 'close'), vetoed(window, 'close')]).toEqual([true, false]);
  });
});

describe('the bridge', () => {
  const request = { title: 'Export', filters: [], defaultPath: 'out.gpkg' };

  it('shows dialogs in the last folder, and reports a cancelled one', async () => {
    const { bridge, dialog } = await launch();
    dialog.showSaveDialog.mockResolvedValue({ canceled: true, filePath: '' });
    expect(await bridge.chooseTarget(request)).toBeNull();
    expect(dialog.showSaveDialog.mock.lastCall[1].defaultPath).toBe(resolve('out.gpkg'));
    dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: ['/a.shp', '/b.shp'] });
    expect(await bridge.chooseFiles({ ...request, multiple: true })).toEqual(['/a.shp', '/b.shp']);
    expect(dialog.showOpenDialog.mock.lastCall[1].properties).toContain('multiSelections');
    expect(bridge.pathOf({ name: 'a.zip' })).toBe('/dropped/a.zip');
  });

  it.each([null, { url: 'https://example.test/' }])('does not answer the frame %o', async (frame) => {
    const { bridge, ipcRenderer } = await launch();
    ipcRenderer.frame = frame;
    await expect(bridge.chooseFiles(request)).rejects.toThrow(/own page/);
  });

  it('shows the page’s menus with the platform’s items, and reports a choice until detached', async () => {
    const { bridge, seen } = await launch({ platform: 'darwin' });
    bridge.setMenu([
      { id: 'file', label: 'File', items: [{ id: 'recent-1', label: 'R&D.shp' }] },
      { id: 'edit', label: 'Edit', items: [] },
      { id: 'help', label: 'Help', items: [] },
    ]);
    expect(seen.menu.map(({ role, label }) => role ?? label)).toEqual([
      'appMenu',
      'File',
      'Edit',
      'windowMenu',
      'Help',
    ]);
    expect(seen.menu[2].submenu).toContainEqual({ role: 'paste' });
    const [item] = seen.menu[1].submenu;
    expect(item.label).toBe('R&&D.shp');
    const listener = vi.fn();
    const detach = bridge.onMenu(listener);
    item.click();
    detach();
    item.click();
    expect(listener.mock.calls).toEqual([['recent-1']]);
  });
});
