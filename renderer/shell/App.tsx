import type { ReactNode } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { Dock } from '../dock/Dock.js';
import { Maps } from '../map/Maps.js';
import { Sidebar } from '../panels/Sidebar.js';
import { hasLayers } from '../state/select.js';
import { useApp } from '../state/store.js';
import { Dialogs } from '../ui/Dialog.js';
import { DropZone } from './DropZone.js';
import { Toasts } from './Messages.js';
import { StatusBar } from './StatusBar.js';
import { Toolbar } from './Toolbar.js';
import { Welcome } from './Welcome.js';

function Workspace(): ReactNode {
  const { sidebar, dock } = useApp(({ show }) => show);
  return (
    <main className="workspace">
      <Group>
        {sidebar && (
          <>
            <Panel id="sidebar" defaultSize={296} minSize={260} maxSize="45%" groupResizeBehavior="preserve-pixel-size">
              <Sidebar />
            </Panel>
            <Separator className="divider" aria-label="Width of the side panel" />
          </>
        )}
        <Panel id="centre">
          <Group orientation="vertical">
            <Panel id="maps" minSize={200}>
              <Maps />
            </Panel>
            {dock && (
              <>
                <Separator className="divider" aria-label="Height of the bottom panel" />
                <Panel id="dock" defaultSize="27%" minSize={110}>
                  <Dock />
                </Panel>
              </>
            )}
          </Group>
        </Panel>
      </Group>
    </main>
  );
}

export function App(): ReactNode {
  const working = useApp(hasLayers);
  return (
    <div className="app">
      <Toolbar />
      {working ? <Workspace /> : <Welcome />}
      <StatusBar />
      <Toasts />
      <DropZone />
      <Dialogs />
    </div>
  );
}
