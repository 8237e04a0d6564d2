/** Checks the options that a caller passes, misspelt names included. */
import { z } from 'zod';
import { InputError } from '../model/errors.js';
import { RULE_NAMES } from '../model/scene.js';

export const amount = z.number().nonnegative();
export const budget = z.union([z.number(), z.string()], 'expected a count, or a share such as "10%"');
const callback = z.custom((value) => typeof value === 'function', 'expected a function');

export const COMMON_OPTIONS = {
  geographic: z.boolean(),
  context: z.unknown(),
  minDistance: amount,
  relax: amount,
  direction: z.boolean(),
  ignore: z.array(z.enum(RULE_NAMES)),
  scope: z.enum(['all', 'independent', 'context-only', 'unconstrained']),
  pins: z.array(z.array(z.number()).min(2)),
  spare: callback,
  onProgress: callback,
  signal: z.custom((value) => typeof (value as AbortSignal)?.throwIfAborted === 'function', 'expected an AbortSignal'),
};

export const MEASURE_OPTIONS = {
  ...COMMON_OPTIONS,
  measure: z.union([z.string(), callback], 'expected a name or a function'),
  time: z.enum(['z', 'm']),
};

/** Every option may be left out. */
export function checkOptions(options: unknown, shape: z.ZodRawShape, label = 'options'): void {
  const issue = z.strictObject(shape).partial().safeParse(options).error?.issues[0];
  if (!issue) return;
  if (issue.code === 'unrecognized_keys')
    throw new InputError(`There is no ${label}.${issue.keys[0]}. Choose from ${Object.keys(shape).join(', ')}.`);
  throw new InputError(`${[label, ...issue.path].join('.')}: ${issue.message.replace(/^Invalid input: /, '')}.`);
}
