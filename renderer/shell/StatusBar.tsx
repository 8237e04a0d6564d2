import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { SERVICE_LOST } from '../client/calls.js';
import { COMMANDS, runCommand } from '../commands/commands.js';
import { scaleOfView, useView, zoomToScale } from '../map/view.js';
import { crsOf, frameOf } from '../state/select.js';
import { SIDE_NAMES, SIDES, useApp, useProgress, type State } from '../state/store.js';
import { formatScale, parseScale, rounded } from '../text/numbers.js';
import { TextField } from '../ui/TextField.js';

/** The key of its progress and the title of the work to show: a chore before a side. */
function workOf({ chores, runs }: State): [key: string, title: string] | undefined {
  const side = SIDES.find((one) => runs[one].state === 'running');
  return Object.entries(chores)[0] ?? (side === undefined ? undefined : [`${side}`, `${SIDE_NAMES[side]} map`]);
}

export function Work(): ReactNode {
  const [key, title] = useApp(useShallow(workOf)) ?? [];
  const progress = useProgress((all) => all[key ?? '']);
  if (!title) return null;
  return (
    <div className="work row late">
      <progress aria-label="Progress" value={progress?.fraction ?? 0} />
      <button className="link" onClick={() => runCommand(COMMANDS.cancel)}>
        Cancel
      </button>
      <span className="clipped">{progress?.stage ? `${title}: ${progress.stage}` : title}</span>
    </div>
  );
}

function Coordinates(): ReactNode {
  const at = useView(({ pointer }) => pointer?.at);
  const resolution = useView(({ view }) => view.getResolution()) ?? 1;
  const degrees = useApp((state) => (crsOf(state)?.ellipsoid ? '°' : ''));
  const digits = Math.min(12, Math.max(0, Math.ceil(-Math.log10(resolution))));
  return (
    <output className="number" aria-label="Coordinates" aria-live="off">
      {at?.map((value) => value.toFixed(digits) + degrees).join(', ')}
    </output>
  );
}

function Scale(): ReactNode {
  const scale = useApp(scaleOfView);

  function commit(typed: string): boolean {
    const denominator = parseScale(typed);
    if (denominator) zoomToScale(denominator);
    return denominator !== undefined;
  }

  return (
    <label className="row">
      Scale
      <TextField
        className="number"
        label="Scale of the view"
        text={formatScale(rounded(scale, 3))}
        expects="Type a scale, such as 1:50,000."
        onCommit={commit}
      />
    </label>
  );
}

export function StatusBar(): ReactNode {
  const frame = useApp(frameOf);
  const connected = useApp((state) => state.connected);
  const crs = frame?.crs;
  return (
    <footer className="status-bar row">
      <div className="grow">
        {connected ? (
          <Work />
        ) : (
          <strong className="warning" role="alert">
            {SERVICE_LOST}
          </strong>
        )}
      </div>
      {frame && <Coordinates />}
      {crs && <Scale />}
      {frame && (
        <span className="crs clipped" title={crs?.name}>
          {crs ? [crs.code, crs.name].filter(Boolean).join(' · ') : 'No CRS'}
        </span>
      )}
    </footer>
  );
}
