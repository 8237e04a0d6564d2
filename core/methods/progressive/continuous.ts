import { measureNamed } from '../../measures/index.js';
import type { Course, Measure } from '../../measures/measure.js';
import { InputError } from '../../model/errors.js';
import { Pace } from '../../model/pace.js';
import { cheapestDepths } from './cheapest.js';
import { chordErrors } from './chord-errors.js';
import { ShortcutTable } from './shortcut-table.js';

/** Time grows with the fourth power of the length, and every chord's error needs a level number below 65,535. */
export const LONGEST_CONTINUOUS = 300;

export interface ContinuousLevels {
  /** The number of vertices, integrated over the tolerance from 0 to the error of the chord between the line's ends. */
  cost: number;
  /** Finest first. Each serves from its tolerance up to that of the next. Vertices count from 0. */
  levels: { tolerance: number; vertices: number[] }[];
}

/**
 * The nested simplifications of one line for every tolerance at once that have the least integral of their size. They
 * change only at the errors of chords, so those are the levels, each weighted by the gap to the next. No rule applies.
 */
export function continuousLevels(
  line: Float64Array | Course,
  options: { measure?: string | Measure } = {},
  pace = new Pace(),
): ContinuousLevels {
  const course = line instanceof Float64Array ? { xy: line } : line;
  const count = course.xy.length / 2;
  if (!Number.isInteger(count) || count < 2 || !course.xy.every(Number.isFinite))
    throw new InputError('A line is the finite x and y of each of two or more vertices.');
  if (count > LONGEST_CONTINUOUS)
    throw new InputError(
      `The continuous optimum takes lines of up to ${LONGEST_CONTINUOUS} vertices, and this has ${count}. ` +
        `Use the optimal strategy with a list of tolerances, or rank the line.`,
    );
  const measure = measureNamed(options.measure);
  const errorsFrom = chordErrors({ course, measure, gauge: measure.gauge(course), pace });
  const rows = Array.from({ length: count - 1 }, (_, i) => {
    const errors = new Float64Array(count - i);
    errorsFrom(i, count - 1, errors);
    return errors;
  });
  const whole = rows[0][count - 1];
  const errors = new Set(rows.flatMap((row) => [...row]));
  const tolerances = [...errors].filter((error) => error <= whole).sort((a, b) => a - b);
  const weights = tolerances.map((tolerance, level) => (tolerances[level + 1] ?? whole) - tolerance);

  const table = new ShortcutTable(new Int32Array(count).fill(count - 1));
  rows.forEach((row, i) => table.setRow(i, row, tolerances));
  pace.begin('Finding the fewest vertices', 1);
  const depth = [...cheapestDepths(table, weights, (share) => pace.pulse(share))];
  const changes = [...new Set([0, ...depth])].filter((level) => level < tolerances.length).sort((a, b) => a - b);
  return {
    cost: depth.reduce((cost, levels) => cost + (tolerances[levels] ?? whole), 0),
    levels: changes.map((level) => ({
      tolerance: tolerances[level],
      vertices: depth.flatMap((levels, vertex) => (levels > level ? [vertex] : [])),
    })),
  };
}
