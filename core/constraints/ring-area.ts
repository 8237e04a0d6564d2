import { writeBox } from '../geometry/boxes.js';
import { twiceArea } from '../geometry/scans.js';
import type { ChordTable } from './chord-table.js';
import type { Network } from './network.js';
import { chordsOfPath } from './path-chords.js';
import type { Rule } from './rule.js';

/** An area under this share of the square of a ring's size could be rounding, and does not count as one. */
const NEGLIGIBLE = 1e-10;

/** What a closed path must keep. For every other path, all three are 0. */
export interface RingDemands {
  /** The sign of its area. */
  direction: Int8Array;
  /** Twice the area that it must exceed. */
  leastArea: Float64Array;
  leastChords: Uint8Array;
}

export function ringDemands({ paths }: Network): RingDemands {
  const { xy, start, count } = paths;
  const demands = {
    direction: new Int8Array(count),
    leastArea: new Float64Array(count),
    leastChords: new Uint8Array(count),
  };
  const box = new Float64Array(4);
  for (let path = 0; path < count; path++) {
    if (!paths.isClosed(path)) continue;
    const first = start[path];
    const last = start[path + 1] - 1;
    writeBox(xy, first, last, box, 0);
    demands.direction[path] = Math.sign(twiceArea(xy, first, last - 1));
    demands.leastArea[path] = NEGLIGIBLE * Math.max(box[2] - box[0], box[3] - box[1]) ** 2;
    demands.leastChords[path] = Math.min(3, last - first);
  }
  return demands;
}

function twiceTriangle(xy: Float64Array, origin: number, a: number, b: number): number {
  const x = xy[2 * origin];
  const y = xy[2 * origin + 1];
  return (xy[2 * a] - x) * (xy[2 * b + 1] - y) - (xy[2 * a + 1] - y) * (xy[2 * b] - x);
}

/** A ring or closed line keeps an area, and its direction. No option turns this off. */
export function ringArea(network: Network, chords: ChordTable): Rule {
  const { arcs, paths } = network;
  const { direction, leastArea, leastChords } = network.ringDemands;
  const area = new Float64Array(paths.count);
  const chordCount = new Int32Array(paths.count);

  const holds = (path: number): boolean =>
    chordCount[path] >= leastChords[path] &&
    (direction[path] === 0 ||
      direction[path] * area[path] > leastArea[path] ||
      chordCount[path] === paths.start[path + 1] - paths.start[path] - 1);

  /** The chord that leaves out the most area. */
  function loosestChord(path: number): number {
    let loosest = -1;
    let largest = -1;
    for (const chord of chordsOfPath(arcs, chords, path)) {
      if (chords.isOriginal(chord)) continue;
      const lost = Math.abs(twiceArea(paths.xy, chords.first[chord], chords.last[chord]));
      if (lost <= largest) continue;
      largest = lost;
      loosest = chord;
    }
    return loosest;
  }

  return {
    count(arc, first, last, change) {
      for (let use = arcs.firstUse[arc]; use >= 0; use = arcs.nextUse[use]) {
        const path = arcs.usePath[use];
        if (leastChords[path] === 0) continue;
        chordCount[path] += change;
        area[path] +=
          (arcs.useArc[use] < 0 ? -change : change) * twiceTriangle(paths.xy, paths.start[path], first, last);
      }
    },
    test({ arc, trial }) {
      for (let use = arcs.firstUse[arc]; use >= 0; use = arcs.nextUse[use]) {
        const path = arcs.usePath[use];
        if (!holds(path))
          return { reason: 'ring', split: trial ? undefined : loosestChord(path), cause: paths.featureOf(path) };
      }
      return undefined;
    },
  };
}
