/** File dialogs: the system's under Electron, and our own in a browser, which would hide the paths. */
import type { FileDialog } from '../../service/api.js';
import { bridge } from '../client/calls.js';
import { ask } from '../ui/Dialog.js';
import { FileBrowser, withExtension, type Chosen } from './FileBrowser.js';

const ANY_FILE = { name: 'All files', extensions: ['*'] };

/** Empty if cancelled. */
export async function chooseFiles(asked: FileDialog, multiple = false): Promise<string[]> {
  const dialog = { ...asked, filters: [...asked.filters, ANY_FILE] };
  if (bridge) return bridge.chooseFiles({ ...dialog, multiple });
  const purpose = multiple ? 'open-many' : 'open';
  return (
    (await ask<Chosen>((answer) => <FileBrowser dialog={dialog} purpose={purpose} onAnswer={answer} />))?.paths ?? []
  );
}

/** `overwrite` says that the user has agreed to replace what is there. */
export async function chooseTarget(dialog: FileDialog): Promise<{ path: string; overwrite: boolean } | undefined> {
  if (bridge) {
    const path = await bridge.chooseTarget(dialog);
    if (!path) return undefined;
    const named = withExtension(path, dialog);
    return { path: named, overwrite: named === path };
  }
  const chosen = await ask<Chosen>((answer) => <FileBrowser dialog={dialog} purpose="save" onAnswer={answer} />);
  return chosen && { path: chosen.paths[0], overwrite: chosen.replaces ?? false };
}
