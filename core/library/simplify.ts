import { z } from 'zod';
import type { Goal } from '../engine/options.js';
import { simplifyScene } from '../engine/simplify.js';
import { overBudgetWarning, parseBudget } from '../job/quantities.js';
import { InputError } from '../model/errors.js';
import { amount, budget, checkOptions, MEASURE_OPTIONS } from './arguments.js';
import { settingOf } from './scene.js';
import { maskCuts, outputOf } from './sources.js';
import type { Layers, Simplified, SimplifyOptions } from './types.js';

const OPTIONS = {
  tolerance: amount,
  keep: budget,
  keepEach: budget,
  method: z.string(),
  minArea: amount,
  areaTotal: z.enum(['sum', 'balance']),
  gamma: z.number().positive(),
  threads: z.int().positive(),
  ...MEASURE_OPTIONS,
};

/**
 * Removes vertices from lines and polygons. Those that stay are the input's own, no error exceeds the tolerance, and
 * every rule holds that is not switched off. The input need not be valid: its flaws are reported and carried through.
 */
export async function simplify<T extends Layers>(input: T, options: SimplifyOptions): Promise<Simplified<T>> {
  checkOptions(options, OPTIONS);
  const goal = goalOf(options);
  const { sources, scene, rules, pace, warnings } = settingOf(input, options);
  const { method, minArea, areaTotal, gamma, threads } = options;
  const result = await simplifyScene(scene, { ...rules, goal, method, minArea, areaTotal, gamma, threads }, pace);
  const { keep: masks, before, after, maxError, keptBy, flaws, removed, overBudget } = result;
  warnings.push(...overBudgetWarning(result));
  const output = outputOf(input, sources, maskCuts(sources, masks));
  const geographic = scene.ellipsoid !== undefined;
  return { output, masks, before, after, maxError, keptBy, flaws, removed, overBudget, geographic, warnings };
}

function goalOf({ tolerance, keep, keepEach }: SimplifyOptions): Goal {
  const goals: Goal[] = [];
  if (tolerance !== undefined) goals.push({ tolerance });
  if (keep !== undefined) goals.push({ keep: parseBudget(keep, 'options.keep') });
  if (keepEach !== undefined) goals.push({ keepEach: parseBudget(keepEach, 'options.keepEach') });
  if (goals.length !== 1) throw new InputError('Give exactly one of the options tolerance, keep and keepEach.');
  return goals[0];
}
