/** The rules of docs/rules.md, word for word and by brute force. */
import { metresPerX, metresPerY, WGS84 } from '../../../core/geometry/ellipsoid.js';
import { isRing, LINE } from '../../../core/geometry/shapes.js';
import type { RuleName } from '../../../core/model/scene.js';
import { polygon, type Position } from '../../support/shapes.js';
import { DEGREES_PER_STEP, inDegrees, METRES_PER_STEP, type Feature, type Sketch } from '../scenes.js';
import { cellsOf, isValid, meet, meetsHull, ringsOf } from './features.js';
import {
  common,
  contracts,
  distance,
  inside,
  isClosed,
  lies,
  meetings,
  pairsOf,
  same,
  samples,
  segmentsOf,
  TINY,
  twiceArea,
  withoutRepeats,
  type Common,
  type Segment,
} from './plane.js';

interface Traced {
  kind: number;
  /** Counted over all layers. */
  feature: number;
  points: Position[];
  kept: boolean[];
  result: Position[];
  runs: Position[][];
}

function tracedPaths(sketch: Sketch, masks: Uint8Array[]): Traced[] {
  const flags = masks.flatMap((mask) => [...mask].map(Boolean));
  return sketch.layers.flat().flatMap((paths, feature) =>
    paths.map(({ kind, points }) => {
      const kept = flags.splice(0, points.length);
      const stops = [...points.keys()].filter((i) => kept[i]);
      if (isRing(kind) && !kept[0] && stops.length > 0) stops.push(stops[0] + points.length - 1);
      const twice = [...points, ...points.slice(1)];
      const runs = stops.slice(1).map((stop, i) => twice.slice(stops[i], stop + 1));
      return { kind, feature, points, kept, runs, result: stops.map((stop) => twice[stop]) };
    }),
  );
}

const chordOf = (run: Position[]): Segment => [run[0], run[run.length - 1]];

/** Whether segment i of one result and segment j of another stand for the same run. */
function isBorder(p: Traced, i: number, q: Traced, j: number) {
  const [one, other] = [p, q].map(({ runs }) => runs.filter((run) => !same(...chordOf(run))).map(withoutRepeats));
  return i in one && j in other && [other[j], other[j].toReversed()].some((run) => String(run) === String(one[i]));
}

