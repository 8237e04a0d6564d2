/** The vertices that methods and measures work on: every arc of a run, one after another. */
export interface Course {
  xy: Float64Array;
  /** For longitude/latitude: metres in a unit of x and of y at each vertex, laid out like `xy`. */
  scale?: Float64Array;
  /** Seconds at each vertex, if the measure asked for them. */
  time?: Float64Array;
}

/** The error of chords over one course. A chord is named by its ends, first < last, which lie on one arc. */
export interface Gauge {
  /** The error of the chord against its run; 0 for neighbours. Once sure to be over `limit`, any value over it. */
  error(first: number, last: number, limit?: number): number;
  /** The vertex strictly between the ends at which a bad chord is best split. */
  worst(first: number, last: number): number;
  /** The same gauge for the chords inside one stretch, dearer to make but quicker than a scan of each run. */
  indexed?(first: number, last: number): Gauge;
}

export interface Measure {
  name: string;
  /** The tolerance is in square units. */
  squareUnits?: boolean;
  /** Reads `course.time`. Vertices repeated in place then stay apart, and paths share no arcs. */
  timed?: boolean;
  gauge(course: Course): Gauge;
}
