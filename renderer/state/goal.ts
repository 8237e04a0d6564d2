import type { Approach, Crs, Goal, OpenLayer } from '../../service/api.js';
import { bareSize, bareUnit, distanceText, parseDistance } from '../text/distances.js';
import { parseScale, rounded } from '../text/numbers.js';
import { edit, withApproach } from './history.js';
import { crsOf, frameOf, inputVertices, measuresArea } from './select.js';
import { getState, type Side, type State } from './store.js';

/** What a map scale allows on the printed map, in metres. */
const PRINTED_TOLERANCE = 0.0002;
const SMALLEST_SHARE = 0.1;
const EACH_RANGE = [4, 5000];

export const scaleOfTolerance = (bare: number, crs?: Crs): number => bare / bareSize('m', crs) / PRINTED_TOLERANCE;

/** A tolerance in the layer's unit, or in kilometres where that reads better. */
export function toleranceGoal(bare: number, crs?: Crs, square = false): Goal {
  const inKilometres = !square && bareUnit(crs) === 'm' && bare >= 1000;
  return { kind: 'tolerance', value: inKilometres ? `${rounded(bare / 1000, 12)}km` : `${bare}` };
}

export const suggestedGoal = ({ tolerance, crs }: OpenLayer): Goal => toleranceGoal(tolerance.suggested, crs);

/** The tolerance is an area when the left side's measure is one. */
export const isAreaGoal = (state: State): boolean => measuresArea(state, state.project.sides[0]);

/** The tolerance as a bare distance or area: the one set, or the one that the budget reached. */
export function bareTolerance(state: State): number | undefined {
  const { kind, value } = state.project.goal;
  if (kind === 'tolerance') {
    const distance = parseDistance(value);
    return distance && distance.amount * bareSize(distance.unit, crsOf(state));
  }
  if (kind === 'scale') {
    const distance = (parseScale(value) ?? 0) / scaleOfTolerance(1, crsOf(state));
    return isAreaGoal(state) ? distance ** 2 : distance;
  }
  const outcome = state.runs[0].result?.job.outcome;
  return outcome && 'maxError' in outcome ? (outcome.tolerance ?? outcome.maxError) : undefined;
}

/** The goal for a measure. Between a distance and an area, the area is the square of the distance. */
export function goalFor(state: State, approach: Approach): Goal {
  const { goal } = state.project;
  const square = measuresArea(state, approach);
  const bare = bareTolerance(state) ?? 0;
  if (goal.kind !== 'tolerance' || square === isAreaGoal(state)) return goal;
  return toleranceGoal(rounded(square ? bare ** 2 : Math.sqrt(bare), 4), crsOf(state), square);
}

export function editApproach(side: Side, change: Partial<Approach>): void {
  const state = getState();
  const sides = withApproach(state.project.sides, side, change);
  edit('change of method', { sides, goal: goalFor(state, sides[0]) });
}

/** The goal of another kind that gives about what is on the map now. */
export function convertedGoal(state: State, kind: Goal['kind']): Goal {
  const crs = crsOf(state);
  const bare = bareTolerance(state) || (frameOf(state)?.tolerance.suggested ?? 1);
  const outcome = state.runs[0].result?.job.outcome;
  const share = outcome && 'after' in outcome && outcome.before > 0 ? outcome.after / outcome.before : 0.1;
  if (kind === 'tolerance') return toleranceGoal(rounded(bare, 3), crs, isAreaGoal(state));
  if (kind === 'scale') return { kind, value: `1:${Math.ceil(rounded(scaleOfTolerance(bare, crs), 3))}` };
  return { kind, value: `${rounded(100 * share)}%` };
}

/** The number in the goal's field, the ends of its slider, and the goal for another number. */
export interface Dial {
  amount: number;
  /** From the most detail to the least. */
  range: number[];
  /** A unit of distance, `%`, or empty. */
  unit: string;
  goalAt(amount: number): Goal;
}

export function dialOf(state: State): Dial {
  const { kind, value } = state.project.goal;
  const crs = crsOf(state);
  const { min = 0.1, max = 1000 } = frameOf(state)?.tolerance ?? {};
  if (kind === 'scale')
    return {
      amount: parseScale(value) ?? 1,
      range: [min, max].map((bare) => Math.max(1, scaleOfTolerance(bare, crs))),
      unit: '',
      goalAt: (amount) => ({ kind, value: `1:${Math.round(amount)}` }),
    };
  if (kind === 'tolerance') {
    const { amount, unit } = parseDistance(value) ?? { amount: 0 };
    return {
      amount,
      range: [min, max].map((bare) => (isAreaGoal(state) ? bare ** 2 : bare / bareSize(unit, crs))),
      unit: unit ?? '',
      goalAt: (next) => ({ kind, value: distanceText({ amount: next, unit }) }),
    };
  }
  const unit = value.endsWith('%') ? '%' : '';
  const total = Math.max(4, inputVertices(state));
  const counts = kind === 'keep' ? [total, Math.max(2, (total * SMALLEST_SHARE) / 100)] : EACH_RANGE.toReversed();
  return {
    amount: parseFloat(value),
    range: unit ? [100, SMALLEST_SHARE] : counts,
    unit,
    goalAt: (amount) => ({ kind, value: unit ? `${amount}%` : `${Math.round(amount)}` }),
  };
}

export function editGoal(goal: Goal, gesture?: string): void {
  edit(goal.kind.startsWith('keep') ? 'change of budget' : 'change of tolerance', { goal }, gesture);
}

const ROUND_NUMBERS = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];

/** The round numbers from one end of a range to the other, with `also` in its place among them. */
export function roundSteps(range: number[], also: number): number[] {
  const [low, high] = range.toSorted((a, b) => a - b);
  const steps = new Set([also]);
  for (let power = Math.floor(Math.log10(low)); Number.isFinite(power) && 10 ** power <= high; power++)
    for (const step of ROUND_NUMBERS.map((number) => rounded(number * 10 ** power)))
      if (step >= low && step <= high) steps.add(step);
  return [...steps].sort((a, b) => (range[0] <= range[1] ? a - b : b - a));
}

/** Moves the goal along its slider: towards less detail if `by` is positive. */
export function stepGoal(by: number): void {
  const { amount, range, goalAt } = dialOf(getState());
  const steps = roundSteps(range, amount);
  editGoal(goalAt(steps[steps.indexOf(amount) + by] ?? amount), 'goal');
}
