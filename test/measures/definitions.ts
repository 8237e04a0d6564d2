/** Each measure as its definition states it, with no thought for speed, and random courses to try them on. */
import { groundScales, WGS84 } from '../../core/geometry/ellipsoid.js';
import type { Course, Measure } from '../../core/measures/measure.js';
import { Pace } from '../../core/model/pace.js';
import { range, walk } from '../support/walks.js';

/** A walk with times. Every third seed lies far north in longitude/latitude, where the scale changes at each step. */
export function courseOf(seed: number, count: number, xy = walk(seed, count)): Course {
  const time = Float64Array.from(range(0, count), (i) => i - (i % 5 === 3 ? 1 : 0) + (i % 7 === 0 ? 0 : (i % 2) / 2));
  time.sort();
  if (Math.floor(seed / 6) % 3 !== 2) return { xy, time };
  const degrees = xy.map((value, i) => (i % 2 ? 60 + value / count : value / count));
  // Scaled so that a step is about as long as in the plane.
  return { xy: degrees, time, scale: groundScales(WGS84, degrees).map((metres) => (metres * count) / 1e5) };
}

export function briefOf(course: Course, measure: Measure, tolerance: number) {
  return { course, measure, tolerance, gauge: measure.gauge(course), pace: new Pace() };
}

/** From a vertex to the point at a share of the chord. */
function distance({ xy, scale }: Course, vertex: number, first: number, last: number, share: number) {
  const along = (axis: number) =>
    (xy[2 * vertex + axis] - xy[2 * first + axis] - share * (xy[2 * last + axis] - xy[2 * first + axis])) *
    (scale?.[2 * vertex + axis] ?? 1);
  return Math.hypot(along(0), along(1));
}

/** The least value of a convex function between 0 and 1, and where it is. */
function minimise(value: (share: number) => number) {
  let [low, high] = [0, 1];
  for (let i = 0; i < 70; i++) {
    const third = (high - low) / 3;
    if (value(low + third) < value(high - third)) high -= third;
    else low += third;
  }
  return { least: value(low), at: low };
}

/** Every vertex needs a point of the chord, and so does every pair whose nearest points are in the wrong order. */
export function frechetOf(course: Course, first: number, last: number) {
  const from = (vertex: number) => (share: number) => distance(course, vertex, first, last, share);
  const nearest = range(first, last).map((vertex) => minimise(from(vertex)));
  let leash = Math.max(...nearest.map(({ least }) => least));
  for (const i of range(first + 1, last))
    for (const j of range(i + 1, last))
      if (nearest[i - first].at > nearest[j - first].at)
        leash = Math.max(leash, minimise((share) => Math.max(from(i)(share), from(j)(share))).least);
  return leash;
}

export function discreteFrechetOf(course: Course, first: number, last: number) {
  const leashes = range(first, last).map((split) =>
    Math.max(...range(first, last).map((vertex) => distance(course, vertex, first, last, vertex <= split ? 0 : 1))),
  );
  return Math.min(...leashes);
}

export function signedAreaOf({ xy, scale }: Course, first: number, last: number) {
  let twice = 0;
  let unitArea = 0;
  for (let v = first; v <= last; v++) {
    const next = v < last ? v + 1 : first;
    twice += xy[2 * v] * xy[2 * next + 1] - xy[2 * next] * xy[2 * v + 1];
    unitArea += (scale ? scale[2 * v] * scale[2 * v + 1] : 1) / (last - first + 1);
  }
  return (twice / 2) * unitArea;
}
