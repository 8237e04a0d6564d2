import { Command as Finder } from 'cmdk';
import type { ReactNode } from 'react';
import { getState } from '../state/store.js';
import { ask, Dialog } from '../ui/Dialog.js';
import { COMMANDS, isEnabled, runCommand, type Command } from './commands.js';
import { keyText } from './keys.js';

function Palette({ onAnswer }: { onAnswer(command?: Command): void }): ReactNode {
  const commands = Object.values(COMMANDS).filter(
    (command) => command !== COMMANDS.palette && isEnabled(command, getState()),
  );
  return (
    <Dialog title="Search commands" onClose={onAnswer}>
      <Finder className="palette stack" label="Search commands" loop>
        <Finder.Input placeholder="Type what you want to do" />
        <Finder.List>
          <Finder.Empty className="empty">No command matches.</Finder.Empty>
          {commands.map((command) => (
            <Finder.Item
              key={command.label}
              className="menu-item"
              value={command.label}
              onSelect={() => onAnswer(command)}
            >
              <span className="grow">{command.label}</span>
              {command.keys && <kbd>{keyText(command.keys[0])}</kbd>}
            </Finder.Item>
          ))}
        </Finder.List>
      </Finder>
    </Dialog>
  );
}

export async function showPalette(): Promise<void> {
  const command = await ask<Command>((answer) => <Palette onAnswer={answer} />);
  if (command) runCommand(command);
}
