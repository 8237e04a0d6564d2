import { coincide } from '../../geometry/predicates.js';
import { squaredOffset } from '../../geometry/distance.js';
import { isRing, type Shapes } from '../../geometry/shapes.js';
import { signedArea } from '../space/area.js';

/** A path of a result as vertices of an original path. */
export interface Alignment {
  /** In the original's direction. Those of a closed path may wrap round its start. */
  vertices: number[];
  reversed: boolean;
  /** A vertex of the original whose Z or M is not what the result has there. */
  changed?: number;
}

/** Where a path comes to one place many times, so many of the visits are tried for a vertex that is kept there. */
const MOST_CHOICES = 12;

type Equal = (source: number, kept: number) => boolean;

/** Finds the vertices of path `q` of a result in path `p` of the original, in either direction and from any start. */
export function align(original: Shapes, p: number, result: Shapes, q: number): Alignment | undefined {
  if (isRing(original.pathKind[p]) !== isRing(result.pathKind[q])) return undefined;
  const inPlace: Equal = (u, v) => coincide(original.xy, u, result.xy, v);
  const pairs = [
    [original.z, result.z],
    [original.m, result.m],
  ].filter((pair): pair is Float64Array[] => pair.every(Boolean));
  const inAll: Equal = (u, v) =>
    inPlace(u, v) && pairs.every(([was, is]) => was[u] === is[v] || (Number.isNaN(was[u]) && Number.isNaN(is[v])));

  const forwards = Array.from(
    { length: result.pathStart[q + 1] - result.pathStart[q] },
    (_, i) => result.pathStart[q] + i,
  );
  // The direction in which a ring keeps its orientation is tried first, since a ring with a spike may fit both ways.
  const rewound = isRing(original.pathKind[p]) && signedArea(original, p) * signedArea(result, q) < 0;
  for (const equal of pairs.length > 0 ? [inAll, inPlace] : [inPlace])
    for (const reversed of [rewound, !rewound]) {
      const kept = reversed ? forwards.toReversed() : forwards;
      const vertices = bestFit(walksFrom(original, p, kept[0], equal), kept, equal);
      if (vertices) return { vertices, reversed, changed: vertices.find((vertex, i) => !inAll(vertex, kept[i])) };
    }
  return undefined;
}

function bestFit(walks: Walk[], kept: number[], equal: Equal): number[] | undefined {
  let best: number[] | undefined;
  let least = Infinity;
  for (const walk of walks) {
    const steps = fit(walk, kept, equal);
    if (!steps) continue;
    const cost = walks.length === 1 ? 0 : steps.slice(1).reduce((sum, step, i) => sum + walk.cost(steps[i], step), 0);
    if (!best || cost < least) [best, least] = [steps.map((step) => walk.vertex(step)), cost];
  }
  return best;
}

/** A path walked from one of its vertices: to its end, or once round. */
class Walk {
  readonly steps: number;

  constructor(
    private readonly xy: Float64Array,
    first: number,
    private readonly last: number,
    private readonly start: number,
  ) {
    this.steps = last - first;
  }

  vertex(step: number): number {
    const vertex = this.start + step;
    return vertex > this.last ? vertex - this.steps : vertex;
  }

  /** Grows so fast with a chord's error that the least sum is nearly the least maximum. */
  cost(from: number, to: number): number {
    const { xy } = this;
    const [a, b] = [2 * this.vertex(from), 2 * this.vertex(to)];
    let worst = 0;
    for (let step = from + 1; step < to; step++) {
      const i = 2 * this.vertex(step);
      worst = Math.max(
        worst,
        squaredOffset(xy[i] - xy[a], xy[i + 1] - xy[a + 1], xy[b] - xy[a], xy[b + 1] - xy[a + 1]),
      );
    }
    return worst ** 4;
  }
}

function walksFrom(original: Shapes, path: number, kept: number, equal: Equal): Walk[] {
  const { xy } = original;
  const [first, last] = [original.pathStart[path], original.pathStart[path + 1] - 1];
  const starts = equal(first, kept) ? [first] : [];
  if (isRing(original.pathKind[path]) || (starts.length === 0 && coincide(xy, first, xy, last)))
    for (let v = first + 1; v < last && starts.length < MOST_CHOICES; v++) if (equal(v, kept)) starts.push(v);
  return starts.map((start) => new Walk(xy, first, last, start));
}

/** The step of the walk at which each kept vertex stands, the first and last at its ends. */
function fit(walk: Walk, kept: number[], equal: Equal): number[] | undefined {
  const end = kept.length - 1;
  if (end > walk.steps || (end === 0) !== (walk.steps === 0) || !equal(walk.vertex(walk.steps), kept[end]))
    return undefined;
  const earliest = kept.map(() => 0);
  for (let i = 1, step = 1; i < end; earliest[i++] = step++) {
    while (step < walk.steps && !equal(walk.vertex(step), kept[i])) step++;
    if (step >= walk.steps) return undefined;
  }
  earliest[end] = walk.steps;

  // Going back from the end, each vertex has the choice of the visits between its earliest and its successor's latest.
  const choices = earliest.map((step) => [step]);
  for (let i = end - 1, latest = walk.steps; i > 0; i--) {
    do latest--;
    while (!equal(walk.vertex(latest), kept[i]));
    for (let step = earliest[i] + 1; step < latest && choices[i].length < MOST_CHOICES; step++)
      if (equal(walk.vertex(step), kept[i])) choices[i].push(step);
    if (latest > earliest[i]) choices[i].push(latest);
  }
  return choices.every((steps) => steps.length === 1) ? earliest : closestFit(walk, choices);
}

/** Gives the result the benefit of the doubt: of the ways to read it, the one with the smallest errors. */
function closestFit(walk: Walk, choices: number[][]): number[] {
  interface Reading {
    step: number;
    cost: number;
    before?: Reading;
  }
  let readings: Reading[] = [{ step: 0, cost: 0 }];
  for (const steps of choices.slice(1)) {
    const earlier = readings;
    const forced = steps.length === 1 && earlier.length === 1;
    readings = steps.map((step) =>
      earlier
        .filter((before) => before.step < step)
        .map((before) => ({ step, before, cost: forced ? 0 : before.cost + walk.cost(before.step, step) }))
        .reduce((best, reading) => (reading.cost < best.cost ? reading : best)),
    );
  }
  const steps: number[] = [];
  for (let reading: Reading | undefined = readings[0]; reading; reading = reading.before) steps.push(reading.step);
  return steps.reverse();
}
