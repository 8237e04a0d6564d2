import { hausdorff } from '../../measures/hausdorff.js';
import type { Brief } from '../method.js';
import { shortcutGraph } from '../shortcuts/graph.js';
import { sightFor } from '../shortcuts/sights.js';
import { chordErrors, suitsHulls, type Survey } from './chord-errors.js';
import { ShortcutTable } from './shortcut-table.js';

/** From so many levels on, one pass with hulls is quicker than a pass with wedges for each level. */
const LEVELS_FOR_HULLS = 3;
/** A chord takes ten bytes while levels are chosen. */
const MOST_CHORDS = 100e6;

/** The table of a stretch for ascending tolerances, or undefined if it would not fit in memory. */
export function tabulate(survey: Survey, first: number, last: number, tolerances: number[]): ShortcutTable | undefined {
  const reach = reachOf({ ...survey, tolerance: tolerances[tolerances.length - 1] }, first, last);
  if (!reach) return undefined;
  const table = new ShortcutTable(reach);
  const byWedges = survey.measure === hausdorff && !(suitsHulls(survey) && tolerances.length >= LEVELS_FOR_HULLS);
  (byWedges ? fillByGraphs : fillByErrors)(table, survey, first, tolerances);
  return table;
}

export function fillByErrors(table: ShortcutTable, survey: Survey, first: number, tolerances: number[]): void {
  const errorsFrom = chordErrors(survey);
  const errors = new Float64Array(table.count);
  for (let i = 0; i < table.count - 1; i++) {
    errorsFrom(first + i, first + table.reach[i], errors, tolerances[tolerances.length - 1]);
    table.setRow(i, errors, tolerances);
    if (i % 16 === 15) survey.pace.pulse();
  }
}

export function fillByGraphs(table: ShortcutTable, survey: Survey, first: number, tolerances: number[]): void {
  const { count, row, reach } = table;
  for (let level = tolerances.length - 1; level >= 0; level--) {
    const { rowStart, ends } = shortcutGraph({ ...survey, tolerance: tolerances[level] }, first, first + count - 1);
    for (let i = 0; i < count - 1; i++)
      for (let interval = rowStart[i]; interval < rowStart[i + 1]; interval++) {
        const end = Math.min(ends[2 * interval + 1] - first, reach[i]);
        table.level.fill(level, row[i] + ends[2 * interval] - first, row[i] + end + 1);
      }
  }
}

/** For each vertex, a vertex past which no chord from it is within the tolerance. Both count from `first`. */
function reachOf(brief: Brief, first: number, last: number): Int32Array | undefined {
  const sight = sightFor(brief);
  const reach = new Int32Array(last - first + 1).fill(last - first);
  let chords = 0;
  for (let source = first; source < last; source++) {
    sight.from(source);
    let end = source + 1;
    while (end < last && sight.drop(end)) end++;
    reach[source - first] = end - first;
    if ((chords += end - source) > MOST_CHORDS) return undefined;
    if (end - source > 1000) brief.pace.pulse();
  }
  return reach;
}
