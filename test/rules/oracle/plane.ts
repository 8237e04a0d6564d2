/** Geometry by brute force, for small whole numbers, whose products are exact. It shares no code with the product. */
import type { Position } from '../../support/shapes.js';

export type Segment = [Position, Position];
export const TINY = 1e-9;

export const same = (a: Position, b: Position) => a[0] === b[0] && a[1] === b[1];
export const cross = (a: Position, b: Position, c: Position) =>
  (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
export const along = ([a, b]: Segment, t: number) => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
export const withoutRepeats = (points: Position[]) =>
  points.filter((point, i) => i === 0 || !same(point, points[i - 1]));
export const isClosed = (points: Position[]) => points.length > 1 && same(points[0], points[points.length - 1]);
export const pairsOf = <T>(items: T[]) => items.flatMap((one, i) => items.slice(i + 1).map((other) => [one, other]));

/** A path without length has one segment without length. */
export function segmentsOf(points: Position[]): Segment[] {
  const moving = withoutRepeats(points);
  return moving.length === 1 ? [[moving[0], moving[0]]] : moving.slice(1).map((point, i) => [moving[i], point]);
}

export const twiceArea = (ring: Position[]) => segmentsOf(ring).reduce((sum, [a, b]) => sum + cross([0, 0], a, b), 0);

export function distance(point: Position, segment: Segment, scale = [1, 1]) {
  const [[ax, ay], [bx, by]] = segment.map((end) => end.map((n, axis) => (n - point[axis]) * scale[axis]));
  const t = Math.max(0, Math.min(1, -(ax * (bx - ax) + ay * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0));
  return Math.hypot(ax + t * (bx - ax), ay + t * (by - ay));
}

export const lies = (point: Position, segment: Segment) => distance(point, segment) < TINY;

export interface Common {
  stretch: Segment;
  /** They meet somewhere that is not an end of both. */
  loose: boolean;
  crossing: boolean;
}

export function common(s: Segment, t: Segment): Common | undefined {
  const [from, to] = [cross(...t, s[0]), cross(...t, s[1])];
  if (from * to < 0 && cross(...s, t[0]) * cross(...s, t[1]) < 0) {
    const point = along(s, from / (from - to));
    return { stretch: [point, point], loose: true, crossing: true };
  }
  if (from * to > 0) return undefined;
  const ends = [...s.filter((end) => lies(end, t)), ...t.filter((end) => lies(end, s))].sort(
    (a, b) => a[0] - b[0] || a[1] - b[1],
  );
  if (ends.length === 0) return undefined;
  const loose = ends.some((end) => ![s, t].every((segment) => segment.some((own) => same(own, end))));
  return { stretch: [ends[0], ends[ends.length - 1]], loose, crossing: false };
}

/** Everywhere that two paths meet; for one path, apart from the joints of its segments. */
export function meetings(p: Position[], q?: Position[]) {
  const [ofP, ofQ] = [segmentsOf(p), segmentsOf(q ?? p)];
  return ofP.flatMap((s, i) =>
    ofQ.flatMap((t, j) => {
      const found = q || i < j ? common(s, t) : undefined;
      const neighbours = !q && (j === i + 1 || (isClosed(p) && j - i === ofP.length - 1));
      return !found || (neighbours && same(...found.stretch)) ? [] : [{ ...found, i, j }];
    }),
  );
}

/** The ends of a stretch between grid points, and a point off the grid in each of its steps. */
export function samples(stretch: Segment): Position[] {
  const steps = Math.ceil(Math.max(...[0, 1].map((axis) => Math.abs(stretch[1][axis] - stretch[0][axis]))));
  return [...stretch, ...Array.from({ length: steps }, (_, i) => along(stretch, (i + 0.4871) / steps))];
}

/** Turned by an angle at which no two grid points lie level. */
const turned = ([x, y]: Position) => [x * Math.cos(1) - y * Math.sin(1), x * Math.sin(1) + y * Math.cos(1)];

/** Where, from 0 to 1, a segment crosses a ray from the point. */
function crossesRay(point: Position, segment: Segment): { at: number; sign: number } | undefined {
  const [[x, y], [ax, ay], [bx, by]] = [point, ...segment].map(turned);
  const at = (y - ay) / (by - ay);
  return ay < y !== by < y && ax + at * (bx - ax) > x ? { at, sign: Math.sign(by - ay) } : undefined;
}

export const inside = (point: Position, rings: Position[][]) =>
  rings.flatMap(segmentsOf).filter((segment) => crossesRay(point, segment)).length % 2 === 1;

/** Whether a loop can be pulled tight to a point among nails, none of which it touches. */
export function contracts(loop: Position[], nails: Position[]) {
  const word: number[] = [];
  for (const segment of segmentsOf(loop)) {
    const hits = nails.flatMap((nail, i) => {
      const hit = crossesRay(nail, segment);
      return hit ? [{ at: hit.at, letter: hit.sign * (i + 1) }] : [];
    });
    for (const { letter } of hits.sort((a, b) => a.at - b.at))
      if (word.at(-1) === -letter) word.pop();
      else word.push(letter);
  }
  return word.length === 0;
}
