import type { Gauge } from '../measures/measure.js';
import type { Stretch } from './stretches.js';

/** The number of vertices on real lines falls with about this power of the tolerance. */
const USUAL_SLOPE = 0.6;
/** Steps in one direction before the extreme, 0 or Infinity, is tried. */
const MOST_STEPS_ONE_WAY = 5;
const JUST_UNDER = 1 - 1e-10;
const SAMPLES = 64;

interface Trial {
  tolerance: number;
  count: number;
}

/**
 * Looks for the least tolerance that keeps at most `budget` chosen vertices, by the secant method on logarithms. Ask
 * `next`, solve, `record`. With no `slack` it ends only when just under the best error is known not to fit, which is
 * exact for a method whose count never rises with the tolerance. Otherwise a count or an error that close will do.
 */
export class ToleranceSearch {
  /** The largest tolerance that kept too many, and the least error that fitted. */
  private tight?: Trial;
  private loose?: Trial;
  private latest?: Trial;
  private slope = USUAL_SLOPE;
  private steps = 0;

  constructor(
    private readonly budget: number,
    private readonly guess: number,
    private readonly slack: number,
  ) {}

  /** Notes a solution and its largest error. True if it is the best so far. */
  record(tolerance: number, count: number, error: number): boolean {
    const { latest } = this;
    const fits = count <= this.budget;
    const trial = (this.latest = { tolerance: fits ? error : tolerance, count });
    const slope = latest
      ? Math.log((latest.count + 1) / (count + 1)) / Math.log(trial.tolerance / latest.tolerance)
      : NaN;
    if (Number.isFinite(slope)) this.slope = Math.max(slope, 0.05);
    this.steps++;
    if (fits) this.loose = trial;
    else this.tight = trial;
    return fits;
  }

  /** The tolerance to try, or undefined when the search is over. If nothing fitted, Infinity has been tried. */
  next(): number | undefined {
    const { tight, loose, budget, slack, steps } = this;
    if (!loose) {
      if (!tight) return budget > 0 ? this.guess : Infinity;
      if (tight.tolerance === Infinity) return undefined;
      if (steps > MOST_STEPS_ONE_WAY || tight.tolerance === 0) return Infinity;
      return tight.tolerance * Math.max(1 + steps / 200, this.factorFrom(tight));
    }
    const highest = loose.tolerance * JUST_UNDER;
    if (highest === 0 || (slack > 0 && loose.count >= budget * (1 - slack))) return undefined;
    if (!tight) return steps > MOST_STEPS_ONE_WAY ? 0 : highest * Math.min(1, this.factorFrom(loose));
    if (tight.tolerance >= highest * (1 - slack)) return undefined;
    // A custom measure may call a chord infinitely bad.
    if (highest === Infinity) return steps > 4 * MOST_STEPS_ONE_WAY ? undefined : 16 * tight.tolerance || 1;
    if (slack === 0 && steps % 2 === 0 && (tight.count - loose.count <= 4 || steps > 16)) return highest;
    if (tight.tolerance === 0) return highest / 16;
    const share = Math.log((tight.count + 1) / (this.aim + 1)) / Math.log((tight.count + 1) / (loose.count + 1));
    // The margin grows with each step, until this is plain bisection.
    const margin = Math.min(0.5, steps / 40);
    return tight.tolerance * (highest / tight.tolerance) ** Math.max(margin, Math.min(1 - margin, share));
  }

  private get aim(): number {
    return this.slack > 0 ? this.budget * (1 - this.slack / 2) : this.budget + 0.5;
  }

  private factorFrom({ count }: Trial): number {
    return Math.max(1 / 16, Math.min(16, ((count + 1) / (this.aim + 1)) ** (1 / this.slope)));
  }
}

/** A first tolerance for keeping `share` of the vertices: a large error among sample chords of the length that gives. */
export function guessTolerance(gauge: Gauge, stretches: readonly Stretch[], share: number): number {
  const span = Math.max(2, Math.round(1 / share));
  const total = stretches.reduce((sum, { first, last }) => sum + last - first, 0);
  const step = Math.max(span, total / SAMPLES);
  const errors: number[] = [];
  let offset = 0;
  for (const { first, last } of stretches) {
    for (; offset < last - first; offset += step) {
      const start = Math.max(first, Math.min(first + Math.floor(offset), last - span));
      errors.push(gauge.error(start, Math.min(last, start + span)));
    }
    offset -= last - first;
  }
  const usable = Float64Array.from(errors.filter((error) => error > 0)).sort();
  return usable.length > 0 ? usable[Math.floor(0.6 * usable.length)] : 0;
}
