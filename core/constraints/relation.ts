import type { Rule, Run } from './rule.js';
import type { Surroundings } from './surroundings.js';

/**
 * A chord meets exactly the context paths that its run met. What a polygon holds without meeting it is kept by the test
 * for sides.
 */
export function relation(surroundings: Surroundings): Rule<Run> {
  return {
    test(run) {
      surroundings.look(run);
      for (let near = 0; near < surroundings.count; near++)
        if (surroundings.chordMeets(near) !== surroundings.runMeets(near))
          return { reason: 'relation', cause: surroundings.context.featureOf(surroundings.path(near)) };
      return undefined;
    },
  };
}
