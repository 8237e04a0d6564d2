import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge } from '../service/api.js';
import { CHANNEL } from './channels.js';

/** Subscribes to a channel. Messages wait while nobody listens, and listeners never see the IPC event. */
function mailbox<Message>(channel: string): (listener: (message: Message) => void) => () => void {
  const waiting: Message[] = [];
  const listeners = new Set<(message: Message) => void>();
  ipcRenderer.on(channel, (_event, message: Message) => {
    if (listeners.size === 0) waiting.push(message);
    for (const listener of listeners) listener(message);
  });
  return (listener) => {
    listeners.add(listener);
    for (const message of waiting.splice(0)) listener(message);
    return () => void listeners.delete(listener);
  };
}

const bridge: Bridge = {
  platform: process.platform,
  chooseFiles: (dialog) => ipcRenderer.invoke(CHANNEL.chooseFiles, dialog),
  chooseTarget: (dialog) => ipcRenderer.invoke(CHANNEL.chooseTarget, dialog),
  pathOf: (file) => webUtils.getPathForFile(file as File),
  setMenu: (menus) => void ipcRenderer.invoke(CHANNEL.setMenu, menus),
  setUnsaved: (unsaved) => void ipcRenderer.invoke(CHANNEL.setUnsaved, unsaved),
  onMenu: mailbox(CHANNEL.menu),
  onOpenFiles: mailbox(CHANNEL.openFiles),
};

contextBridge.exposeInMainWorld('tautline', bridge);
