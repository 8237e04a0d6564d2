import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { customMeasure } from '../core/measures/custom.js';
import { measureNamed } from '../core/measures/index.js';
import type { Measure } from '../core/measures/measure.js';
import { InputError } from '../core/model/errors.js';

/** The measure that `--measure` names. This is the only place where a user's code is loaded. */
export async function loadMeasure(given: string | undefined): Promise<Measure> {
  if (given === undefined || !/\.[cm]?js$/i.test(given)) return measureNamed(given);
  if (!existsSync(given)) throw new InputError(`--measure ${given}: there is no such file. Check the path.`);
  const { default: errorOf } = await import(pathToFileURL(resolve(given)).href).catch((cause) => {
    throw new InputError(`--measure ${given} could not be loaded: ${cause}`, { cause });
  });
  if (typeof errorOf !== 'function')
    throw new InputError(`--measure ${given} exports no function. Write it as: export default (run) => error;`);
  return customMeasure(errorOf, basename(given));
}
