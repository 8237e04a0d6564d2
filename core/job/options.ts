/** From settings to the engine's options. */
import type { Goal, SimplifyOptions } from '../engine/options.js';
import { checkGoal } from '../goals/check.js';
import type { Crs } from '../io/layer.js';
import type { TrackLayer } from '../io/tracks/layer.js';
import { MEASURES } from '../measures/index.js';
import type { Measure } from '../measures/measure.js';
import { InputError } from '../model/errors.js';
import type { RuleOptions } from '../model/scene.js';
import { areaIn, distanceIn, parseBudget, toleranceAtScale } from './quantities.js';
import type { GoalSettings, MethodSettings, Quantity, RuleSettings, SceneSettings } from './settings.js';
import { parseSpare } from './spares.js';

type Measured = Pick<SceneSettings, 'measure'>;

const GOAL_FLAGS = { tolerance: '--tolerance', scale: '--scale', keep: '--keep', keepEach: '--keep-each' } as const;
/** Stands in for the input's CRS until that has been read. */
const ANY_CRS: Crs = { name: '', wkt: '', metresPerUnit: 1, unitName: 'metre' };

const builtIn = ({ measure }: Measured): Measure | undefined => MEASURES.find(({ name }) => name === measure);
export const isTimed = (settings: Measured): boolean => builtIn(settings)?.timed ?? false;
export const inSquareUnits = (settings: Measured): boolean => builtIn(settings)?.squareUnits ?? false;

export function ruleOptions(
  settings: RuleSettings & Measured,
  crs: Crs | undefined,
  inputs: TrackLayer[] = [],
): RuleOptions {
  const areTracks = isTimed(settings) || (inputs.length > 0 && inputs.every((layer) => layer.fixes));
  return {
    scope: settings.scope ?? (areTracks ? 'context-only' : 'all'),
    ignore: settings.ignore ?? [],
    relax: distanceIn(settings.relax ?? 0, crs, '--relax'),
    direction: settings.direction ?? false,
  };
}

/** A tolerance in the unit of the scene, which is a square unit if the measure's is. */
export function toleranceIn(tolerance: Quantity, settings: Measured, crs: Crs | undefined, option: string): number {
  return (inSquareUnits(settings) ? areaIn : distanceIn)(tolerance, crs, option);
}

export function simplifyOptions(
  settings: RuleSettings & MethodSettings & Measured,
  crs: Crs | undefined,
  inputs?: TrackLayer[],
): SimplifyOptions {
  const { method, measure, minArea, areaTotal, gamma, threads } = settings;
  return {
    ...ruleOptions(settings, crs, inputs),
    goal: goalOf(settings, crs),
    method,
    measure,
    minArea: minArea === undefined ? undefined : areaIn(minArea, crs, '--min-area'),
    areaTotal,
    gamma,
    threads,
  };
}

/** Refuses what is wrong with rule settings whatever the files hold, so that no one waits for a large file to hear it. */
export function checkRuleSettings(settings: RuleSettings): void {
  ruleOptions(settings, ANY_CRS);
  for (const { minDistance } of settings.context ?? []) distanceIn(minDistance ?? 0, ANY_CRS, '--min-distance');
  settings.spares?.forEach(parseSpare);
}

/** The same, for all the settings of a simplification. `measure` is what the caller loaded, if they name a module. */
export function checkSettings(settings: RuleSettings & MethodSettings & Measured, measure?: Measure): void {
  checkRuleSettings(settings);
  checkGoal({ ...simplifyOptions(settings, ANY_CRS), measure: measure ?? settings.measure });
}

function goalOf(settings: GoalSettings & Measured, crs: Crs | undefined): Goal {
  const given = Object.entries(GOAL_FLAGS).filter(([key]) => settings[key as keyof GoalSettings] !== undefined);
  if (given.length > 1)
    throw new InputError(`${given.map(([, flag]) => flag).join(' and ')} cannot be used together. Give one of them.`);
  const { tolerance, scale, keep, keepEach } = settings;
  if (tolerance !== undefined) return { tolerance: toleranceIn(tolerance, settings, crs, GOAL_FLAGS.tolerance) };
  if (keep !== undefined) return { keep: parseBudget(keep, GOAL_FLAGS.keep) };
  if (keepEach !== undefined) return { keepEach: parseBudget(keepEach, GOAL_FLAGS.keepEach) };
  if (scale !== undefined)
    return { tolerance: toleranceAtScale(scale, crs, GOAL_FLAGS.scale) ** (inSquareUnits(settings) ? 2 : 1) };
  throw new InputError(
    'Say how far to simplify, with --tolerance 20m, --scale 1:50000, --keep 10% or --keep-each 10%.',
  );
}
