import { z } from 'zod';
import { parseBudget } from '../job/quantities.js';
import { LevelIndex, rankScene, stepsToKeep, stepsWithin, type Rank } from '../methods/gradual/index.js';
import { InputError } from '../model/errors.js';
import { amount, budget, checkOptions, MEASURE_OPTIONS } from './arguments.js';
import { settingOf } from './scene.js';
import { outputOf } from './sources.js';
import type { Budget, Layers, MeasureOptions } from './types.js';

export interface RankOptions extends MeasureOptions {
  /** What the order minimises. Default: `'sum'`. */
  objective?: 'max' | 'sum' | 'sum-max-active' | 'sum-max-total' | 'sum-sum-active' | 'sum-sum-total';
  /** One of those of `tautline rank --algorithm`. Default: `'greedy'`. */
  algorithm?: string;
  /** For the random algorithm. */
  seed?: number;
}

export type RankCut = { keep: Budget } | { tolerance: number } | { steps: number };

export interface Ranking<T> {
  before: number;
  /** How many steps remove all that can go. */
  steps: number;
  /** For each layer, the step from 1 at which each vertex goes, or `steps + 1` if it never does. */
  step: Uint32Array[];
  /** For each layer, the objective's value for each path. */
  cost: Float64Array[];
  warnings: string[];
  /** Takes time in proportion to the vertices that it returns. A budget too small for the rules gives the coarsest level. */
  level(cut: RankCut): { output: T; steps: number; after: number; maxError: number };
}

/** An order in which vertices go, one at a time, such that the map obeys the rules after any number of steps. */
export async function rank<T extends Layers>(input: T, options: RankOptions = {}): Promise<Ranking<T>> {
  checkOptions(options, { objective: z.string(), algorithm: z.string(), seed: z.int(), ...MEASURE_OPTIONS });
  const { sources, scene, rules, pace, warnings } = settingOf(input, options);
  const { objective, algorithm, seed } = options;
  const found = await rankScene(scene, { ...rules, objective, algorithm, seed }, pace);
  const indexes = sources.map(({ shapes }, layer) => new LevelIndex(shapes, found.step[layer]));
  return {
    before: found.written[0],
    steps: found.steps,
    step: found.step,
    cost: found.cost,
    warnings,
    level(cut) {
      const steps = stepsOf(cut, found);
      const cuts = indexes.map((index) => ({
        shapes: () => index.shapesAfter(steps),
        verticesOf: (path: number) => index.verticesAfter(steps, path),
      }));
      const output = outputOf(input, sources, cuts);
      return { output, steps, after: found.written[steps], maxError: found.maxError[steps] };
    },
  };
}

function stepsOf(cut: RankCut, found: Rank): number {
  checkOptions(cut, { keep: budget, tolerance: amount, steps: z.int().nonnegative() }, 'cut');
  if (Object.keys(cut).length !== 1 || Object.values(cut)[0] === undefined)
    throw new InputError('Cut a level by exactly one of keep, tolerance and steps.');
  if ('steps' in cut) return Math.min(cut.steps, found.steps);
  if ('tolerance' in cut) return stepsWithin(found, cut.tolerance);
  const most = parseBudget(cut.keep, 'cut.keep');
  return stepsToKeep(found, 'count' in most ? most.count : most.share * found.written[0]);
}
