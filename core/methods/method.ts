import type { Course, Gauge, Measure } from '../measures/measure.js';
import type { Pace } from '../model/pace.js';

/** What a method is asked to do. */
export interface Brief {
  course: Course;
  measure: Measure;
  gauge: Gauge;
  tolerance: number;
  /** For `pulse` inside a long stretch. The caller counts finished stretches, in vertices. */
  pace: Pace;
}

/** Chooses vertices strictly between `first` and `last`, ascending, so that no chord exceeds the tolerance. */
export interface Proposer {
  propose(first: number, last: number): number[];
  /** The same, for a chord that a rule forbids: it chooses at least one. There is one to choose. */
  divide(first: number, last: number): number[];
}

export interface Method {
  name: string;
  proposer(brief: Brief): Proposer;
}
