import { InputError } from '../../model/errors.js';
import { dp } from '../dp.js';
import type { Method } from '../method.js';
import { optimal } from '../optimal.js';
import { continuous } from './continuous.js';
import { bottomUp, cao, topDown } from './heuristics.js';
import type { Ladder, Proposal } from './ladder.js';
import { optimum } from './optimum.js';

export interface Strategy {
  name: string;
  /** Nested levels, each within its tolerance of the original, with no regard to the rules. */
  propose(ladder: Ladder): Promise<Proposal>;
  /** What divides a chord that a rule forbids. */
  mender: Method;
}

/** The first is the default. */
export const STRATEGIES: readonly Strategy[] = [
  { name: 'optimal', propose: optimum, mender: optimal },
  { name: 'bottom-up', propose: bottomUp, mender: optimal },
  { name: 'top-down', propose: (ladder) => topDown(ladder, optimal), mender: optimal },
  { name: 'cao', propose: cao, mender: optimal },
  // Splitting a chord at its farthest vertex is one step down the tree, be it for a finer level or for a rule.
  { name: 'dp', propose: (ladder) => topDown(ladder, dp), mender: dp },
  { name: 'continuous', propose: continuous, mender: optimal },
];

export const STRATEGY_NAMES = STRATEGIES.map(({ name }) => name);

export function strategyNamed(name = STRATEGY_NAMES[0]): Strategy {
  const strategy = STRATEGIES.find((candidate) => candidate.name === name);
  if (strategy) return strategy;
  throw new InputError(`There is no strategy "${name}". Choose from ${STRATEGY_NAMES.join(', ')}.`);
}
