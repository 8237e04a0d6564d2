import type { Measure } from '../measures/measure.js';
import type { RuleOptions } from '../model/scene.js';

/** At most so many coordinates as written, or at most this share (0 to 1) of the input's. */
export type Budget = { count: number } | { share: number };

export type Goal = { tolerance: number } | { keep: Budget } | { keepEach: Budget };

export interface SimplifyOptions extends RuleOptions {
  goal: Goal;
  /** A name in methods/index.ts. Default: dp. */
  method?: string;
  /** A name in measures/index.ts, or a measure of the caller's. Default: hausdorff. */
  measure?: string | Measure;
  /** In square units, or square metres for longitude/latitude. */
  minArea?: number;
  /** With a budget and the area measure: minimise the sum of the chords' areas, or their balance. */
  areaTotal?: 'sum' | 'balance';
  gamma?: number;
  /** The most threads to use. It never changes the result. Default: one for each core. */
  threads?: number;
}
