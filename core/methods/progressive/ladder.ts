import type { Brief } from '../method.js';
import type { Survey } from './chord-errors.js';
import type { Stretches } from './stretches.js';

/** What a strategy is asked to do. */
export interface Ladder {
  survey: Survey;
  stretches: Stretches;
  /** Ascending, and all different. */
  tolerances: number[];
  weights: number[];
  /** See LevelsOptions. */
  maxCost?: number;
}

export interface Proposal {
  /** For each vertex inside a stretch, the number of levels, from the finest, that keep it. */
  depth: Uint16Array;
  /** How many stretches were too dear for the strategy, and the cost of the cheapest and the dearest of them. */
  fallbacks?: { count: number; cheapest: number; dearest: number };
}

export const briefAt = ({ survey, tolerances }: Ladder, level: number): Brief => ({
  ...survey,
  tolerance: tolerances[level],
});
