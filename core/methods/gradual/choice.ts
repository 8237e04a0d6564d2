/** Which objective and algorithm a rank uses, and the refusal of those that will not do. */
import { InputError } from '../../model/errors.js';
import { ALGORITHMS, type Algorithm } from './algorithms.js';
import { OBJECTIVES, type Objective } from './objectives.js';

export const OBJECTIVE_NAMES = OBJECTIVES.map(({ name }) => name);
export const ALGORITHM_NAMES = ALGORITHMS.map(({ name }) => name);

export interface RankChoice {
  /** Default: sum. */
  objective?: string;
  /** Default: greedy. */
  algorithm?: string;
  /** For the random order: a whole number. Default: 0. */
  seed?: number;
}

export interface Chosen {
  objective: Objective;
  algorithm: Algorithm;
  seed: number;
}

export function choose({ objective: aim = 'sum', algorithm: way = 'greedy', seed = 0 }: RankChoice): Chosen {
  const objective = OBJECTIVES.find(({ name }) => name === aim);
  if (!objective) throw new InputError(`There is no objective "${aim}". Choose from ${OBJECTIVE_NAMES.join(', ')}.`);
  const algorithm = ALGORITHMS.find(({ name }) => name === way);
  if (!algorithm) throw new InputError(`There is no algorithm "${way}". Choose from ${ALGORITHM_NAMES.join(', ')}.`);
  if (!Number.isSafeInteger(seed)) throw new InputError(`The seed is a whole number, unlike ${seed}.`);
  if (algorithm.longest(objective) > 0) return { objective, algorithm, seed };
  const served = OBJECTIVES.filter((each) => algorithm.longest(each) > 0).map(({ name }) => name);
  const isExact = ALGORITHMS.some((each) => each.name === 'exact' && each.longest(objective) > 0);
  throw new InputError(
    `The algorithm ${way} does not serve the objective ${aim}, only ${served.join(', ')}. ` +
      `Use --algorithm ${isExact ? 'exact' : 'dnc'}, or greedy for long lines.`,
  );
}

/** `length` counts the vertices of the longest stretch. */
export function checkLength({ objective, algorithm }: Chosen, length: number): void {
  const longest = algorithm.longest(objective);
  if (length <= longest) return;
  const nextBest = ALGORITHMS.find((each) => each.name === 'dnc-gtd-exact' && each.longest(objective) >= length);
  throw new InputError(
    `For the objective ${objective.name}, the algorithm ${algorithm.name} takes lines of up to ${longest} vertices ` +
      `between junctions, and the input has one of ${length}. ` +
      `Use --algorithm ${nextBest ? `${nextBest.name}, or ` : ''}greedy, which takes any length.`,
  );
}
