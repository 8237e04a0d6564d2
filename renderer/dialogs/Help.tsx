import type { ReactNode } from 'react';
import { COMMANDS } from '../commands/commands.js';
import { keyText } from '../commands/keys.js';
import logo from '../../resources/icon.svg';
import { about } from '../state/select.js';
import { getState } from '../state/store.js';
import { Facts } from '../ui/controls.js';
import { ask, Dialog } from '../ui/Dialog.js';

const FOCUSED_KEYS = [
  ['On a map: pan', 'Arrows'],
  ['On a map: zoom', '+ and −'],
  ['On a map: use the tool at the cross', 'Enter'],
  ['On a map: zoom to a box', 'Shift+drag'],
  ['On a layer: show or hide', 'Space'],
  ['On a layer: open or close its details', 'Right and Left'],
];

export const showAbout = (): Promise<void> =>
  ask((answer) => (
    <Dialog title="About Tautline" onClose={answer}>
      <div className="row about">
        <img src={logo} alt="" width="44" height="44" />
        <p>Simplifies lines and polygons, and keeps the map true.</p>
      </div>
      <Facts
        facts={[
          ['Version', about().version],
          ['File driver', about().driver],
          ['Licence', 'MIT'],
          ['Sample', getState().session?.sample.credit],
          ['Basemap', '© OpenStreetMap contributors'],
        ]}
      />
    </Dialog>
  ));

function Shortcuts(): ReactNode {
  const commands = Object.values(COMMANDS).flatMap(({ label, keys }) =>
    keys ? [[label.replace('…', ''), keyText(keys[0])]] : [],
  );
  return (
    <ul className="shortcuts" tabIndex={0} aria-label="Shortcuts">
      {[...commands, ...FOCUSED_KEYS].map(([label, keys]) => (
        <li key={label} className="row">
          <span className="grow">{label}</span>
          <kbd>{keys}</kbd>
        </li>
      ))}
    </ul>
  );
}

export const showShortcuts = (): Promise<void> =>
  ask((answer) => (
    <Dialog wide title="Keyboard shortcuts" onClose={answer}>
      <Shortcuts />
    </Dialog>
  ));
