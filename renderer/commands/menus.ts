import type { Bridge, MenuItem } from '../../service/api.js';
import { openPaths } from '../actions/open.js';
import { watch, type State } from '../state/store.js';
import { isDialogOpen } from '../ui/Dialog.js';
import { COMMANDS, isEnabled, runCommand, type Command, type CommandId } from './commands.js';
import { isEditingText } from './keys.js';

/** Groups of entries, with a separator between them. */
type Groups = (CommandId | 'recent')[][];

const RECENT = 'recent:';

export const LAYER_MENU: Groups = [
  ['zoomLayer', 'attributes', 'visible'],
  ['roleSimplify', 'roleConstraint', 'roleBackdrop'],
  ['raise', 'lower'],
  ['asTracks', 'reload', 'locate', 'remove'],
];

const MENUS: Record<string, Groups> = {
  File: [
    ['addLayers', 'addTracks', 'addLive'],
    ['openProject', 'recent', 'openSample'],
    ['save', 'saveAs', 'close'],
    ['export', 'report', 'commandLine'],
    ['viaGdal'],
  ],
  Edit: [
    ['undo', 'redo'],
    ['identify', 'pin', 'spare'],
    ['spareSelection', 'clearPins', 'clearSpared', 'deselect'],
    ['finer', 'coarser', 'cancel'],
  ],
  View: [
    ['split', 'swipe', 'single', 'flip'],
    ['zoomIn', 'zoomOut', 'zoomAll', 'zoomSelection'],
    ['original', 'vertices', 'markers', 'basemap'],
    ['sidebar', 'dock'],
    ['systemTheme', 'lightTheme', 'darkTheme'],
  ],
  Layer: LAYER_MENU,
  Check: [
    ['faults', 'flaws', 'charts'],
    ['next', 'previous'],
    ['check', 'report'],
  ],
  Help: [['palette', 'shortcuts'], ['about']],
};

function itemOf(state: State, id: Groups[number][number]): MenuItem {
  if (id === 'recent') {
    const files = (state.session?.recent ?? []).map((path) => ({ id: RECENT + path, label: path }));
    return { label: 'Open recent', enabled: files.length > 0, items: [...files, {}, itemOf(state, 'clearRecent')] };
  }
  const command = COMMANDS[id];
  const step = (id === 'undo' ? state.past : id === 'redo' ? state.future : []).at(-1);
  return {
    id,
    label: step ? `${command.label} ${step.label}` : command.label,
    accelerator: command.keys?.[0],
    enabled: isEnabled(command, state),
    checked: command.checked?.(state),
  };
}

export const itemsOf = (state: State, groups: Groups): MenuItem[] =>
  groups.flatMap((group) => [{}, ...group.map((id) => itemOf(state, id))]).slice(1);

export const MENU_NAMES = Object.keys(MENUS);
export const menuItems = (state: State, name: string): MenuItem[] => itemsOf(state, MENUS[name]);

export function runMenuItem(id: string): void {
  const recent: Command = { label: id, run: () => openPaths([id.slice(RECENT.length)]) };
  const command = id.startsWith(RECENT) ? recent : COMMANDS[id as CommandId];
  if (command) runCommand(command);
}

/** A system menu would take a plain key from the text fields, so it shows only the others. */
function forSystem({ accelerator, items, ...item }: MenuItem): MenuItem {
  const shown = /Mod|F\d/.test(accelerator ?? '')
    ? accelerator?.replace('Mod', 'CmdOrCtrl').replace('Arrow', '')
    : undefined;
  return { ...item, accelerator: shown, items: items?.map(forSystem) };
}

export function fillSystemMenus(bridge: Bridge): void {
  watch(
    (state) => MENU_NAMES.map((label) => forSystem({ id: label.toLowerCase(), label, items: menuItems(state, label) })),
    (menus) => bridge.setMenu(menus),
  );
  bridge.onMenu((id) => {
    if ((id === 'undo' || id === 'redo') && isEditingText()) document.execCommand(id);
    else if (!isDialogOpen()) runMenuItem(id);
  });
}
