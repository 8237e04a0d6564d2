import { InputError } from '../model/errors.js';
import { dp } from './dp.js';
import type { Method } from './method.js';
import { optimal } from './optimal.js';
import { visvalingam, weightedVisvalingam } from './visvalingam.js';

/** Every method. The first is the default. */
export const METHODS: readonly Method[] = [dp, visvalingam, weightedVisvalingam, optimal];

export function methodNamed(name: string = METHODS[0].name): Method {
  const method = METHODS.find((candidate) => candidate.name === name);
  if (method) return method;
  throw new InputError(`There is no method "${name}". Choose from ${METHODS.map((each) => each.name).join(', ')}.`);
}
