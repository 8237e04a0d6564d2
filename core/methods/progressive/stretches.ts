import type { Network } from '../../constraints/network.js';
import { IntList } from '../../geometry/int-list.js';

/** The parts of a course that are simplified one by one, ascending. Their ends always stay. */
export interface Stretches {
  first: Int32Array;
  last: Int32Array;
}

/** The arcs, cut at their fixed vertices. Single segments are left out. */
export function stretchesOf({ arcs, fixed }: Network): Stretches {
  const [firsts, lasts] = [new IntList(), new IntList()];
  for (let arc = 0; arc < arcs.count; arc++)
    for (let first = arcs.first[arc], last = first + 1; last <= arcs.last[arc]; first = last++) {
      while (fixed[last] === 0) last++;
      if (last - first < 2) continue;
      firsts.push(first);
      lasts.push(last);
    }
  return { first: firsts.view(), last: lasts.view() };
}

/** The number of segments in all. */
export const lengthOf = ({ first, last }: Stretches): number => last.reduce((sum, end, i) => sum + end - first[i], 0);

/** The number of vertices in the longest, its ends included. */
export const longestOf = ({ first, last }: Stretches): number =>
  last.reduce((longest, end, i) => Math.max(longest, end - first[i] + 1), 0);
