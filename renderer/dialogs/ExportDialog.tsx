import { useState, type ReactNode } from 'react';
import type { Format } from '../../service/api.js';
import { copyCommandLine } from '../actions/export.js';
import { attempt } from '../state/messages.js';
import { setPreference } from '../state/preferences.js';
import { about, auditOf, freshResult, readLayers } from '../state/select.js';
import { SIDE_NAMES, SIDES, useApp, type Side } from '../state/store.js';
import { extensionOf, SCOPES } from '../text/names.js';
import { counted } from '../text/numbers.js';
import { Button, Problem, SelectField, Switch } from '../ui/controls.js';
import { Dialog } from '../ui/Dialog.js';

export interface ExportChoice {
  side: Side;
  format: Format;
  /** Writes the cut on the map in place of the whole rank. */
  cut: boolean;
  replaceM: boolean;
}

const RANK_CONTENTS = [
  { value: 'cut', label: 'The detail on the map' },
  { value: 'rank', label: 'Every vertex, with its rank as M' },
  { value: 'replace', label: 'The same, replacing the M that the layer has' },
];

const RANK_LISTS: Format = { name: 'Lists of steps, without geometry', extensions: ['json'], writable: true };

/** Only a GeoPackage holds several layers, and only it and a shapefile take a rank as M. */
function formatsFor(severalLayers: boolean, wholeRank: boolean): Format[] {
  const writable = about().formats.filter((format) => format.writable);
  const only = (...wanted: string[]): Format[] => writable.filter(({ extensions }) => wanted.includes(extensions[0]));
  if (severalLayers) return only('gpkg');
  return wholeRank ? [...only('gpkg', 'shp'), RANK_LISTS] : writable;
}

export function ExportDialog({ onAnswer }: { onAnswer(choice?: ExportChoice): void }): ReactNode {
  const state = useApp();
  const { mode, project, runs, preferences } = state;
  const inputs = readLayers(state, 'simplify');
  const [chosen, setChosen] = useState<string>();
  const [side, setSide] = useState<Side>(0);
  const [contents, setContents] = useState('cut');
  const formats = formatsFor(mode === 'levels' || inputs.length > 1, mode === 'rank' && contents !== 'cut');
  const own = extensionOf(inputs[0]?.source.spec.replace(/:[^:\\/]+$/, '') ?? '');
  const format =
    formats.find(({ name }) => name === chosen) ??
    formats.find((other) => other !== RANK_LISTS && other.extensions.includes(own)) ??
    formats[0];
  const result = freshResult(state, side);
  const faults = auditOf(result)?.faultCount;
  const run = (): void =>
    onAnswer({ side, format, cut: mode === 'rank' && contents === 'cut', replaceM: contents === 'replace' });

  return (
    <Dialog
      title={mode === 'levels' ? 'Export levels' : 'Export'}
      onClose={onAnswer}
      action={{ label: result ? 'Choose file…' : 'Working…', disabled: !result, run }}
      aside={<Button onClick={() => attempt(copyCommandLine(side))}>Copy command line</Button>}
    >
      <SelectField
        label="Result"
        value={`${side}`}
        choices={SIDES.map((option) => ({
          value: `${option}`,
          label: `${SIDE_NAMES[option]} map: ${SCOPES[project.sides[option].scope].toLowerCase()}`,
          disabled: runs[option].task?.kind === 'check',
        }))}
        onChange={(value) => setSide(Number(value) as Side)}
      />
      {mode === 'rank' && (
        <SelectField label="Contents" value={contents} choices={RANK_CONTENTS} onChange={setContents} />
      )}
      <SelectField
        label="Format"
        value={format.name}
        choices={formats.map(({ name, extensions }) => ({ value: name, label: `${name} (.${extensions[0]})` }))}
        onChange={setChosen}
      />
      <Switch
        label="Read and write through GDAL"
        hint="Slower, with the same result. Try it on a file that gives trouble."
        checked={preferences.viaGdal}
        onChange={(viaGdal) => setPreference({ viaGdal })}
      />
      {format !== RANK_LISTS && (
        <p className="muted">
          Writes {inputs.map(({ name }) => name).join(', ')} with all attributes, in the original CRS.
        </p>
      )}
      {runs[side].error && <Problem>{runs[side].error}</Problem>}
      {faults ? <Problem>This result has {counted(faults, 'fault')}.</Problem> : null}
    </Dialog>
  );
}
