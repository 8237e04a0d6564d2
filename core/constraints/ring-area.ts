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

  for (let path = 0; path < count; path++) {
    if (!paths.isClosed(path)) continue;
    const first = start[path];
    const last = start[path + 1] - 1;
    let area = 0;
    let squaredSize = 0;
    const originX = xy[2 * first];
    const originY = xy[2 * first + 1];
    for (let i = 2 * first + 2, lastX = 0, lastY = 0; i < 2 * last; i += 2) {
      const x = xy[i] - originX;
      const y = xy[i + 1] - originY;
      area += lastX * y - lastY * x;
      if (x * x + y * y > squaredSize) squaredSize = x * x + y * y;
      lastX = x;
      lastY = y;
    }
    demands.direction[path] = Math.sign(area);
    demands.leastArea[path] = NEGLIGIBLE * squaredSize;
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
      let lost = 0;
      for (let v = chords.first[chord] + 1; v < chords.last[chord]; v++)
        lost += twiceTriangle(paths.xy, chords.first[chord], v, v + 1);
      if (Math.abs(lost) <= largest) continue;
      largest = Math.abs(lost);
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
