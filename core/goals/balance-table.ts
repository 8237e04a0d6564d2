import type { AreaGauge } from '../measures/area.js';
import type { Pace } from '../model/pace.js';

const MOST_CELLS = 5e7;

/** The rounded signed sums that paths of some number of chords have at one vertex. */
interface Sums {
  least: number;
  /** For each sum from `least` up: 1 + the vertex before on such a path, or 0 if there is none. */
  from: Int32Array;
}

/**
 * Algorithm 1 of Daneshpajouh, Zarei and Ghodsi: at most `most` vertices between the ends, such that the size of the
 * chords' signed sum is at most `bound` above the least possible. Areas are rounded to whole steps, and a table records
 * which sums can be reached. Each cell's range is worked out, since the paper's fixed range is too narrow for spirals.
 * Undefined if the table would be too large.
 */
export async function balancedPath(
  gauge: AreaGauge,
  { first, last }: { first: number; last: number },
  most: number,
  bound: number,
  pace: Pace,
  mostSteps = Infinity,
): Promise<number[] | undefined> {
  const span = last - first;
  const step = bound / (most + 1);
  const weight = (start: number, end: number): number => Math.round(gauge.signed(first + start, first + end) / step);

  if (10 * most * span ** 2 > mostSteps) return undefined;
  /** By number of chords, then by vertex. Only the last vertex matters in the last row. */
  const table: (Sums | undefined)[][] = [[{ least: 0, from: Int32Array.of(1) }]];
  let [cells, steps] = [0, 0];
  for (let chords = 1; chords <= most + 1; chords++) {
    const above = table[chords - 1];
    const row: (Sums | undefined)[] = (table[chords] = []);
    for (let end = chords > most ? span : chords; end <= span; end++) {
      const sources = above
        .slice(0, end)
        .flatMap((sums, start) => (sums ? [{ start, sums, least: sums.least + weight(start, end) }] : []));
      const least = sources.reduce((lowest, source) => Math.min(lowest, source.least), Infinity);
      const size = sources.reduce(
        (widest, source) => Math.max(widest, source.least + source.sums.from.length - least),
        0,
      );
      cells += size;
      steps += sources.reduce((sum, { sums }) => sum + sums.from.length, 0);
      if (cells > MOST_CELLS || steps > mostSteps) return undefined;
      const from = new Int32Array(size);
      for (const source of sources) mark(from, source.least - least, source.sums.from, source.start + 1);
      row[end] = { least, from };
      pace.pulse();
      if (pace.advance(0)) await pace.pause();
    }
  }

  // Of equally balanced paths, that with the most chords is the truest.
  let [bestChords, sum] = [0, Infinity];
  table.forEach((row, chords) => {
    const sums = row[span];
    sums?.from.forEach((before, i) => {
      if (before > 0 && Math.abs(sums.least + i) <= Math.abs(sum)) [bestChords, sum] = [chords, sums.least + i];
    });
  });
  const path: number[] = [];
  for (let chords = bestChords, end = span; chords > 1; chords--) {
    const { least, from } = table[chords][end] as Sums;
    const start = from[sum - least] - 1;
    sum -= weight(start, end);
    path.push(first + start);
    end = start;
  }
  return path.reverse();
}

function mark(target: Int32Array, offset: number, reached: Int32Array, value: number): void {
  for (let i = 0; i < reached.length; i++) if (reached[i] !== 0) target[offset + i] = value;
}