/** The names of the rules that some masks break, `always` and `tolerance` among them. */
export function brokenRules(sketch: Sketch, masks: Uint8Array[]): string[] {
  const { scope = 'all', ignore = [], relax = 0, direction } = sketch.rules;
  const paths = tracedPaths(sketch, masks);
  const before = sketch.layers.flat();
  const after = before.map((_, feature) =>
    paths.filter((path) => path.feature === feature).map(({ kind, result }) => ({ kind, points: result })),
  );
  const chords = paths.flatMap((path) => path.runs.filter((run) => run.length > 2).map((run) => ({ path, run })));
  const objects = sketch.context.flatMap(({ features }) => features);

  const withContext = (rule?: RuleName) => scope !== 'unconstrained' && !ignore.includes(rule as RuleName);
  const amongPaths = (rule: RuleName) => withContext(rule) && scope !== 'context-only';
  const bound = (p: Traced, q: Traced) => scope !== 'independent' || p.feature === q.feature;
  const scaleAt = (point: Position) =>
    [metresPerX, metresPerY].map((metres) =>
      sketch.geographic ? (metres(WGS84, inDegrees(point)[1]) * DEGREES_PER_STEP) / METRES_PER_STEP : 1,
    );
  const far = (point: Position, segment: Segment) => distance(point, segment, scaleAt(point));
  /** In longitude/latitude, a distance between two places depends a little on whose scale is taken. */
  const give = sketch.geographic ? 1.001 : 1;
  const met = (p: Traced, q: Traced, key: 'points' | 'result') => meetings(p[key], p === q ? undefined : q[key]);
  const pairs = [...pairsOf(paths), ...paths.map((path) => [path, path])]
    .filter(([p, q]) => bound(p, q) && p.result.length > 0 && q.result.length > 0)
    .map(([p, q]) => ({ was: met(p, q, 'points'), is: met(p, q, 'result'), p, q }));
  const strays = (these: Common[], those: Common[], reach: (other: Common) => number) =>
    these
      .flatMap(({ stretch }) => samples(stretch))
      .some((point) => !those.some((other) => far(point, other.stretch) <= reach(other) * give + TINY));

  const always = () =>
    paths.some(({ kind, points, result }) => {
      if (result.length === 0) return true;
      if (isRing(kind) ? !same(...chordOf(result)) : String(chordOf(points)) !== String(chordOf(result))) return true;
      return isClosed(points) && twiceArea(points) !== 0 && twiceArea(points) * twiceArea(result) <= 0;
    });

  const shared = () => {
    const visits = paths.flatMap(visitsOf);
    return visits.some((visit) => {
      const here = visits.filter((other) => same(other.at, visit.at) && bound(other.path, visit.path));
      const ways = new Set(here.flatMap(({ neighbours }) => neighbours.map(String)));
      return !visit.kept && (ways.size > 2 || here.some(({ kept }) => kept));
    });
  };

  const contacts = () =>
    pairs.some(({ was, is, p, q }) => {
      if (was.some(({ loose }) => !amongPaths(loose ? 'crossings' : 'shared'))) return false;
      const apart = is.filter(({ i, j }) => !isBorder(p, i, q, j));
      return strays(apart, was, ({ loose }) => (loose ? relax : 0));
    }) ||
    before.some((feature, i) => isValid(feature) && !isValid(after[i])) ||
    // While `sides` holds, it is the rule that such an overlap breaks.
    (scope === 'all' && !amongPaths('sides') && paths.some((path) => before.some((_, i) => swallows(i, path))));

  const swallows = (feature: number, { points, result, ...path }: Traced) =>
    feature !== path.feature &&
    inside(result[0], ringsOf(after[feature])) &&
    !inside(points[0], ringsOf(before[feature])) &&
    before[feature].every((ring) => meetings(ring.points, points).length === 0);

  const sides = () =>
    chords.some(({ path, run }) => {
      const mayMove = relax > 0 || !amongPaths('crossings');
      const exempt = (other: Traced) => mayMove && crossNear(path, other, run);
      const others = amongPaths('sides') ? paths.filter((other) => bound(path, other) && !exempt(other)) : [];
      const unmet = objects.filter((object) => !meet([{ kind: LINE, points: run }], object));
      const loop = [...run, run[0]];
      const nails = [...others.flatMap(({ result }) => result), ...unmet.flat().flatMap(({ points }) => points)];
      const distinct = [...new Map(nails.map((nail) => [String(nail), nail])).values()];
      return !contracts(
        loop,
        distinct.filter((nail) => !segmentsOf(loop).some((segment) => lies(nail, segment))),
      );
    });

  /** Two segments that reach into the run's box, grown by `relax`, meet with no shared vertex. */
  const crossNear = (p: Traced, q: Traced, run: Position[]) => {
    const [[west, east], [south, north]] = [0, 1].map((axis) => {
      const values = run.map((point) => point[axis]);
      const margin = (relax * give) / scaleAt(run[0])[axis];
      return [Math.min(...values) - margin, Math.max(...values) + margin];
    });
    const box = polygon([
      [west, south],
      [east, south],
      [east, north],
      [west, north],
    ]);
    const near = (points: Segment) => meet([{ kind: LINE, points }], box);
    const [ofP, ofQ] = [p, q].map(({ points }) => segmentsOf(points).filter(near));
    return ofP.some((s) => ofQ.some((t) => common(s, t)?.loose));
  };

  const gap = (line: Position[], object: Feature) =>
    Math.min(
      ...segmentsOf(line).flatMap((s) =>
        object
          .flatMap(({ points }) => segmentsOf(points))
          .flatMap((t) => (common(s, t) ? 0 : [...s.map((end) => far(end, t)), ...t.map((end) => far(end, s))])),
      ),
    );

  if (always()) return ['always'];
  const rules = {
    tolerance: chords.some(({ run }) => run.some((point) => far(point, chordOf(run)) > sketch.tolerance + TINY)),
    shared: amongPaths('shared') && shared(),
    contacts: amongPaths('contacts') && contacts(),
    crossings:
      amongPaths('crossings') &&
      pairs.some(({ was, is }) =>
        strays(
          was.filter(({ loose }) => loose),
          is,
          () => relax,
        ),
      ),
    sides: withContext('sides') && sides(),
    relation:
      withContext('relation') &&
      before.some((feature, i) => objects.some((o) => meet(feature, o) !== meet(after[i], o))),
    'min-distance':
      withContext() &&
      sketch.context.some(({ features, minDistance = 0 }) =>
        features.some(
          (object) =>
            minDistance > 0 &&
            chords.some(({ run }) => gap(chordOf(run), object) * give + TINY < Math.min(minDistance, gap(run, object))),
        ),
      ),
    direction:
      direction &&
      withContext() &&
      paths.some(
        ({ kind, points, result }) =>
          kind === LINE &&
          objects.some((object) => cellsOf(points, object) !== cellsOf(result, object) && meetsHull(points, object)),
      ),
    pin: paths.some(
      ({ points, result, feature }) =>
        !isSpared(sketch, feature) &&
        sketch.pins?.some((pin) => points.some((p) => same(p, pin)) && !result.some((p) => same(p, pin))),
    ),
    spare: paths.some(({ feature, kept }) => isSpared(sketch, feature) && kept.includes(false)),
  };
  return Object.entries(rules).flatMap(([name, broken]) => (broken ? [name] : []));
}

const isSpared = (sketch: Sketch, feature: number) => feature === sketch.spare && feature < sketch.layers[0].length;

/** Each time that a path comes to a place. */
function visitsOf(path: Traced) {
  const places = withoutRepeats(path.points);
  const kept = places.map(() => false);
  let place = 0;
  path.points.forEach((point, i) => {
    if (!same(point, places[place])) place++;
    kept[place] ||= path.kept[i];
  });
  const wraps = isRing(path.kind) && places.length > 1;
  if (wraps) kept[0] ||= kept[places.length - 1];
  return places.slice(0, wraps ? -1 : undefined).map((at, i) => ({
    path,
    at,
    kept: kept[i],
    neighbours: [places[wraps && i === 0 ? places.length - 2 : i - 1], places[i + 1]].filter(Boolean),
  }));
}
