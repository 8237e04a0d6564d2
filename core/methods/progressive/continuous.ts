/**
 * The nested simplifications for every tolerance at once whose size has the least integral. They change only at the
 * errors of chords, so those are the levels, each weighted by the gap to the next.
 */
import { measureNamed } from '../../measures/index.js';
import type { Course, Measure } from '../../measures/measure.js';
import { InputError } from '../../model/errors.js';
import { Pace } from '../../model/pace.js';
import { cheapestDepths } from './cheapest.js';
import { chordErrors, type Survey } from './chord-errors.js';
import type { Ladder, Proposal } from './ladder.js';
import { ShortcutTable } from './shortcut-table.js';
import { lengthOf, longestOf } from './stretches.js';

/** Time grows with the fourth power of the length, and every chord's error needs a level number below 65,535. */
const LONGEST = 300;

export interface ContinuousLevels {
  /** The number of vertices, integrated over the tolerance from 0 to the error of the chord between the line's ends. */
  cost: number;
  /** Finest first. Each serves from its tolerance up to that of the next. Vertices count from 0. */
  levels: { tolerance: number; vertices: number[] }[];
}

/** Every level of one line. No rule applies. */
export function continuousLevels(
  line: Float64Array | Course,
  options: { measure?: string | Measure } = {},
  pace = new Pace(),
): ContinuousLevels {
  const course = line instanceof Float64Array ? { xy: line } : line;
  const count = course.xy.length / 2;
  if (!Number.isInteger(count) || count < 2 || !course.xy.every(Number.isFinite))
    throw new InputError('A line is the finite x and y of each of two or more vertices.');
  checkLength(count);
  const measure = measureNamed(options.measure);
  pace.begin('Finding the fewest vertices', count - 1);
  const goesAt = vanishingPoints({ course, measure, gauge: measure.gauge(course), pace }, 0, count - 1);
  const isEnd = (vertex: number): boolean => vertex === 0 || vertex === count - 1;
  return {
    cost: goesAt.reduce((cost, tolerance) => cost + tolerance),
    levels: [...new Set([0, ...goesAt])]
      .sort((a, b) => a - b)
      .map((tolerance) => ({
        tolerance,
        vertices: goesAt.flatMap((gone, vertex) => (gone > tolerance || isEnd(vertex) ? [vertex] : [])),
      })),
  };
}

/** The `continuous` strategy: that optimum on each stretch, cut at the tolerances asked for. */
export async function continuous({ survey, stretches, tolerances }: Ladder): Promise<Proposal> {
  checkLength(longestOf(stretches));
  const depth = new Uint16Array(survey.course.xy.length / 2);
  survey.pace.begin('Finding the fewest vertices', lengthOf(stretches));
  for (const [stretch, last] of stretches.last.entries()) {
    const first = stretches.first[stretch];
    const goesAt = vanishingPoints(survey, first, last);
    for (let vertex = first + 1; vertex < last; vertex++)
      depth[vertex] = tolerances.filter((tolerance) => tolerance < goesAt[vertex - first]).length;
    if (survey.pace.advance(last - first)) await survey.pace.pause();
  }
  return { depth };
}

function checkLength(count: number): void {
  if (count > LONGEST)
    throw new InputError(
      `The continuous optimum takes lines of up to ${LONGEST} vertices between junctions, and the input has one of ` +
        `${count}. Use the optimal strategy with a list of tolerances, or rank.`,
    );
}

/** The tolerance from which each vertex of a stretch is gone. For its ends, the error of the chord between them. */
function vanishingPoints(survey: Survey, first: number, last: number): number[] {
  const count = last - first + 1;
  const errorsFrom = chordErrors(survey);
  const rows = Array.from({ length: count - 1 }, (_, i) => {
    const errors = new Float64Array(count - i);
    errorsFrom(first + i, last, errors);
    return errors;
  });
  const whole = rows[0][count - 1];
  const errors = new Set(rows.flatMap((row) => [...row]));
  const tolerances = [...errors].filter((error) => error <= whole).sort((a, b) => a - b);
  const weights = tolerances.map((tolerance, level) => (tolerances[level + 1] ?? whole) - tolerance);
  const table = new ShortcutTable(new Int32Array(count).fill(count - 1));
  rows.forEach((row, i) => table.setRow(i, row, tolerances));
  const depth = cheapestDepths(table, weights, (share) => survey.pace.pulse(share * (count - 1)));
  return Array.from(depth, (levels) => tolerances[levels] ?? whole);
}
