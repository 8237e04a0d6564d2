import { APART, CROSSING, side } from '../../geometry/predicates.js';
import { SHELL } from '../../geometry/shapes.js';
import { signedArea } from './area.js';
import { pointAt, type Point } from './boxes.js';
import { contactOf, hasLength, meetingOf } from './meetings.js';
import { remembered, type Sheet } from './sheet.js';

export interface Invalidity {
  reason: string;
  at: Point;
}

/** The rings that pass through one point, each with a segment that has the point. */
interface Touch {
  at: Point;
  segmentOf: Map<number, number>;
}

/** Why the rings of a feature are no valid (multi)polygon of the Simple Features standard, if they are not. */
export function invalidity(sheet: Sheet, feature: number): Invalidity | undefined {
  const rings = sheet.pathsOf(feature).filter((path) => sheet.isRing(path));
  if (rings.length === 0) return undefined;
  const touches = new Map<string, Touch>();
  const shellOf = new Map<number, number>();
  let shell = -1;
  for (const ring of rings) shellOf.set(ring, (shell = sheet.shapes.pathKind[ring] === SHELL ? ring : shell));
  return (
    badContact(sheet, feature, touches) ??
    flatRing(sheet, rings) ??
    crossingAtVertex(sheet, touches) ??
    badNesting(sheet, feature, shellOf) ??
    cutInterior(touches, shellOf)
  );
}

/** Also collects the points at which different rings touch, which is allowed. */
function badContact(sheet: Sheet, feature: number, touches: Map<string, Touch>): Invalidity | undefined {
  let found: Invalidity | undefined;
  const search = sheet.segmentsOf(feature).pairs((a, b, p, c, d, q) => {
    if (found || !sheet.isRing(p) || !sheet.isRing(q) || contactOf(sheet, a, b, p, c, d, q) === APART) return;
    const meeting = meetingOf(sheet.xy, a, b, c, d);
    const at = meeting.from;
    const verb = meeting.kind === CROSSING ? 'crosses' : hasLength(meeting) ? 'runs along' : 'touches';
    if (p === q || verb !== 'touches') found = { reason: `a ring ${verb} ${p === q ? 'itself' : 'another'}`, at };
    else
      remembered(touches, String(at), () => ({ at, segmentOf: new Map() }))
        .segmentOf.set(p, a)
        .set(q, c);
  });
  while (!found && !search.next().done);
  return found;
}

function flatRing(sheet: Sheet, rings: number[]): Invalidity | undefined {
  const flat = rings.find((ring) => signedArea(sheet.shapes, ring) === 0);
  return flat === undefined ? undefined : { reason: 'a ring has no area', at: pointAt(sheet.xy, sheet.first(flat)) };
}

/** The nearest vertex of a ring that is not at `at`, going forwards (step 1) or backwards (-1) from `vertex` itself. */
function vertexAway(sheet: Sheet, ring: number, vertex: number, step: number, at: Point): Point {
  const [first, last] = [sheet.first(ring), sheet.last(ring)];
  while (sheet.xy[2 * vertex] === at[0] && sheet.xy[2 * vertex + 1] === at[1]) {
    vertex += step;
    if (vertex < first) vertex = last;
    if (vertex > last) vertex = first;
  }
  return pointAt(sheet.xy, vertex);
}

function crossingAtVertex(sheet: Sheet, touches: Map<string, Touch>): Invalidity | undefined {
  for (const { at, segmentOf } of touches.values()) {
    const half = ([x, y]: Point): number => Number(y < at[1] || (y === at[1] && x < at[0]));
    const spokes = [...segmentOf]
      .flatMap(([ring, a]) => [
        { ring, end: vertexAway(sheet, ring, a, -1, at) },
        { ring, end: vertexAway(sheet, ring, a + 1, 1, at) },
      ])
      .sort((u, v) => half(u.end) - half(v.end) || side(...at, ...v.end, ...u.end));
    // Rings that only touch come round the point like matching brackets.
    const open: number[] = [];
    for (const { ring } of spokes)
      if (open.at(-1) === ring) open.pop();
      else open.push(ring);
    if (open.length > 0) return { reason: 'a ring crosses another', at };
  }
  return undefined;
}

function badNesting(sheet: Sheet, feature: number, shellOf: Map<number, number>): Invalidity | undefined {
  const around = new Map<number, Set<number>>();
  for (const ring of shellOf.keys()) {
    const start = pointAt(sheet.xy, sheet.first(ring));
    const others = sheet.ringsAround(feature, start, vertexAway(sheet, ring, sheet.first(ring), 1, start));
    others.delete(ring);
    around.set(ring, others);
  }
  for (const [ring, others] of around) {
    const shell = shellOf.get(ring) ?? -1;
    const at = pointAt(sheet.xy, sheet.first(ring));
    if (shell === ring) {
      if (others.size % 2 === 1) return { reason: 'a part lies inside another', at };
    } else if (!others.has(shell)) return { reason: 'a hole lies outside its shell', at };
    else if (around.get(shell)?.size !== others.size - 1) return { reason: 'a hole lies inside another', at };
  }
  return undefined;
}

/** The rings of one part cut its interior in two if their touches close a cycle. */
function cutInterior(touches: Map<string, Touch>, shellOf: Map<number, number>): Invalidity | undefined {
  const parent = new Map<number, number>();
  const groupOf = (ring: number): number => {
    let root = ring;
    for (let up = parent.get(root); up !== undefined; up = parent.get(root)) root = up;
    if (root !== ring) parent.set(ring, root);
    return root;
  };
  for (const { at, segmentOf } of touches.values()) {
    const firstOfPart = new Map<number | undefined, number>();
    for (const ring of segmentOf.keys()) {
      const first = remembered(firstOfPart, shellOf.get(ring), () => ring);
      if (first === ring) continue;
      if (groupOf(first) === groupOf(ring)) return { reason: 'holes cut the interior in two', at };
      parent.set(groupOf(ring), groupOf(first));
    }
  }
  return undefined;
}
