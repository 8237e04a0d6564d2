/**
 * The loops over vertices that many steps have in common. Each is tiny and does nothing after its loop, so V8 optimises
 * it once, early and for good, and the steps that call it need not wait for the compiler themselves.
 */

/** The first index from `from` up to `end` at which `marks` is not 0, or else `end`. */
export function nextMark(marks: Uint8Array, from: number, end: number): number {
  while (from < end && marks[from] === 0) from++;
  return from;
}

/** The first vertex from `from` up to `end` that is in the same place as the one before it, or else `end`. */
export function nextRepeat(xy: Float64Array, from: number, end: number): number {
  let i = 2 * from;
  while (i < 2 * end && (+(xy[i] === xy[i - 2]) & +(xy[i + 1] === xy[i - 1])) === 0) i += 2;
  return i >> 1;
}

/** The first vertex from `from` up to `end` whose x (axis 0) or y (1) is not strictly between the bounds, or else `end`. */
export function nextOutside(
  xy: Float64Array,
  from: number,
  end: number,
  axis: number,
  low: number,
  high: number,
): number {
  while (from < end && xy[2 * from + axis] > low && xy[2 * from + axis] < high) from++;
  return from;
}

/** Twice the area of the ring of the vertices from `first` to `last` and back: positive if it runs anticlockwise. */
export function twiceArea(xy: Float64Array, first: number, last: number): number {
  const x = xy[2 * first];
  const y = xy[2 * first + 1];
  let area = 0;
  for (let i = 2 * first + 2; i < 2 * last; i += 2)
    area += (xy[i] - x) * (xy[i + 3] - y) - (xy[i + 1] - y) * (xy[i + 2] - x);
  return area;
}

export function countMarks(marks: Uint8Array): number {
  let count = 0;
  for (let at = 0; (at = nextMark(marks, at, marks.length)) < marks.length; at++) count++;
  return count;
}
