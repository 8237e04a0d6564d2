import type { Network } from '../constraints/network.js';
import type { Brief, Proposer } from '../methods/method.js';
import { KEPT } from '../model/result.js';

/** Adds the method's choice between each two vertices that `keep` has; if `onlyIfOver`, only where one chord will not do. */
export async function propose(
  { arcs }: Network,
  keep: Uint8Array,
  { gauge, tolerance, pace }: Brief,
  proposer: Proposer,
  onlyIfOver: boolean,
): Promise<void> {
  let total = 0;
  for (let arc = 0; arc < arcs.count; arc++) total += arcs.last[arc] - arcs.first[arc];
  pace.begin('Simplifying', total);
  for (let arc = 0; arc < arcs.count; arc++)
    for (let first = arcs.first[arc]; first < arcs.last[arc];) {
      const last = nextKept(keep, first);
      if (last - first > 1 && !(onlyIfOver && gauge.error(first, last, tolerance) <= tolerance))
        for (const vertex of proposer.propose(first, last)) keep[vertex] = KEPT.tolerance;
      if (pace.advance(last - first)) await pace.pause();
      first = last;
    }
}

function nextKept(keep: Uint8Array, vertex: number): number {
  do vertex++;
  while (keep[vertex] === 0);
  return vertex;
}
