import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { MessageLog } from '../shell/Messages.js';
import { sumOf } from '../state/findings.js';
import { auditOf } from '../state/select.js';
import { setShown, showDock, useApp, type DockTab } from '../state/store.js';
import { choicesOf, IconButton } from '../ui/controls.js';
import { Tabs } from '../ui/Tabs.js';
import { AttributeControls, Attributes } from './Attributes.js';
import { Charts } from './Charts.js';
import { FindingControls, Findings } from './Findings.js';

const TABS: Record<DockTab, { label: string; Body(): ReactNode; Controls?(): ReactNode }> = {
  faults: { label: 'Faults', Body: Findings, Controls: FindingControls },
  flaws: { label: 'Input flaws', Body: Findings, Controls: FindingControls },
  attributes: { label: 'Attributes', Body: Attributes, Controls: AttributeControls },
  charts: { label: 'Charts', Body: Charts },
  messages: { label: 'Log', Body: MessageLog },
};

export function Dock(): ReactNode {
  const tab = useApp(({ dock }) => dock);
  const counts: Partial<Record<DockTab, number>> = useApp(
    useShallow(({ runs, faultSide, messages }) => ({
      faults: auditOf(runs[faultSide].result)?.faultCount,
      flaws: sumOf(auditOf(runs[0].result)?.flawCounts),
      messages: messages.filter(({ level }) => level !== 'info').length,
    })),
  );
  const { label, Body, Controls } = TABS[tab];
  return (
    <section className="dock" aria-label="Tables and charts">
      <header className="row">
        <Tabs
          label="Tables and charts"
          value={tab}
          tabs={choicesOf(TABS).map((choice) => ({ ...choice, count: counts[choice.value] }))}
          onChange={showDock}
        />
        <div className="row grow dock-controls">{Controls && <Controls />}</div>
        <IconButton icon={X} label="Close the panel" onClick={() => setShown('dock', false)} />
      </header>
      <div className="dock-body" role="tabpanel" aria-label={label}>
        <Body key={tab} />
      </div>
    </section>
  );
}
