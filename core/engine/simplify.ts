import { prepare } from '../constraints/network.js';
import { measureNamed } from '../measures/index.js';
import { methodNamed } from '../methods/index.js';
import { InputError } from '../model/errors.js';
import { Pace } from '../model/pace.js';
import type { Result } from '../model/result.js';
import type { Scene } from '../model/scene.js';
import { conclude } from './conclude.js';
import type { SimplifyOptions } from './options.js';
import { solve } from './solve.js';

export async function simplifyScene(scene: Scene, options: SimplifyOptions, pace = new Pace()): Promise<Result> {
  const { goal, threads } = options;
  if (!('tolerance' in goal)) throw new InputError('Give a tolerance.');
  const method = methodNamed(options.method);
  const measure = measureNamed(options.measure);
  const network = await prepare(scene, { ...options, timed: measure.timed }, pace);
  return conclude(await solve(network, { tolerance: goal.tolerance, method, measure, threads }, pace), measure);
}
