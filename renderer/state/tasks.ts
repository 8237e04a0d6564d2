import type { Approach, CheckTask, LevelSettings, Setup } from '../../service/api.js';
import { rounded } from '../text/numbers.js';
import { goalFor, scaleOfTolerance } from './goal.js';
import { frameOf, measuresArea, openOf, readLayers, type ReadLayer } from './select.js';
import type { Side, SideTask, State } from './store.js';

const DEFAULT_LEVEL_FACTORS = [1 / 8, 1 / 4, 1 / 2, 1, 2];
const METRES_PER_PIXEL_AT_ZOOM_0 = 156_543;

/** Levels around the tolerance that suits the whole layer. */
export function defaultLevels(state: State, by: LevelSettings['by']): LevelSettings {
  const { tolerance, crs } = frameOf(state) ?? {};
  const value = {
    tolerances: (bare: number) => rounded(measuresArea(state, state.project.sides[0]) ? bare ** 2 : bare, 3),
    scales: (bare: number) => `1:${Math.ceil(rounded(scaleOfTolerance(bare, crs), 3))}`,
    zooms: (bare: number) =>
      Math.max(0, Math.round(Math.log2(METRES_PER_PIXEL_AT_ZOOM_0 / (2 * bare * (crs?.metresPerUnit ?? 1))))),
  }[by];
  const values = DEFAULT_LEVEL_FACTORS.map((factor) => `${value(factor * (tolerance?.suggested ?? 1))}`);
  return { by, values: [...new Set(values)] };
}

export const levelSettings = (state: State): LevelSettings =>
  state.project.levels ?? defaultLevels(state, 'tolerances');

/** Absent while there is nothing to simplify, or while a layer that would take part is not open. */
export function setupOf(state: State, approach: Approach, inputs = readLayers(state, 'simplify')): Setup | undefined {
  const needed = state.project.layers.filter(({ role }) => role === 'simplify' || role === 'constraint');
  if (inputs.length === 0 || needed.some((layer) => !openOf(state, layer))) return undefined;
  return {
    inputs: inputs.map(({ open, pins, spared }) => ({ layer: open.id, pins, spared })),
    context: readLayers(state, 'constraint').map(({ open, minDistance }) => ({ layer: open.id, minDistance })),
    rules: state.project.rules,
    approach,
  };
}

export const checkedLayers = (state: State): ReadLayer[] =>
  state.mode === 'simplify' ? readLayers(state, 'checked').filter(({ visible }) => visible) : [];

/** The scope whose rules both sides are judged by: the left side's, unless it has no rules. */
export function judgingApproach({ project }: State): Approach {
  const { scope } = project.sides.find((side) => side.scope !== 'unconstrained') ?? { scope: 'all' };
  return { scope };
}

/** Each checked layer stands for the input of its name, or else the first free one with as many features, or any. */
function checkTask(state: State): CheckTask | undefined {
  const free = readLayers(state, 'simplify');
  const pairs = checkedLayers(state).flatMap(({ open }) => {
    const named = free.findIndex((input) => input.open.name === open.name);
    const sized = free.findIndex((input) => input.open.features === open.features);
    return free.splice(named >= 0 ? named : Math.max(0, sized), 1).map((input) => ({ input, id: open.id }));
  });
  const inputs = pairs.map(({ input }) => input);
  const setup = setupOf(state, judgingApproach(state), inputs);
  return (
    setup && { kind: 'check', setup, simplified: pairs.map(({ id }) => id), tolerance: state.project.checkTolerance }
  );
}

/** What a side should be showing. */
export function taskOf(state: State, side: Side): SideTask | undefined {
  if (side === 1 && checkedLayers(state).length > 0) return checkTask(state);
  const { areaTotal, gamma, ...plain } = state.project.sides[side];
  const totalsApply =
    state.mode === 'simplify' && state.project.goal.kind.startsWith('keep') && measuresArea(state, plain);
  const approach = totalsApply ? { ...plain, areaTotal, gamma: areaTotal === 'balance' ? gamma : undefined } : plain;
  const setup = setupOf(state, approach);
  if (!setup) return undefined;
  if (state.mode === 'levels') return { kind: 'levels', setup, levels: levelSettings(state) };
  if (state.mode === 'rank') return { kind: 'rank', setup, rank: state.project.rank ?? {} };
  const auditScope = approach.scope === 'unconstrained' ? judgingApproach(state).scope : approach.scope;
  return { kind: 'simplify', setup, goal: goalFor(state, approach), auditScope };
}
