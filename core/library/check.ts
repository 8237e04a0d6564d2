import { audit, type Audit } from '../audit/index.js';
import { InputError } from '../model/errors.js';
import { amount, checkOptions, COMMON_OPTIONS } from './arguments.js';
import { settingOf } from './scene.js';
import { sourcesOf } from './sources.js';
import type { CommonOptions, Layers } from './types.js';

export interface CheckOptions extends CommonOptions {
  /** Without it, errors are measured but none is a fault. */
  tolerance?: number;
  /** A ring or closed line with less area than this may be gone. */
  minArea?: number;
}

/** Lists what any tool's simplification broke, apart from the flaws that the original already had. */
export async function check(original: Layers, simplified: Layers, options: CheckOptions = {}): Promise<Audit> {
  checkOptions(options, { tolerance: amount, minArea: amount, ...COMMON_OPTIONS });
  const { scene, rules, pace, warnings } = settingOf(original, options);
  const results = sourcesOf(simplified, 'the simplified input').map(({ shapes }) => shapes);
  if (results.length !== scene.layers.length)
    throw new InputError(`There are ${scene.layers.length} original layers and ${results.length} simplified ones.`);
  const found = await audit(scene, results, { ...rules, tolerance: options.tolerance, minArea: options.minArea }, pace);
  return { ...found, notes: [...warnings, ...found.notes] };
}
