/** Facts about whole features, by brute force. */
import { isRing, SHELL } from '../../../core/geometry/shapes.js';
import type { Position } from '../../support/shapes.js';
import type { Feature } from '../scenes.js';
import { along, cross, inside, lies, meetings, pairsOf, same, samples, segmentsOf, TINY, twiceArea } from './plane.js';

export const ringsOf = (feature: Feature) => feature.filter(({ kind }) => isRing(kind)).map(({ points }) => points);

export const meet = (one: Feature, other: Feature) =>
  one.some(({ points: p }) =>
    other.some(
      ({ points: q }) => meetings(p, q).length > 0 || inside(p[0], ringsOf(other)) || inside(q[0], ringsOf(one)),
    ),
  );

export function isValid(feature: Feature) {
  const rings = ringsOf(feature);
  if (rings.some((ring) => twiceArea(ring) === 0 || meetings(ring).length > 0)) return false;
  const sidesOf = (ring: Position[], other: Position[]) => {
    const clear = segmentsOf(ring)
      .flatMap(samples)
      .filter((point) => !segmentsOf(other).some((segment) => lies(point, segment)));
    return new Set(clear.map((point) => inside(point, [other])));
  };
  for (const [p, q] of pairsOf(rings))
    if (meetings(p, q).some(({ crossing, stretch }) => crossing || !same(...stretch)) || sidesOf(p, q).size > 1)
      return false;
  const within = (ring: Position[], other: Position[]) => ring !== other && sidesOf(ring, other).has(true);

  const parts: Position[][][] = [];
  for (const { kind, points } of feature.filter((path) => isRing(path.kind)))
    if (kind === SHELL) parts.push([points]);
    else parts[parts.length - 1].push(points);
  const covers = ([shell, ...holes]: Position[][], ring: Position[]) =>
    within(ring, shell) && !holes.some((hole) => within(ring, hole));
  return parts.every(
    (part) =>
      part.slice(1).every((hole) => covers(part, hole)) &&
      !parts.some((other) => covers(other, part[0])) &&
      isConnected(part),
  );
}

/** The graph of rings and the points where they touch has no cycle: it vanishes when loose ends are pruned. */
function isConnected(rings: Position[][]) {
  const links = pairsOf([...rings.keys()]).flatMap((pair) =>
    meetings(rings[pair[0]], rings[pair[1]]).flatMap(({ stretch }) => pair.map((ring) => `${ring} ${stretch[0]}`)),
  );
  let edges = [...new Set(links)].map((link) => link.split(' '));
  for (let count = -1; count !== edges.length;) {
    const before = edges;
    count = before.length;
    edges = before.filter((edge) =>
      [0, 1].every((end) => before.filter((other) => other[end] === edge[end]).length > 1),
    );
  }
  return edges.length === 0;
}

/** The cells around an object's box that a line visits, found at and between the places where it crosses their borders. */
export function cellsOf(line: Position[], object: Feature) {
  const bounds = [0, 1].map((axis) => {
    const values = object.flatMap(({ points }) => points.map((point) => point[axis]));
    return [Math.min(...values), Math.max(...values)];
  });
  const cells = segmentsOf(line).flatMap(([a, b]) => {
    const cuts = bounds.flatMap((pair, axis) => pair.map((bound) => (bound - a[axis]) / (b[axis] - a[axis])));
    const stops = [0, 1, ...cuts.filter((t) => t > 0 && t < 1)].sort((s, t) => s - t);
    return [...stops, ...stops.slice(1).map((t, i) => (t + stops[i]) / 2)].map((t) =>
      String(along([a, b], t).map((n, axis) => (n < bounds[axis][0] - TINY ? 0 : n > bounds[axis][1] + TINY ? 2 : 1))),
    );
  });
  return [...new Set(cells)].sort().join(' ');
}

/** The hull is covered by the triangles from one of its points to each of its edges. */
export function meetsHull(line: Position[], object: Feature) {
  const edges = line.flatMap((a) =>
    line.filter((b) => !same(a, b) && line.every((c) => cross(a, b, c) >= 0)).map((b) => [a, b]),
  );
  return edges.some(([a, b]) => meet([{ kind: SHELL, points: [line[0], a, b, line[0]] }], object));
}
