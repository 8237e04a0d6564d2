import { Check, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Scope } from '../../service/api.js';
import { showFaults } from '../actions/findings.js';
import { checkAnotherResult, stopChecking } from '../actions/open.js';
import { cutOf, figuresOf } from '../state/cuts.js';
import { editApproach } from '../state/goal.js';
import { attempt } from '../state/messages.js';
import { auditOf, crsOf, freshResult, measuresArea } from '../state/select.js';
import { SIDE_NAMES, useApp, useProgress, type Side, type State } from '../state/store.js';
import { checkedLayers } from '../state/tasks.js';
import { formatDistance } from '../text/distances.js';
import { SCOPES, titleOf } from '../text/names.js';
import { counted, formatCount, formatShare } from '../text/numbers.js';
import { choicesOf, Select } from '../ui/controls.js';
import { useDrawing } from './SideMap.js';

const CHECK = { value: 'check', label: 'Another tool’s result' } as const;

/** What the side shows besides its rules: the method, or the files being checked. */
function subtitleOf(state: State, side: Side): string {
  const { task, result } = state.runs[side];
  const { method = 'dp', measure = 'hausdorff' } = state.project.sides[side];
  if (task?.kind === 'check')
    return checkedLayers(state)
      .map(({ name }) => name)
      .join(', ');
  if (state.mode === 'rank') return 'Ranked';
  if (state.mode === 'levels') return result?.job.kind === 'levels' ? `Level ${(cutOf(state, result) ?? 0) + 1}` : '';
  return titleOf(method) + (measure === 'hausdorff' ? '' : `, ${titleOf(measure)}`);
}

function Faults({ side }: { side: Side }): ReactNode {
  const { result, state } = useApp(({ runs }) => runs[side]);
  const count = auditOf(result)?.faultCount;
  if (!result || result.job.kind === 'levels' || result.job.kind === 'rank') return null;
  if (count === undefined)
    return <span className="verdict muted">{state === 'running' ? 'Checking…' : 'Not checked'}</span>;
  return (
    <button className="verdict number" data-faulty={count > 0} title="List the faults" onClick={() => showFaults(side)}>
      {count > 0 ? <TriangleAlert /> : <Check />}
      {count > 0 ? counted(count, 'fault') : 'No faults'}
    </button>
  );
}

function Figures({ side }: { side: Side }): ReactNode {
  const figures = useApp(
    useShallow((state) => {
      const { task, result } = state.runs[side];
      const shown = result && figuresOf(state, result);
      if (!shown) return undefined;
      const error = formatDistance(shown.maxError, crsOf(state), measuresArea(state, result.task.setup.approach));
      return { before: shown.before, after: shown.after, error, stale: result.task !== task };
    }),
  );
  const working = useApp(({ runs }) => runs[side].state === 'running');
  if (!figures)
    return <div className="figures muted">{working ? 'Simplifying. The map shows the original.' : 'The original'}</div>;
  const { before, after, error, stale } = figures;
  return (
    <div className="figures number clipped" data-stale={stale}>
      <strong data-testid="vertices">{formatCount(after)}</strong> vertices
      <span className="muted">
        {` · ${formatShare(after, before)} of ${formatCount(before)} · `}
        <span title="The largest error of any segment">max error {error}</span>
      </span>
    </div>
  );
}

function SideProgress({ side }: { side: Side }): ReactNode {
  const fraction = useProgress((all) => all[side]?.fraction ?? 0);
  return <div className="side-progress late" style={{ width: `${100 * fraction}%` }} />;
}

export function SideHeader({ side }: { side: Side }): ReactNode {
  const scope = useApp((state) =>
    side === 1 && checkedLayers(state).length ? CHECK.value : state.project.sides[side].scope,
  );
  const canCheck = useApp(({ mode }) => side === 1 && mode === 'simplify');
  const subtitle = useApp((state) => subtitleOf(state, side));
  const state = useApp(({ runs }) => runs[side].state);
  const fresh = useApp((all) => freshResult(all, side) !== undefined);
  const drawing = useDrawing((sides) => sides[side]);

  function choose(value: Scope | typeof CHECK.value): void {
    if (value === CHECK.value) return attempt(checkAnotherResult());
    if (side === 1) stopChecking();
    editApproach(side, { scope: value });
  }

  return (
    <header
      className="side-header"
      aria-label={`${SIDE_NAMES[side]} result`}
      role="group"
      aria-busy={state === 'running' || drawing}
      data-drawn={fresh && !drawing}
    >
      <div className="row">
        <Select
          className="quiet"
          label={`What the ${SIDE_NAMES[side].toLowerCase()} map shows`}
          value={scope}
          choices={[...choicesOf(SCOPES), ...(canCheck ? [CHECK] : [])]}
          onChange={choose}
        />
        <span className="grow clipped muted">{subtitle}</span>
        <Faults side={side} />
      </div>
      <div className="row">
        <Figures side={side} />
        {drawing && <span className="hint late">Drawing…</span>}
      </div>
      {state === 'running' && <SideProgress side={side} />}
    </header>
  );
}
