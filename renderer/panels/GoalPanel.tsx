import type { ReactNode } from 'react';
import type { Goal } from '../../service/api.js';
import {
  bareTolerance,
  convertedGoal,
  dialOf,
  editGoal,
  isAreaGoal,
  roundSteps,
  scaleOfTolerance,
  type Dial,
} from '../state/goal.js';
import { crsOf, inputVertices } from '../state/select.js';
import { useApp, type State } from '../state/store.js';
import {
  bareSize,
  bareUnit,
  bareUnitName,
  distanceText,
  formatDistance,
  METRES_IN,
  parseDistance,
  type Unit,
} from '../text/distances.js';
import { formatCount, formatScale, parseCount, parseDecimal, parseScale, rounded } from '../text/numbers.js';
import { choicesOf, Segmented, Select, Switch, type Choice } from '../ui/controls.js';
import { StepSlider } from '../ui/StepSlider.js';
import { TextField } from '../ui/TextField.js';

const KINDS = {
  tolerance: { label: 'Tolerance', expects: 'Type a distance, such as 20 or 1.5 km, with no thousands separator.' },
  scale: { label: 'Map scale', expects: 'Type a scale, such as 1:50,000.' },
  keep: { label: 'Budget', expects: 'Type a number of vertices, or a share up to 100%.' },
};
const BUDGET_UNITS = [
  { value: '%', label: '%' },
  { value: '', label: 'vertices' },
];
const USUAL_COUNT_FOR_EACH = 50;

function typedGoal(state: State, dial: Dial, text: string): Goal | undefined {
  const { kind } = state.project.goal;
  if (kind === 'scale') {
    const scale = parseScale(text);
    return scale ? dial.goalAt(scale) : undefined;
  }
  if (kind === 'tolerance') {
    const distance = parseDistance(text);
    if (!distance?.unit) return distance && dial.goalAt(distance.amount);
    return crsOf(state) && !isAreaGoal(state) ? { kind, value: distanceText(distance) } : undefined;
  }
  const share = parseDecimal(text.replace(/%$/, ''));
  if (text.endsWith('%') || (dial.unit === '%' && share !== undefined && share <= 100))
    return share && share <= 100 ? { kind, value: `${share}%` } : undefined;
  const count = parseCount(text);
  return count ? { kind, value: `${count}` } : undefined;
}

/** The layer's own unit is the bare one, so that it reaches the engine unconverted. */
function unitChoices(state: State, current: string): Choice<string>[] {
  const crs = crsOf(state);
  const square = isAreaGoal(state);
  const others =
    crs && !square ? Object.keys(METRES_IN).filter((unit) => unit !== bareUnit(crs) || unit === current) : [];
  const bare = current === bareUnit(crs) ? [] : [{ value: '', label: bareUnitName(crs, square) }];
  return [...bare, ...others.map((unit) => ({ value: unit, label: unit }))];
}

/** The same goal, in another unit. */
function goalInUnit(state: State, { amount }: Dial, unit: string): Goal {
  const { kind } = state.project.goal;
  if (kind === 'tolerance') {
    const to = (unit || undefined) as Unit | undefined;
    const converted = (bareTolerance(state) ?? amount) / bareSize(to, crsOf(state));
    return { kind, value: distanceText({ amount: rounded(converted, 3), unit: to }) };
  }
  if (unit === '%') return convertedGoal(state, kind);
  const count = kind === 'keep' ? Math.ceil((inputVertices(state) * amount) / 100) : USUAL_COUNT_FOR_EACH;
  return { kind, value: `${count}` };
}

function explanation(state: State): string {
  const { kind } = state.project.goal;
  const crs = crsOf(state);
  const bare = bareTolerance(state);
  const distance = formatDistance(bare ?? 0, crs, isAreaGoal(state));
  if (kind === 'scale') return `0.2 mm on the printed map: a tolerance of ${distance}.`;
  if (kind !== 'tolerance')
    return bare === undefined ? 'Keeps at most this many.' : `At most this many, at an error of ${distance}.`;
  if (isAreaGoal(state)) return 'The most area that a segment may cut off or add.';
  const scale = crs && bare ? ` Suits ${formatScale(rounded(scaleOfTolerance(bare, crs), 3))}.` : '';
  return `No line moves further.${scale}`;
}

export function GoalPanel(): ReactNode {
  const state = useApp();
  const { goal } = state.project;
  const kind = goal.kind === 'keep-each' ? 'keep' : goal.kind;
  const { label, expects } = KINDS[kind];
  const dial = dialOf(state);
  const text = {
    tolerance: `${dial.amount}`,
    scale: formatScale(dial.amount),
    keep: dial.unit ? `${dial.amount}` : formatCount(dial.amount),
  }[kind];
  const units = kind === 'keep' ? BUDGET_UNITS : unitChoices(state, dial.unit);

  function commit(typed: string): boolean {
    const next = typedGoal(state, dial, typed);
    if (next) editGoal(next);
    return next !== undefined;
  }

  return (
    <div className="goal stack">
      <Segmented
        label="Simplify by"
        value={kind}
        choices={choicesOf(KINDS).filter(({ value }) => value !== 'scale' || crsOf(state))}
        onChange={(next) => editGoal(convertedGoal(state, next))}
      />
      <div className="row">
        <TextField
          key={kind}
          className="grow amount number"
          label={`${label} value`}
          text={text}
          expects={expects}
          onCommit={commit}
        />
        {kind !== 'scale' && (
          <Select
            label="Unit"
            value={dial.unit}
            choices={units}
            onChange={(unit) => editGoal(goalInUnit(state, dial, unit))}
          />
        )}
      </div>
      <StepSlider
        label={label}
        value={dial.amount}
        valueText={`${text} ${kind === 'scale' ? '' : units.find(({ value }) => value === dial.unit)?.label}`}
        steps={roundSteps(dial.range, dial.amount)}
        onChange={(amount) => editGoal(dial.goalAt(amount), 'goal')}
      />
      <p className="hint">{explanation(state)}</p>
      {kind === 'keep' && (
        <Switch
          label="For each feature"
          checked={goal.kind === 'keep-each'}
          onChange={(each) =>
            editGoal(
              dial.unit
                ? { ...goal, kind: each ? 'keep-each' : 'keep' }
                : convertedGoal(state, each ? 'keep-each' : 'keep'),
            )
          }
        />
      )}
    </div>
  );
}
