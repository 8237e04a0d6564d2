/** The main process's end of `Bridge`. */
import { resolve } from 'node:path';
import { BrowserWindow, dialog, ipcMain } from 'electron';
import type { Bridge, FileDialog } from '../service/api.js';
import type { Service } from '../service/service.js';
import { CHANNEL } from './channels.js';
import { showMenu } from './menu.js';
import { isOurs, setUnsaved } from './window.js';

type Request = keyof Bridge & keyof typeof CHANNEL;

function answer<Name extends Request>(
  name: Name,
  handler: (window: BrowserWindow, request: Parameters<Bridge[Name]>[0]) => ReturnType<Bridge[Name]>,
): void {
  ipcMain.handle(CHANNEL[name], ({ sender, senderFrame }, request) => {
    const window = BrowserWindow.fromWebContents(sender);
    if (!window || !senderFrame || !isOurs(senderFrame.url)) throw new Error('Only Tautline’s own page may ask this.');
    return handler(window, request);
  });
}

export function answerBridge(service: Service): void {
  const optionsOf = ({ title, filters, defaultPath = '' }: FileDialog): FileDialog => ({
    title,
    filters,
    defaultPath: resolve(service.lastFolder(), defaultPath),
  });

  answer('chooseFiles', async (window, request) => {
    const { canceled, filePaths } = await dialog.showOpenDialog(window, {
      ...optionsOf(request),
      properties: request.multiple ? ['openFile', 'multiSelections'] : ['openFile'],
    });
    return canceled ? [] : filePaths;
  });
  answer('chooseTarget', async (window, request) => {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      ...optionsOf(request),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return canceled ? null : filePath;
  });
  answer('setMenu', (window, menus) => showMenu(menus, (id) => window.webContents.send(CHANNEL.menu, id)));
  answer('setUnsaved', setUnsaved);
}
