import type { Box } from '../geometry/cells.js';
import { groundScales, type Ellipsoid } from '../geometry/ellipsoid.js';
import type { Gauge, Measure } from '../measures/measure.js';
import type { RuleName } from '../model/scene.js';
import { boxOf, restOf, type Line, type Run } from './fixes.js';
import { isStay, openWindows, type WindowOptions } from './window.js';

/** Whether the chord from `first` to `last` may stand for the fixes between them. */
export type ChordTest = (first: number, last: number) => boolean;

/** Everything but the fixes that decides a simplified track. */
export interface Policy extends WindowOptions {
  measure: Measure;
  ellipsoid?: Ellipsoid;
  /** The rules against context. */
  context?: (xy: Float64Array, first: number, last: number) => boolean;
  /** Whether a fix is pinned or spared. */
  held?: (id: string, x: number, y: number) => boolean;
  /** The rules that hold inside each track. */
  inside: RuleName[];
  /** All of this as plain data, each entry under the name of its option, for the store to remember. */
  settings: Record<string, string | number>;
}

/** What one window became. A track is its legs end to end, and only the last is still open. */
export interface Leg {
  track: string;
  /** The window's ends, and any fixes between them that a rule keeps. */
  line: Line;
  /** How many fixes it stands for, with both ends. */
  fixes: number;
  /** Around those fixes. */
  box: Box;
  /** No fix later than this time had a say in this leg or an earlier one. Infinity while it is open. */
  horizon: number;
}

/** The open end of a track: the fixes of its last leg, and the horizon of the leg before. */
export interface Tail {
  run: Run;
  horizon: number;
}

/** Turns the windows of one run into legs. */
export class LegMaker {
  readonly gauge: Gauge;

  constructor(
    private readonly track: string,
    private readonly run: Run,
    private readonly policy: Policy,
  ) {
    const { xy, time } = run;
    const course = { xy, time, scale: policy.ellipsoid && groundScales(policy.ellipsoid, xy) };
    this.gauge = policy.measure.gauge(course);
  }

  /** The fixes of a window that the tolerance, pins and context keep. */
  keep(first: number, last: number): number[] {
    const { held, context } = this.policy;
    const { xy } = this.run;
    const kept = [first];
    if (held) for (let v = first + 1; v < last; v++) if (held(this.track, xy[2 * v], xy[2 * v + 1])) kept.push(v);
    kept.push(last);
    return kept.length === 2 && !context ? kept : this.split(kept);
  }

  /**
   * Splits the chords of one window at their worst fix until each passes every test. Where a chord is split does not
   * depend on why, so tests may be applied in any order with the same result.
   */
  split(chords: number[], alsoAllowed?: ChordTest): number[] {
    const { gauge, run, policy } = this;
    const tolerance = isStay(run.stay, chords[0]) ? Infinity : policy.tolerance;
    const allowed: ChordTest = (first, last) =>
      gauge.error(first, last, tolerance) <= tolerance &&
      (alsoAllowed?.(first, last) ?? true) &&
      (policy.context?.(run.xy, first, last) ?? true);
    const kept = [chords[0]];
    const ends = chords.slice(1).reverse();
    while (ends.length > 0) {
      const first = kept[kept.length - 1];
      const last = ends[ends.length - 1];
      if (last - first > 1 && !allowed(first, last)) ends.push(gauge.worst(first, last));
      else kept.push(...ends.splice(-1));
    }
    return kept;
  }

  leg(kept: number[], horizon: number): Leg {
    const { xy, time } = this.run;
    const line = { xy: new Float64Array(2 * kept.length), time: new Float64Array(kept.length) };
    kept.forEach((v, i) => {
      line.xy[2 * i] = xy[2 * v];
      line.xy[2 * i + 1] = xy[2 * v + 1];
      line.time[i] = time[v];
    });
    const [first, last] = [kept[0], kept[kept.length - 1]];
    return { track: this.track, line, fixes: last - first + 1, box: boxOf(xy, first, last), horizon };
  }
}

export interface Advance {
  closed: Leg[];
  tail: Tail;
  /** Makes the leg that the tail is for now. */
  open(): Leg;
}

/** Moves a tail on. Its run has been lengthened by new fixes, from `firstNew` on. */
export function advance(track: string, { run, horizon }: Tail, firstNew: number, policy: Policy): Advance {
  const maker = new LegMaker(track, run, policy);
  const closed: Leg[] = [];
  let anchor = 0;
  for (const { end, seen } of openWindows(maker.gauge, run.stay, firstNew, policy)) {
    horizon = Math.max(horizon, run.time[seen]);
    closed.push(maker.leg(maker.keep(anchor, end), horizon));
    anchor = end;
  }
  return {
    closed,
    tail: { run: anchor === 0 ? run : restOf(run, anchor), horizon },
    open: () => maker.leg(maker.keep(anchor, run.time.length - 1), Infinity),
  };
}
