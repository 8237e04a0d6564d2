import type { IntList } from '../geometry/int-list.js';
import type { Reason } from '../model/result.js';
import type { FeatureRef } from '../model/scene.js';

/** A chord and the run that it stands for. One object is aimed at chord after chord: do not hold on to it. */
export interface Run {
  xy: Float64Array;
  first: number;
  last: number;
  /** The box of the run. */
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
  /** No point of the run is farther than this from the chord, in units of the coordinates. */
  reach: number;
  boundsPolygon: boolean;
}

/** A run among the other chords of a draft. */
export interface Probe extends Run {
  chord: number;
  arc: number;
  /** The other chords in scope that may come within reach, or whose runs cross this one's under relax. */
  near: IntList;
  /** The chord is only being tried, so it does not matter which chord an objection wants split. */
  trial: boolean;
}

export interface Objection {
  reason: Reason;
  /** The chord to split, if not the one tested. It stands for more than one segment. */
  split?: number;
  /** The feature in the way. */
  cause?: FeatureRef;
  /** The first and last vertex of the chord in the way. Absent where context or the path's own shape objects. */
  blocker?: [first: number, last: number];
}

/** A rule has no objection while every chord is an original segment, which is why refinement ends. */
export interface Rule<Subject extends Run = Probe> {
  /** Reads `probe.near`. */
  readonly looksAround?: boolean;
  test(subject: Subject): Objection | undefined;
  /** For a rule about whole paths: told of each chord that comes (1) or goes (-1). */
  count?(arc: number, first: number, last: number, change: 1 | -1): void;
}
