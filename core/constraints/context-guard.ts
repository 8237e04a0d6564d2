import type { RuleName } from '../model/scene.js';
import type { ContextIndex } from './context-index.js';
import { minDistance } from './min-distance.js';
import { measureRun } from './reach.js';
import { relation } from './relation.js';
import type { Objection, Rule, Run } from './rule.js';
import { sidesOfContext } from './sides.js';
import { Surroundings } from './surroundings.js';

/** Tests single chords of lines against context, for callers that have no draft, such as a stream. */
export class ContextGuard {
  private readonly surroundings: Surroundings;
  private readonly rules: Rule<Run>[] = [];
  private readonly box = new Float64Array(4);

  constructor(context: ContextIndex, ignore: readonly RuleName[] = []) {
    this.surroundings = new Surroundings(context);
    if (!ignore.includes('relation')) this.rules.push(relation(this.surroundings));
    if (!ignore.includes('sides')) this.rules.push(sidesOfContext(this.surroundings));
    if (context.largestMinDistance > 0) this.rules.push(minDistance(this.surroundings));
  }

  /** Why the chord from `first` to `last` may not stand for the vertices between them. */
  objectionTo(xy: Float64Array, first: number, last: number): Objection | undefined {
    const { box } = this;
    const reach = measureRun(xy, first, last, box, 0);
    const run = {
      xy,
      first,
      last,
      minX: box[0],
      minY: box[1],
      maxX: box[2],
      maxY: box[3],
      reach,
      boundsPolygon: false,
    };
    this.surroundings.forget();
    for (const rule of this.rules) {
      const objection = rule.test(run);
      if (objection) return objection;
    }
    return undefined;
  }
}
