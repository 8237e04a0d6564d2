import type { Causes } from '../constraints/causes.js';
import { LIVE } from '../constraints/chord-table.js';
import type { Draft } from '../constraints/draft.js';
import type { Network } from '../constraints/network.js';
import { nextMark } from '../geometry/scans.js';
import { isRing, vertexCount } from '../geometry/shapes.js';
import { hausdorff } from '../measures/hausdorff.js';
import type { Measure } from '../measures/measure.js';
import { KEPT, type Reason, type RemovedPath, type Result } from '../model/result.js';
import type { FeatureRef } from '../model/scene.js';

/** A finished draft as masks over the input, with its figures. */
export function conclude(draft: Draft, measure: Measure, removed: RemovedPath[] = []): Result {
  const { network, causes, conflictsByRound } = draft;
  const { layers } = network.scene;
  const keep = network.topology.masks(draft.keep);
  const counts = new Array<number>(Object.keys(KEPT).length + 1).fill(0);
  layers.forEach(({ shapes: { pathStart, pathKind } }, layer) => {
    const mask = keep[layer];
    for (let path = 0; path < pathKind.length; path++) {
      let any = false;
      for (let v = pathStart[path], end = pathStart[path + 1]; (v = nextMark(mask, v, end)) < end; v++) {
        counts[mask[v]]++;
        any = true;
      }
      if (any && isRing(pathKind[path]) && mask[pathStart[path]] === 0) counts[KEPT.end]++;
    }
  });
  return {
    keep,
    before: layers.reduce((sum, { shapes }) => sum + vertexCount(shapes), 0),
    after: counts.reduce((sum, count) => sum + count),
    maxError: largestError(draft, measure),
    keptBy: Object.fromEntries(Object.entries(KEPT).map(([name, code]) => [name, counts[code]])) as Record<
      Reason,
      number
    >,
    conflictsByRound: conflictsByRound.length > 0 ? conflictsByRound : [0],
    flaws: network.flaws,
    removed,
    causeOf: causeFinder(network, draft.keep, causes),
  };
}

export function largestError(draft: Draft, measure: Measure): number {
  const { course } = draft.network;
  const gauge = measure.gauge(course);
  let largest = 0;
  const reach = measure === hausdorff && !course.scale ? draft.index?.reach : undefined;
  if (reach) {
    // The reach bounds this error, so few chords need measuring again.
    const { count, state, first, last } = draft.chords;
    for (let chord = 0; chord < count; chord++)
      if (state[chord] === LIVE && reach[chord] > largest)
        largest = Math.max(largest, gauge.error(first[chord], last[chord]));
    return largest;
  }
  draft.forEachChord((first, last) => {
    if (last - first > 1) largest = Math.max(largest, gauge.error(first, last));
  });
  return largest;
}

function causeFinder(network: Network, keep: Uint8Array, causes: Causes): Result['causeOf'] {
  const { topology, arcs, paths, fixed, looseContacts } = network;

  function crossedAt(vertex: number): FeatureRef | undefined {
    const { pairs } = looseContacts;
    for (let i = 0; i < pairs.length; i += 3)
      for (const side of [0, 1])
        if (vertex === pairs[i + side] || vertex === pairs[i + side] + 1)
          return network.featureOf(arcs.arcAt(pairs[i + 1 - side]));
    return undefined;
  }

  /** Another feature whose path has a junction at the same place. */
  function joinedAt(vertex: number, layer: number, source: number): FeatureRef | undefined {
    const { xy } = paths;
    const { pathStart } = network.scene.layers[layer].shapes;
    const isOwn = (path: number): boolean => {
      const own = paths.sourceOf(path);
      return own.layer === layer && pathStart[own.path] <= source && source < pathStart[own.path + 1];
    };
    for (let use = 0; use < arcs.useArc.length; use++) {
      const arc = arcs.arcOfUse(use);
      const here = (end: number): boolean => xy[2 * end] === xy[2 * vertex] && xy[2 * end + 1] === xy[2 * vertex + 1];
      if ((here(arcs.first[arc]) || here(arcs.last[arc])) && !isOwn(arcs.usePath[use]))
        return paths.featureOf(arcs.usePath[use]);
    }
    return undefined;
  }

  return (layer, source) => {
    const vertex = topology.vertexOf(layer, source);
    if (fixed[vertex] === KEPT.crossings || fixed[vertex] === KEPT.contacts) return crossedAt(vertex);
    if (fixed[vertex] === KEPT.shared) return joinedAt(vertex, layer, source);
    return keep[vertex] > 0 && keep[vertex] !== KEPT.tolerance ? causes.of(vertex) : undefined;
  };
}
