/**
 * The nested levels with the least weighted total of vertices (Buchin, Konzack and Reddingius). A chord costs its own
 * level's weight plus the cheapest path between its ends one level finer. Above the finest level that allows it, a chord
 * is its own cheapest path, so one number for each chord serves every level: its cost less the weights so far.
 */
import type { ShortcutTable } from './shortcut-table.js';

/** For each vertex of the table, the number of levels, from the finest, that keep it. `pulse` hears the share done. */
export function cheapestDepths(
  table: ShortcutTable,
  weights: ArrayLike<number>,
  pulse: (share: number) => void,
): Uint16Array {
  const last = table.count - 1;
  // Levels that allow the whole stretch as one chord take it, and ask nothing of the others.
  const levels = Math.min(weights.length, table.levelOf(0, last));
  const weightUpTo = new Float64Array(levels);
  for (let level = 0; level < levels; level++) weightUpTo[level] = weights[level] + (weightUpTo[level - 1] ?? 0);

  const costs = new ChordCosts(table);
  for (let level = 0; level < levels; level++)
    costs.admit(level, weightUpTo[level - 1], (share) => pulse((level + share) / levels));

  const depth = new Uint16Array(table.count);
  depth[0] = depth[last] = weights.length;
  for (let level = levels - 1; level >= 0; level--)
    for (let first = 0, end = 1; end <= last; end++) {
      if (depth[end] === 0) continue;
      if (table.levelOf(first, end) > level)
        for (const vertex of costs.cheapestPath(first, end, level, weightUpTo[level])) depth[vertex] = level + 1;
      first = end;
    }
  return depth;
}

class ChordCosts {
  /** For each cell of the table; Infinity until its level is admitted. */
  private readonly extra: Float64Array;
  /** The far end of the longest admitted chord from each vertex. */
  private readonly reach: Int32Array;
  private readonly distance: Float64Array;

  constructor(private readonly table: ShortcutTable) {
    this.extra = new Float64Array(table.level.length).fill(Infinity);
    this.reach = new Int32Array(table.count);
    this.distance = new Float64Array(table.count);
  }

  /** Prices the chords that this level is the first to allow. `finerWeight` sums the weights of the levels before it. */
  admit(level: number, finerWeight: number, pulse: (share: number) => void): void {
    const { table, extra, distance } = this;
    const { count, row, level: levels } = table;
    const reach = this.reach.slice();
    const earliest = new Int32Array(count).fill(count);
    for (let i = count - 2; i >= 0; i--)
      for (let j = i + 1, end = table.reach[i]; j <= end; j++) {
        if (levels[row[i] + j] !== level) continue;
        earliest[j] = i;
        if (j > reach[i]) reach[i] = j;
        if (level === 0) extra[row[i] + j] = 0;
      }
    // From the end backwards, so that no search meets a chord of the level that is being priced.
    for (let j = count - 1; j > 0 && level > 0; j--) {
      if (earliest[j] === count) continue;
      this.measureTo(j, earliest[j], finerWeight);
      for (let i = earliest[j]; i < j; i++)
        if (table.levelOf(i, j) === level) extra[row[i] + j] = distance[i] - finerWeight;
      if (j - earliest[j] > 100) pulse(1 - j / count);
    }
    this.reach.set(reach);
  }

  /** The vertices strictly between the ends of the cheapest path at a level, whose weights so far sum to `weight`. */
  cheapestPath(first: number, last: number, level: number, weight: number): number[] {
    const { extra, distance, reach } = this;
    const { row, level: levels } = this.table;
    const next = new Int32Array(last - first);
    distance[last] = 0;
    for (let i = last - 1; i >= first; i--) {
      let least = Infinity;
      for (let j = Math.min(last, reach[i]); j > i; j--) {
        if (levels[row[i] + j] > level || extra[row[i] + j] + distance[j] >= least) continue;
        least = extra[row[i] + j] + distance[j];
        next[i - first] = j;
      }
      distance[i] = least + weight;
    }
    const path: number[] = [];
    for (let vertex = next[0]; vertex < last; vertex = next[vertex - first]) path.push(vertex);
    return path;
  }

  /** Sets `distance` to the cost of the cheapest admitted path to `last` from each vertex back to `first`. */
  private measureTo(last: number, first: number, weight: number): void {
    const { extra, distance, reach } = this;
    for (let i = last - 1; i >= first; i--) {
      const row = this.table.row[i];
      let least = last <= reach[i] ? extra[row + last] : Infinity;
      if (least === Infinity)
        for (let j = i + 1, end = Math.min(last - 1, reach[i]); j <= end; j++) {
          const through = extra[row + j] + distance[j];
          if (through < least) least = through;
        }
      distance[i] = least + weight;
    }
  }
}
