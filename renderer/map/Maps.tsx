import { ChevronsLeftRight } from 'lucide-react';
import {
  useCallback,
  useState,
  type CSSProperties,
  type KeyboardEvent,
  type PointerEvent,
  type ReactNode,
} from 'react';
import type { Point } from '../../service/api.js';
import { retryRun } from '../state/runs.js';
import { hasInputs, timeSpan } from '../state/select.js';
import { setState, SIDE_NAMES, SIDES, useApp, type Side } from '../state/store.js';
import { Button, Problem, Segmented } from '../ui/controls.js';
import { Identify } from './Identify.js';
import { Legend } from './Legend.js';
import { Pointer } from './Pointer.js';
import { SideHeader } from './SideHeader.js';
import { sideMaps } from './SideMap.js';
import { TimeBar } from './TimeBar.js';

const SWIPE_KEYS: Record<string, number> = { ArrowLeft: -5, ArrowRight: 5, Home: -100, End: 100 };

function Setback({ side }: { side: Side }): ReactNode {
  const { state, error } = useApp(({ runs }) => runs[side]);
  if (state !== 'failed' && state !== 'cancelled') return null;
  return (
    <div className="setback">
      <Problem>
        <div className="row">
          <p className="grow">{error ?? 'The work was cancelled.'}</p>
          <Button onClick={() => retryRun(side)}>Run again</Button>
        </div>
      </Problem>
    </div>
  );
}

/** Under the keyboard the arrows pan, + and - zoom, and the middle of the map is the pointer. */
function MapPane({ side, hidden }: { side: Side; hidden: boolean }): ReactNode {
  const sideMap = sideMaps[side];
  const attach = useCallback((element: HTMLElement | null) => sideMap.map.setTarget(element ?? undefined), [sideMap]);
  const middle = (): Point => sideMap.map.getView().getCenter() as Point;

  function onKeyDown({ key, shiftKey }: KeyboardEvent): void {
    if (key === 'Enter') sideMap.press(middle(), shiftKey);
    else if (key.startsWith('Arrow')) sideMap.map.once('moveend', () => sideMap.point(middle()));
  }

  return (
    <div className="pane" data-side={side} inert={hidden}>
      <div
        ref={attach}
        className="map"
        tabIndex={0}
        role="application"
        aria-label={`${SIDE_NAMES[side]} map`}
        onKeyDown={onKeyDown}
        onPointerDown={({ currentTarget }) => currentTarget.focus({ focusVisible: false } as FocusOptions)}
      />
      <div className="cross middle" />
      <Pointer side={side} />
      <Setback side={side} />
    </div>
  );
}

function SwipeHandle({ percent, onMove }: { percent: number; onMove(percent: number): void }): ReactNode {
  const move = (to: number): void => onMove(Math.max(0, Math.min(100, to)));

  function drag({ currentTarget: handle, pointerId, clientX }: PointerEvent<HTMLElement>): void {
    const box = handle.parentElement?.getBoundingClientRect();
    if (box && handle.hasPointerCapture(pointerId)) move((100 * (clientX - box.left)) / box.width);
  }

  return (
    <div
      className="swipe-handle"
      role="slider"
      tabIndex={0}
      aria-label="Swipe position"
      aria-valuenow={Math.round(percent)}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={drag}
      onKeyDown={({ key }) => move(percent + (SWIPE_KEYS[key] ?? 0))}
    >
      <ChevronsLeftRight />
    </div>
  );
}

export function Maps(): ReactNode {
  const compares = useApp(hasInputs);
  const layout = useApp((state) => (compares ? state.layout : 'single'));
  const singleSide = useApp((state) => state.singleSide);
  const tool = useApp((state) => state.tool);
  const hasTracks = useApp((state) => timeSpan(state) !== undefined);
  const [swipe, setSwipe] = useState(50);
  const isHidden = (side: Side): boolean => layout === 'single' && side !== singleSide;

  return (
    <section className="maps" aria-label="Maps" data-layout={layout} data-tool={tool}>
      {compares && (
        <div className="side-headers">
          {layout === 'single' && (
            <Segmented
              label="Side on show"
              value={`${singleSide}`}
              choices={SIDES.map((side) => ({ value: `${side}`, label: SIDE_NAMES[side] }))}
              onChange={(side) => setState({ singleSide: Number(side) as Side })}
            />
          )}
          {SIDES.map((side) => !isHidden(side) && <SideHeader key={side} side={side} />)}
        </div>
      )}
      <div className="panes" style={{ '--swipe': `${swipe}%` } as CSSProperties}>
        {SIDES.map((side) => (
          <MapPane key={side} side={side} hidden={isHidden(side)} />
        ))}
        {layout === 'swipe' && <SwipeHandle percent={swipe} onMove={setSwipe} />}
        <Identify />
      </div>
      {hasTracks && <TimeBar />}
      {compares && <Legend />}
    </section>
  );
}
