import type { ReactNode } from 'react';
import { bridge } from '../client/calls.js';
import type { CommandId } from '../commands/commands.js';
import { CommandButton, MenuBar } from '../commands/MenuViews.js';

const GROUPS: Record<string, CommandId[]> = {
  Project: ['openProject', 'save'],
  History: ['undo', 'redo'],
  Tool: ['identify', 'pin', 'spare'],
  Zoom: ['zoomIn', 'zoomOut', 'zoomAll'],
  Comparison: ['split', 'swipe', 'single'],
  Show: ['basemap', 'sidebar', 'dock'],
};

export function Toolbar(): ReactNode {
  return (
    <header className="toolbar row">
      {!bridge && <MenuBar />}
      {Object.entries(GROUPS).map(([name, ids]) => (
        <div key={name} className="tools" role="group" aria-label={name}>
          {ids.map((id) => (
            <CommandButton key={id} id={id} />
          ))}
        </div>
      ))}
      <span className="grow" />
      <CommandButton id="palette" />
      <CommandButton id="export" text="primary" />
    </header>
  );
}
