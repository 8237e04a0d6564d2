import type { ReactNode } from 'react';
import type { LevelSettings } from '../../service/api.js';
import { levelOf } from '../state/cuts.js';
import { isAreaGoal } from '../state/goal.js';
import { edit } from '../state/history.js';
import { about, crsOf } from '../state/select.js';
import { setState, useApp } from '../state/store.js';
import { defaultLevels, levelSettings } from '../state/tasks.js';
import { formatDistance, parseQuantity } from '../text/distances.js';
import { titled } from '../text/names.js';
import { formatCount, parseDecimal, parseList, parseScale } from '../text/numbers.js';
import { choicesOf, Field, Segmented, SelectField, Switch } from '../ui/controls.js';
import { TextField } from '../ui/TextField.js';

const DEEPEST_ZOOM = 30;

const KINDS: Record<
  LevelSettings['by'],
  { label: string; example: string; parse(text: string, area: boolean): string | undefined }
> = {
  tolerances: { label: 'Tolerances', example: '10, 50, 200, 1km', parse: parseQuantity },
  scales: {
    label: 'Scales',
    example: '1:25k, 1:100k, 1:1M',
    parse: (text) => (parseScale(text) ? `1:${parseScale(text)}` : undefined),
  },
  zooms: {
    label: 'Web zooms',
    example: '6, 8, 10',
    parse: (text) => (/^\d+$/.test(text) && Number(text) <= DEEPEST_ZOOM ? text : undefined),
  },
};

function LevelList(): ReactNode {
  const state = useApp();
  const job = state.runs[0].result?.job;
  if (job?.kind !== 'levels' || !job.outcome) return null;
  const shown = levelOf(state, job.outcome);
  return (
    <>
      <div role="radiogroup" aria-label="Level on the map" className="levels">
        {job.outcome.levels.map(({ tolerance, after }, level) => (
          <label key={level} className="entry number">
            <input type="radio" name="level" checked={level === shown} onChange={() => setState({ level })} />
            <span>Level {level + 1}</span>
            <span className="grow muted">{formatDistance(tolerance, crsOf(state), isAreaGoal(state))}</span>
            {formatCount(after)}
          </label>
        ))}
      </div>
      <Switch
        label="Follow the zoom"
        hint="Shows the coarsest level true to a pixel."
        checked={state.level === undefined}
        onChange={(follows) => setState({ level: follows ? undefined : shown })}
      />
    </>
  );
}

export function LevelsPanel(): ReactNode {
  const state = useApp();
  const levels = levelSettings(state);
  const { by, values, weights = [], strategy = about().strategies[0] } = levels;
  const { label, example, parse } = KINDS[by];
  const change = (changed: Partial<LevelSettings>): void =>
    edit('change of levels', { levels: { ...levels, ...changed } });

  function commitValues(typed: string): boolean {
    const next = parseList(typed, (item) => parse(item, isAreaGoal(state)));
    if (next?.length) change({ values: next, weights: next.length === weights.length ? weights : undefined });
    return Boolean(next?.length);
  }

  function commitWeights(typed: string): boolean {
    const next = parseList(typed, parseDecimal);
    const fits = next?.length === 0 || next?.length === values.length;
    if (fits) change({ weights: next.length > 0 ? next : undefined });
    return fits;
  }

  return (
    <div className="goal stack">
      <p className="hint">Nested levels: zooming out never adds a vertex.</p>
      <Segmented
        label="Levels by"
        value={by}
        choices={choicesOf(KINDS).filter(({ value }) => value === 'tolerances' || crsOf(state))}
        onChange={(next) => change({ ...defaultLevels(state, next), weights: undefined })}
      />
      <TextField
        label={`${label} of the levels`}
        text={values.join(', ')}
        expects={`Type a list, such as ${example}.`}
        onCommit={commitValues}
      />
      <SelectField
        label="Strategy"
        value={strategy}
        choices={titled(about().strategies)}
        onChange={(next) => change({ strategy: next, weights: undefined })}
      />
      {strategy === 'optimal' && (
        <Field label="Weights">
          <TextField
            label="Weights"
            text={weights.join(', ')}
            placeholder="All equal"
            expects={`Type ${values.length} numbers, one for each level.`}
            onCommit={commitWeights}
          />
        </Field>
      )}
      {weights.length > 0 && <p className="hint">A heavier level gets fewer vertices, at the others’ cost.</p>}
      <LevelList />
    </div>
  );
}
