import { prepare } from '../../constraints/network.js';
import { largestError } from '../../engine/conclude.js';
import { solve } from '../../engine/solve.js';
import { writtenCount } from '../../geometry/mask.js';
import { vertexCount } from '../../geometry/shapes.js';
import { measureNamed } from '../../measures/index.js';
import type { Measure } from '../../measures/measure.js';
import { InputError } from '../../model/errors.js';
import { Pace } from '../../model/pace.js';
import type { RuleOptions, Scene } from '../../model/scene.js';
import type { Proposal } from './ladder.js';
import { strategyNamed } from './strategies.js';
import { stretchesOf } from './stretches.js';

const MOST_LEVELS = 256;

export interface LevelsOptions extends RuleOptions {
  /** In any order. A repeated one makes no second level, but adds its weight. */
  tolerances: readonly number[];
  /** What a vertex costs at each tolerance, for the optimal strategy. Default: 1 each. */
  weights?: readonly number[];
  /** Default: optimal. */
  strategy?: string;
  measure?: string | Measure;
  /** The steps that the optimal strategy may spend on one arc. Default: as many as keep the run within an allowance. */
  maxCost?: number;
}

export interface Level {
  tolerance: number;
  /** A mask for each layer. It keeps all that any coarser level keeps. */
  keep: Uint8Array[];
  /** Coordinates as written, over all layers. */
  after: number;
  maxError: number;
}

export interface Levels {
  before: number;
  /** Finest first. */
  levels: Level[];
  /** The number of arcs on which the optimal strategy gave way to bottom-up. */
  fallbacks: number;
  warnings: string[];
}

/** Nested simplifications, each of which obeys the rules and is within its tolerance of the original. */
export async function levelsOfScene(scene: Scene, options: LevelsOptions, pace = new Pace()): Promise<Levels> {
  const { tolerances, weights } = checkLevels(options);
  const strategy = strategyNamed(options.strategy);
  const measure = measureNamed(options.measure);
  const network = await prepare(scene, { ...options, timed: measure.timed }, pace);
  const survey = { course: network.course, measure, gauge: measure.gauge(network.course), pace };
  const stretches = stretchesOf(network);
  const { depth, fallbacks } = await strategy.propose({
    survey,
    stretches,
    tolerances,
    weights,
    maxCost: options.maxCost,
  });

  // From coarse to fine, since a rule can only add vertices, and what a level has the finer ones must have too.
  const levels: Level[] = [];
  const start = new Uint8Array(depth.length);
  let locked: Uint8Array | undefined;
  for (let level = tolerances.length - 1; level >= 0; level--) {
    const tolerance = tolerances[level];
    for (let vertex = 0; vertex < depth.length; vertex++) if (depth[vertex] > level) start[vertex] = 1;
    const draft = await solve(network, { tolerance, method: strategy.mender, measure, start, locked }, pace);
    locked = draft.keep;
    const keep = network.topology.masks(draft.keep);
    const after = scene.layers.reduce((sum, { shapes }, layer) => sum + writtenCount(shapes, keep[layer]), 0);
    levels.unshift({ tolerance, keep, after, maxError: largestError(draft, measure) });
  }
  return {
    before: scene.layers.reduce((sum, { shapes }) => sum + vertexCount(shapes), 0),
    levels,
    fallbacks: fallbacks?.count ?? 0,
    warnings: fallbacks ? [fallbackWarning(fallbacks)] : [],
  };
}

/** Refuses what is wrong with the options, and gives the distinct tolerances, ascending, with their weights. */
export function checkLevels(options: LevelsOptions): { tolerances: number[]; weights: number[] } {
  const { tolerances: given, weights, maxCost } = options;
  const strategy = strategyNamed(options.strategy).name;
  const isAmount = (value: number): boolean => Number.isFinite(value) && value >= 0;
  if (!given?.length) throw new InputError('Levels need at least one tolerance.');
  if (!given.every(isAmount)) throw new InputError(`Tolerances are numbers of 0 or more, unlike ${given.join(', ')}.`);
  if (weights && strategy !== 'optimal')
    throw new InputError(`The ${strategy} strategy takes no weights. Leave them out, or use the optimal strategy.`);
  if (weights && weights.length !== given.length)
    throw new InputError(`Give one weight for each level: ${given.length}, not ${weights.length}.`);
  if (weights && !weights.every(isAmount))
    throw new InputError(`Weights are numbers of 0 or more, unlike ${weights.join(', ')}.`);
  if (maxCost !== undefined && !(maxCost >= 0))
    throw new InputError(`The cost limit is a number of 0 or more, unlike ${maxCost}.`);

  const tolerances = [...new Set(given)].sort((a, b) => a - b);
  if (tolerances.length > MOST_LEVELS)
    throw new InputError(
      `${tolerances.length} levels are more than the ${MOST_LEVELS} of one run. For more, use rank.`,
    );
  const weightOf = (tolerance: number): number =>
    weights?.reduce((sum, weight, i) => (given[i] === tolerance ? sum + weight : sum), 0) ?? 1;
  return { tolerances, weights: tolerances.map(weightOf) };
}

function fallbackWarning({ count, cheapest, dearest }: NonNullable<Proposal['fallbacks']>): string {
  // Rounded up, so that either can be given as the limit.
  const [least, most] = [cheapest, dearest].map((cost) => (1.05 * cost).toExponential(1).replace('+', ''));
  return (
    `The optimal strategy fell back to bottom-up on ${count} ${count === 1 ? 'arc' : 'arcs'}, which would take ` +
    `${least === most ? least : `from ${least} to ${most}`} steps${count === 1 ? '' : ' each'}. ` +
    `A higher --max-cost allows more, as far as memory does.`
  );
}
