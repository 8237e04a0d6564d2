import type { Course } from '../../measures/measure.js';

/** What `blocker` returns when nothing is in the way. */
export const CLEAR = -1;

/** A block is a run of vertices whose size is a power of two, at least this, and whose start is a multiple of its size. */
export const SMALLEST_BLOCK = 16;

/** Numbers the blocks of a course without gaps, by their midpoints. */
export const blockNumber = (start: number, size: number): number => (2 * start + size) / SMALLEST_BLOCK;
export const blockCount = (course: Course): number => Math.ceil(course.xy.length / SMALLEST_BLOCK);

/**
 * Which chords from one vertex may still be within the tolerance, given some of the vertices that they would drop.
 * It looks forwards or backwards, takes dropped vertices in any order, and answers in constant time.
 */
export abstract class Sight {
  protected readonly xy: Float64Array;
  protected readonly scale: Float64Array | undefined;
  protected origin = 0;

  /** `lean` is 1 for a sight that rounding must never make too strict, and -1 for one that is never too lenient. */
  constructor(
    course: Course,
    protected readonly tolerance: number,
    private readonly lean: number,
  ) {
    this.xy = course.xy;
    this.scale = course.scale;
  }

  /** Starts afresh. */
  abstract from(origin: number): void;

  /** Counts a vertex as dropped. False if no chord can drop all those counted, which ends the use of this origin. */
  abstract drop(vertex: number): boolean;

  /** A dropped vertex that rules out the chord to `target`, or CLEAR. */
  abstract blocker(target: number): number;

  /** Whether a chord that nothing blocks is within the tolerance, when its whole run has been dropped. */
  vouches?(target: number): boolean;

  /** True only if every chord that ends in the block is ruled out. */
  hides?(start: number, size: number): boolean;

  /** Drops a whole block before `target`, if that is sure not to narrow the sight. */
  dropsBlock?(start: number, size: number, target: number): boolean;

  /** The tolerance for a vertex at this offset from the origin, with room for rounding. */
  protected radius(dx: number, dy: number): number {
    return this.tolerance + this.lean * (1e-11 * this.tolerance + 1e-13 * (Math.abs(dx) + Math.abs(dy)));
  }
}
