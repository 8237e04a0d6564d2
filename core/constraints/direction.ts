import { type Bearings, cellsOfChord, cellsOfRun } from './bearings.js';
import type { ChordTable } from './chord-table.js';
import type { Network } from './network.js';
import { chordsOfPath } from './path-chords.js';
import type { Rule } from './rule.js';

/** A path visits the same of the nine cells around each context object in its hull. */
export function direction(network: Network, chords: ChordTable, { start, landmark, cells }: Bearings): Rule {
  const { arcs, paths } = network;
  const { xy } = paths;
  /** For each bearing: how many chords visit each cell, and which cells are visited at all. */
  const visits = new Int32Array(9 * cells.length);
  const visited = new Uint16Array(cells.length);
  /** For each path: how many of its bearings are wrong. */
  const wrong = Int32Array.from({ length: paths.count }, (_, path) => start[path + 1] - start[path]);

  function tally(path: number, first: number, last: number, change: number): void {
    for (let bearing = start[path]; bearing < start[path + 1]; bearing++) {
      if (visited[bearing] !== cells[bearing]) wrong[path]--;
      for (let left = cellsOfChord(xy, first, last, landmark[bearing].box); left !== 0; left &= left - 1) {
        const cell = 31 - Math.clz32(left & -left);
        if ((visits[9 * bearing + cell] += change) > 0) visited[bearing] |= 1 << cell;
        else visited[bearing] &= ~(1 << cell);
      }
      if (visited[bearing] !== cells[bearing]) wrong[path]++;
    }
  }

  /** A chord that differs from its run in a cell which the path gained or lost. */
  function culprit(path: number, bearing: number): number | undefined {
    const { box } = landmark[bearing];
    for (const chord of chordsOfPath(arcs, chords, path)) {
      const first = chords.first[chord];
      const last = chords.last[chord];
      if ((cellsOfChord(xy, first, last, box) ^ cellsOfRun(xy, first, last, box)) & (visited[bearing] ^ cells[bearing]))
        return chord;
    }
    return undefined;
  }

  return {
    count(arc, first, last, change) {
      for (let use = arcs.firstUse[arc]; use >= 0; use = arcs.nextUse[use])
        tally(arcs.usePath[use], first, last, change);
    },
    test({ arc, trial }) {
      for (let use = arcs.firstUse[arc]; use >= 0; use = arcs.nextUse[use]) {
        const path = arcs.usePath[use];
        if (wrong[path] === 0) continue;
        let bearing = start[path];
        while (visited[bearing] === cells[bearing]) bearing++;
        return {
          reason: 'direction',
          split: trial ? undefined : culprit(path, bearing),
          cause: landmark[bearing].feature,
        };
      }
      return undefined;
    },
  };
}
