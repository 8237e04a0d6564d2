import type { Box } from '../../geometry/cells.js';
import {
  APART,
  coincide,
  contact,
  CROSSING,
  JOINED,
  meetingPoint,
  onSegment,
  side,
  TOUCHING,
} from '../../geometry/predicates.js';
import { boxOf, pointAt, type Point } from './boxes.js';
import type { Sheet } from './sheet.js';

/** What two segments have in common: a point, or the stretch between two. */
export interface Meeting {
  /** As `contact` gives it. */
  kind: number;
  from: Point;
  to: Point;
  /** The segments' ends: a, b, c, d. */
  ends: [number, number, number, number];
}

/** Whether a contact is one without a shared vertex. */
export const isLoose = (kind: number): boolean => kind === CROSSING || kind === TOUCHING;

export const hasLength = ({ from, to }: Meeting): boolean => from[0] !== to[0] || from[1] !== to[1];

export const middleOf = ({ from, to }: Meeting): Point => [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];

/** Where segments ab and cd meet, which they must. The same to the bit, whichever way round they are given. */
export function meetingOf(xy: Float64Array, a: number, b: number, c: number, d: number): Meeting {
  const kind = contact(xy, a, b, xy, c, d);
  const ends: Meeting['ends'] = [a, b, c, d];
  const order = (u: number, v: number): number => xy[2 * u] - xy[2 * v] || xy[2 * u + 1] - xy[2 * v + 1];
  if (order(a, b) > 0) [a, b] = [b, a];
  if (order(c, d) > 0) [c, d] = [d, c];
  if (order(a, c) > 0) [a, b, c, d] = [c, d, a, b];
  if (kind === CROSSING) {
    const point = meetingPoint(xy, a, b, xy, c, d);
    return { kind, from: point, to: point, ends };
  }
  const on = (v: number, s: number, t: number): boolean =>
    onSegment(xy[2 * v], xy[2 * v + 1], xy[2 * s], xy[2 * s + 1], xy[2 * t], xy[2 * t + 1]);
  const common = [...[a, b].filter((v) => on(v, c, d)), ...[c, d].filter((v) => on(v, a, b))].sort(order);
  return { kind, from: pointAt(xy, common[0]), to: pointAt(xy, common[common.length - 1]), ends };
}

/** Whether two segments of one path follow each other, with nothing but repeated vertices between them. */
function consecutive(sheet: Sheet, path: number, a: number, c: number): boolean {
  const { xy } = sheet;
  const still = (from: number, to: number): boolean => {
    while (from < to && coincide(xy, from, xy, from + 1)) from++;
    return from >= to;
  };
  const [early, late] = a < c ? [a, c] : [c, a];
  if (still(early + 1, late)) return true;
  return sheet.isClosed(path) && still(sheet.first(path), early) && still(late + 1, sheet.last(path));
}

/** As `contact`, but the joint of two segments that follow each other in a path is no contact. */
export function contactOf(sheet: Sheet, a: number, b: number, p: number, c: number, d: number, q: number): number {
  const kind = a === c ? APART : contact(sheet.xy, a, b, sheet.xy, c, d);
  return kind === JOINED && p === q && consecutive(sheet, p, a, c) ? APART : kind;
}

/** Where two paths, which may be the same, meet in segments that both reach into a box. */
export function meetingsIn(sheet: Sheet, p: number, q: number, box: Box): Meeting[] {
  const { xy } = sheet;
  const ofP = new Map<number, number>();
  const ofQ = new Map<number, number>();
  sheet.segments.some(box, (a, b, path) => {
    if ((path !== p && path !== q) || passesBy(xy, a, b, box)) return;
    if (path === p) ofP.set(a, b);
    if (path === q) ofQ.set(a, b);
  });
  const meetings: Meeting[] = [];
  for (const [a, b] of ofP) {
    const note = (c: number, d: number): void => {
      if ((p !== q || a < c) && contactOf(sheet, a, b, p, c, d, q) !== APART) meetings.push(meetingOf(xy, a, b, c, d));
    };
    if (ofQ.size <= FEW_SEGMENTS) for (const [c, d] of ofQ) note(c, d);
    else sheet.segments.some(boxOf(xy, a, b), (c, d) => ofQ.has(c) && note(c, d));
  }
  return meetings;
}

/** Whether a box lies wholly on one side of the line through a and b. */
function passesBy(xy: Float64Array, a: number, b: number, box: Box): boolean {
  const sideOf = (x: number, y: number): number =>
    side(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], box[x], box[y]);
  const rising = xy[2 * b] > xy[2 * a] === xy[2 * b + 1] > xy[2 * a + 1];
  return (rising ? sideOf(0, 3) * sideOf(2, 1) : sideOf(0, 1) * sideOf(2, 3)) > 0;
}

/** So many are quicker to try than to search. */
const FEW_SEGMENTS = 32;

/** Whether the segment ab of `xy` meets the outline of a feature. */
export function segmentMeets(xy: Float64Array, a: number, b: number, sheet: Sheet, feature: number): boolean {
  return sheet.segmentsOf(feature).some(boxOf(xy, a, b), (c, d) => contact(xy, a, b, sheet.xy, c, d) !== APART);
}
