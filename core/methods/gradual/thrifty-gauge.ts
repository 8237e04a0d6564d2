import { ownerOf } from '../../geometry/shapes.js';
import type { Gauge } from '../../measures/measure.js';
import type { Stretches } from '../progressive/stretches.js';

/** Balanced removals scan each vertex a few times log n. Many more means a chord that grows by one vertex at a time. */
const SCANS_BEFORE_INDEXING = 128;
const SHORTEST_INDEXED = 256;

/** The same gauge, which indexes a stretch once scanning its long runs has cost more than that would. */
export function thriftyGauge(gauge: Gauge, stretches: Stretches): Gauge {
  if (!gauge.indexed) return gauge;
  const scanned = new Float64Array(stretches.first.length);
  const indexes = new Map<number, Gauge | undefined>();

  function gaugeFor(first: number, last: number): Gauge {
    if (last - first < SHORTEST_INDEXED) return gauge;
    const stretch = ownerOf(stretches.first, first);
    const [start, end] = [stretches.first[stretch], stretches.last[stretch]];
    scanned[stretch] += last - first;
    if (scanned[stretch] > SCANS_BEFORE_INDEXING * (end - start) && !indexes.has(stretch))
      indexes.set(stretch, gauge.indexed?.(start, end));
    return indexes.get(stretch) ?? gauge;
  }

  return {
    error: (first, last, limit) => gaugeFor(first, last).error(first, last, limit),
    worst: (first, last) => gaugeFor(first, last).worst(first, last),
  };
}
