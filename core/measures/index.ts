import { InputError } from '../model/errors.js';
import { area } from './area.js';
import { discreteFrechet } from './discrete-frechet.js';
import { frechet, frechetSearch } from './frechet.js';
import { hausdorff } from './hausdorff.js';
import type { Measure } from './measure.js';
import { sed } from './sed.js';

/** Every built-in measure. The first is the default. */
export const MEASURES: readonly Measure[] = [hausdorff, frechet, frechetSearch, discreteFrechet, sed, area];

/** The built-in measure of that name. A caller's own measure is handed back as it is. */
export function measureNamed(name: string | Measure = MEASURES[0]): Measure {
  if (typeof name !== 'string') return name;
  const measure = MEASURES.find((candidate) => candidate.name === name);
  if (measure) return measure;
  throw new InputError(`There is no measure "${name}". Choose from ${MEASURES.map((each) => each.name).join(', ')}.`);
}
