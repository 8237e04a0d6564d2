import type { Network } from '../constraints/network.js';
import type { SimplifyOptions } from '../engine/options.js';
import { area } from '../measures/area.js';
import { MEASURES, measureNamed } from '../measures/index.js';
import { methodNamed } from '../methods/index.js';
import { optimal } from '../methods/optimal.js';
import { grouped } from '../model/counts.js';
import { InputError } from '../model/errors.js';
import { stretchesOf } from './stretches.js';

/** With a measure of the caller's, `optimal` measures every chord, in time that grows with the cube of the length. */
const LONGEST_FOR_CUSTOM_MEASURE = 3000;

/** Refuses options that do not go together. It needs no layer. */
export function checkGoal({ goal, method, measure, areaTotal, gamma }: SimplifyOptions): void {
  methodNamed(method);
  if (measureNamed(measure) !== area && areaTotal)
    throw new InputError('--area-total adds up the areas of chords. Give --measure area too.');
  if (areaTotal && 'tolerance' in goal)
    throw new InputError('--area-total shares out a budget. Give --keep or --keep-each in place of a tolerance.');
  if (gamma === undefined) return;
  if (areaTotal !== 'balance')
    throw new InputError('--gamma sets how close --area-total balance comes. Give that too.');
  if (!(gamma > 0 && gamma < Infinity)) throw new InputError(`--gamma must be above 0, such as 0.01, not ${gamma}.`);
}

/** Refuses a search that would take hours. */
export function checkSize(network: Network, { method, measure }: SimplifyOptions): void {
  if (methodNamed(method) !== optimal || MEASURES.includes(measureNamed(measure))) return;
  for (const { first, last } of stretchesOf(network))
    if (last - first >= LONGEST_FOR_CUSTOM_MEASURE)
      throw new InputError(
        `With a custom measure, --method optimal takes at most ${grouped(LONGEST_FOR_CUSTOM_MEASURE)} vertices ` +
          `between junctions, and one line has ${grouped(last - first + 1)}. Use --method dp or a built-in measure.`,
      );
}
