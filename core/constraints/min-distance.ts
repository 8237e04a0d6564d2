import type { Rule, Run } from './rule.js';
import type { Surroundings } from './surroundings.js';

/** Two ways to the same distance can round differently. */
const ROUNDING = 1 + 1e-12;

/** A chord keeps its distance from each context path, or at least comes no nearer than its run did. */
export function minDistance(surroundings: Surroundings): Rule<Run> {
  const { context } = surroundings;
  return {
    test(run) {
      surroundings.look(run);
      for (let near = 0; near < surroundings.count; near++) {
        const path = surroundings.path(near);
        const wanted = context.minDistanceOf(path);
        if (wanted === 0) continue;
        const distance = surroundings.chordDistance(near, wanted);
        if (distance < wanted && !surroundings.runComesWithin(near, distance * ROUNDING))
          return { reason: 'min-distance', cause: context.featureOf(path) };
      }
      return undefined;
    },
  };
}
