import type { Brief, Method, Proposer } from './method.js';

/** Balanced splits scan each vertex about log n times. Many more means a line that defeats them, such as a zigzag. */
const SCANS_BEFORE_INDEXING = 32;
const SHORTEST_INDEXED = 96;

/** Douglas-Peucker: split at the worst vertex until every chord is within the tolerance. */
export const dp: Method = { name: 'dp', proposer };

function proposer({ gauge, tolerance, pace }: Brief): Proposer {
  const ends: number[] = [];

  function split(start: number, end: number, forced: boolean): number[] {
    const kept: number[] = [];
    let scansLeft = SCANS_BEFORE_INDEXING * (end - start);
    let longGauge = gauge;
    let first = start;
    let last = end;
    ends.length = 0;
    for (;;) {
      const long = last - first >= SHORTEST_INDEXED;
      if (long) {
        scansLeft -= last - first;
        if (scansLeft < 0 && longGauge === gauge && gauge.indexed) longGauge = gauge.indexed(first, end);
        if (last - first > 10_000) pace.pulse(first - start);
      }
      const current = long ? longGauge : gauge;
      if (last - first > 1 && (forced || current.error(first, last, tolerance) > tolerance)) {
        forced = false;
        ends.push(last);
        last = current.worst(first, last);
      } else {
        const next = ends.pop();
        if (next === undefined) return kept;
        kept.push(last);
        first = last;
        last = next;
      }
    }
  }

  return { propose: (first, last) => split(first, last, false), divide: (first, last) => split(first, last, true) };
}
