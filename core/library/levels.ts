import { z } from 'zod';
import { groundScales } from '../geometry/ellipsoid.js';
import { LINE, vertexCount } from '../geometry/shapes.js';
import { continuousLevels as continuousOptimum, levelsOfScene } from '../methods/progressive/index.js';
import { InputError } from '../model/errors.js';
import { amount, checkOptions, MEASURE_OPTIONS } from './arguments.js';
import { settingOf } from './scene.js';
import { maskCuts, outputOf } from './sources.js';
import type { Layer, Layers, MeasureOptions } from './types.js';

export interface LevelsOptions extends MeasureOptions {
  /** In any order. A repeated one makes no second level. */
  tolerances: readonly number[];
  /** Default: `'optimal'`, the least total of vertices. */
  strategy?: 'optimal' | 'continuous' | 'bottom-up' | 'top-down' | 'cao' | 'dp';
  /** For `'optimal'`: what a vertex costs at each tolerance. */
  weights?: readonly number[];
  /** For `'optimal'`: the steps that it may spend on one arc, past which it falls back to `'bottom-up'` there. */
  maxCost?: number;
}

export interface Level<T> {
  output: T;
  tolerance: number;
  after: number;
}

export interface Levels<T> {
  before: number;
  /** Finest first. Each has every vertex of the coarser ones. */
  levels: (Level<T> & { maxError: number })[];
  warnings: string[];
}

const OPTIONS = { tolerances: z.array(amount), strategy: z.string(), weights: z.array(amount), maxCost: z.custom() };
const { geographic, measure, time, onProgress, signal } = MEASURE_OPTIONS;
const CONTINUOUS_OPTIONS = { geographic, measure, time, onProgress, signal };

/** Nested simplifications, each of which obeys the rules and is within its tolerance of the original. */
export async function levels<T extends Layers>(input: T, options: LevelsOptions): Promise<Levels<T>> {
  checkOptions(options, { ...OPTIONS, ...MEASURE_OPTIONS });
  const { sources, scene, rules, pace, warnings } = settingOf(input, options);
  const { tolerances, strategy, weights, maxCost } = options;
  const found = await levelsOfScene(scene, { ...rules, tolerances, strategy, weights, maxCost }, pace);
  return {
    before: found.before,
    levels: found.levels.map(({ keep, tolerance, after, maxError }) => ({
      output: outputOf(input, sources, maskCuts(sources, keep)),
      tolerance,
      after,
      maxError,
    })),
    warnings: [...warnings, ...found.warnings],
  };
}

/**
 * For one short line, and with no rules: the nested levels for all tolerances at once whose size has the least integral,
 * `cost`. Each serves from its tolerance up to that of the next.
 */
export async function continuousLevels<T extends Layer>(
  line: T,
  options: Pick<MeasureOptions, 'geographic' | 'measure' | 'time' | 'onProgress' | 'signal'> = {},
): Promise<{ cost: number; levels: Level<T>[] }> {
  checkOptions(options, CONTINUOUS_OPTIONS);
  const { sources, scene, rules, pace } = settingOf(line, options);
  const { shapes, time } = scene.layers[0] ?? {};
  if (sources.length !== 1 || shapes.pathKind.length !== 1 || shapes.pathKind[0] !== LINE)
    throw new InputError('continuousLevels takes a single line. For more, use levels or rank.');
  const course = { xy: shapes.xy, time, scale: scene.ellipsoid && groundScales(scene.ellipsoid, shapes.xy) };
  const found = continuousOptimum(course, rules, pace);
  return {
    cost: found.cost,
    levels: found.levels.map(({ tolerance, vertices }) => {
      const keep = new Uint8Array(vertexCount(shapes));
      for (const vertex of vertices) keep[vertex] = 1;
      return { output: outputOf(line, sources, maskCuts(sources, [keep])), tolerance, after: vertices.length };
    }),
  };
}
