import { matchKeyBindingPress, parseKeybinding } from 'tinykeys';
import { isDialogOpen } from '../ui/Dialog.js';
import { COMMANDS, runCommand } from './commands.js';

const IS_MAC = /Mac/.test(navigator.platform);
const KEY_NAMES: Record<string, string> = {
  Mod: IS_MAC ? 'Cmd' : 'Ctrl',
  ArrowUp: 'Up',
  ArrowDown: 'Down',
  Escape: 'Esc',
};

export const keyText = (keys: string): string => keys.replace(/[A-Za-z]+/g, (name) => KEY_NAMES[name] ?? name);

/** Whether the focus is where text is typed. */
function isTyping(): boolean {
  return document.activeElement?.matches('textarea, input:is([type=text], [type=search], [type=password])') ?? false;
}

/** A field keeps its own Undo only while it holds text that has not been applied. */
export const isEditingText = (): boolean => isTyping() && !document.activeElement?.matches('[data-editing=false]');

function belongsToFocus(keys: string): boolean {
  if (/^Mod\+(Shift\+)?[ZY]$/.test(keys)) return isEditingText();
  if (/^Mod\+Arrow/.test(keys)) return isTyping();
  return !/Mod|F\d/.test(keys) && isTyping();
}

export function listenToKeys(): void {
  const bindings = Object.values(COMMANDS).flatMap((command) =>
    (command.keys ?? []).map((keys) => ({ keys, command, press: parseKeybinding(keys.replace('Mod', '$mod'))[0] })),
  );
  addEventListener('keydown', (event) => {
    if (event.defaultPrevented || isDialogOpen() || document.activeElement?.closest('[role=menu]')) return;
    const binding = bindings.find(({ press }) => matchKeyBindingPress(event, press));
    if (!binding || belongsToFocus(binding.keys)) return;
    event.preventDefault();
    // What has been typed counts before the command runs.
    if (isEditingText()) (document.activeElement as HTMLElement).blur();
    runCommand(binding.command);
  });
}
