import type { ReactNode } from 'react';
import { hasInputs, openOf } from '../state/select.js';
import { setState, useApp, type State } from '../state/store.js';
import { choicesOf } from '../ui/controls.js';
import { Tabs } from '../ui/Tabs.js';
import { DetailPanel } from './DetailPanel.js';
import { GoalPanel } from './GoalPanel.js';
import { LayerPanel } from './LayerPanel.js';
import { LevelsPanel } from './LevelsPanel.js';
import { MethodPanel } from './MethodPanel.js';
import { RulesPanel } from './RulesPanel.js';

const MODES: Record<State['mode'], { label: string; Panel(): ReactNode }> = {
  simplify: { label: 'Simplify', Panel: GoalPanel },
  levels: { label: 'Scales', Panel: LevelsPanel },
  rank: { label: 'Detail slider', Panel: DetailPanel },
};

function Settings(): ReactNode {
  const mode = useApp((state) => state.mode);
  const { Panel } = MODES[mode];
  return (
    <>
      <Tabs label="What to make" value={mode} tabs={choicesOf(MODES)} onChange={(next) => setState({ mode: next })} />
      <div className="settings" role="tabpanel" aria-label={MODES[mode].label}>
        <Panel />
        <RulesPanel />
        <MethodPanel />
      </div>
    </>
  );
}

export function Sidebar(): ReactNode {
  const ready = useApp(hasInputs);
  const waiting = useApp((state) =>
    state.project.layers.some((layer) => layer.role === 'simplify' && !openOf(state, layer)),
  );
  return (
    <aside className="sidebar" aria-label="Layers and settings">
      <LayerPanel />
      {ready ? (
        <Settings />
      ) : (
        !waiting && <p className="empty">Add a layer of lines or polygons, or set the role of one to Simplify.</p>
      )}
    </aside>
  );
}
