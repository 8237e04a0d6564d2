import type { Network } from '../constraints/network.js';
import { samePlace } from '../geometry/boxes.js';
import type { Measure } from '../measures/measure.js';
import type { Brief, Method } from '../methods/method.js';
import type { Pace } from '../model/pace.js';

/** What every goal works with. */
export interface Task {
  network: Network;
  method: Method;
  measure: Measure;
  threads?: number;
  pace: Pace;
}

/** From one fixed vertex to the next, with at least one vertex between. */
export interface Stretch {
  arc: number;
  first: number;
  last: number;
}

export function stretchesOf({ arcs, fixed }: Network): Stretch[] {
  const stretches: Stretch[] = [];
  arcs.forEachStretch(fixed, (first, last, arc) => last - first > 1 && stretches.push({ arc, first, last }));
  return stretches;
}

/** The fewest vertices that a stretch can keep between its ends: two if it is a loop, which must keep an area. */
export function fewestIn({ course }: Network, { first, last }: Stretch): number {
  return samePlace(course.xy, first, last) ? Math.min(2, last - first - 1) : 0;
}

/** The kept vertices from `first` to `last`, both included. */
export function keptFrom(keep: Uint8Array, first: number, last: number): number[] {
  const kept: number[] = [];
  for (let vertex = first; vertex <= last; vertex++) if (keep[vertex] !== 0) kept.push(vertex);
  return kept;
}

export function briefOf({ network: { course }, measure, pace }: Task, tolerance: number): Brief {
  return { course, measure, gauge: measure.gauge(course), tolerance, pace };
}

/** A brief whose course is only the vertices from `first` to `last`, numbered from 0, so that its tables stay small. */
export function briefOfPart({ network, measure, pace }: Task, first: number, last: number, tolerance: number): Brief {
  const { xy, scale, time } = network.course;
  const course = {
    xy: xy.subarray(2 * first, 2 * last + 2),
    scale: scale?.subarray(2 * first, 2 * last + 2),
    time: time?.subarray(first, last + 1),
  };
  return { course, measure, gauge: measure.gauge(course), tolerance, pace };
}
