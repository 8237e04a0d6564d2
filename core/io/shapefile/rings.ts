/** A shapefile lists the rings of a polygon in any order, and tells holes by their winding, which is often wrong. */
import Flatbush from 'flatbush';
import { writeBox } from '../../geometry/boxes.js';
import { nextOutside, twiceArea } from '../../geometry/scans.js';
import { HOLE, SHELL } from '../../geometry/shapes.js';
import type { ShapesBuilder } from '../geometry/builder.js';

interface Ring {
  start: number;
  end: number;
  /** Negative if clockwise. */
  area: number;
  box: Float64Array;
  /** The smallest ring around it. */
  parent?: Ring;
  /** Present for a shell. */
  holes?: Ring[];
}

interface Probe {
  candidate: number;
  x: number;
  y: number;
  inside: boolean;
}

const PROBES = 3;
const FEW_RINGS = 200;

/** Finds shells and holes in the feature being built by how its rings nest. True if one was wound the wrong way. */
export function nestRings(builder: ShapesBuilder): boolean {
  const { firstPath, pathStart, xy } = builder;
  if (pathStart.length - firstPath <= 2) return twiceArea(xy, pathStart[firstPath], builder.vertexCount - 1) > 0;
  const rings = pathStart.slice(firstPath, -1).map((start, i) => measure(xy, start, pathStart[firstPath + i + 1]));
  const near = boxSearch(rings);
  for (const ring of rings.toSorted((a, b) => Math.abs(b.area) - Math.abs(a.area))) {
    if (ring.parent?.holes === undefined) ring.holes = [];
    const candidates = near(ring).filter((other) => mayHold(ring, other));
    for (const inner of ringsInside(xy, ring, candidates)) inner.parent = ring;
  }
  for (const ring of rings) if (!ring.holes) ring.parent?.holes?.push(ring);
  rearrange(
    builder,
    rings.flatMap((ring) => (ring.holes ? [ring, ...ring.holes] : [])),
  );
  return rings.some(({ holes, area }) => (holes ? area > 0 : area < 0));
}

function measure(xy: Float64Array, start: number, end: number): Ring {
  const box = new Float64Array(4);
  writeBox(xy, start, end - 1, box, 0);
  return { start, end, area: twiceArea(xy, start, end - 1), box };
}

function boxSearch(rings: Ring[]): (ring: Ring) => Ring[] {
  if (rings.length <= FEW_RINGS) return () => rings;
  const index = new Flatbush(rings.length);
  for (const { box } of rings) index.add(box[0], box[1], box[2], box[3]);
  index.finish();
  return ({ box }) => index.search(box[0], box[1], box[2], box[3]).map((i) => rings[i]);
}

function mayHold({ box, area }: Ring, inner: Ring): boolean {
  const within = box[0] <= inner.box[0] && box[1] <= inner.box[1] && box[2] >= inner.box[2] && box[3] >= inner.box[3];
  return within && Math.abs(area) > Math.abs(inner.area);
}

/**
 * Tests the middles of a few edges of each candidate, in one pass over the outer ring. A ring that is wound like the
 * outer one claims not to be its hole, and needs every probe inside; any other needs most.
 */
function ringsInside(xy: Float64Array, outer: Ring, candidates: Ring[]): Ring[] {
  if (candidates.length === 0) return candidates;
  const probes = candidates.flatMap((_, candidate) => probesOf(xy, candidates, candidate)).sort((a, b) => a.y - b.y);
  markInside(xy, outer, probes);
  const votes = new Uint8Array(candidates.length);
  for (const { candidate, inside } of probes) if (inside) votes[candidate]++;
  return candidates.filter(({ area }, i) => (area * outer.area > 0 ? votes[i] === PROBES : votes[i] > PROBES / 2));
}

function probesOf(xy: Float64Array, candidates: Ring[], candidate: number): Probe[] {
  const { start, end } = candidates[candidate];
  return Array.from({ length: PROBES }, (_, k) => {
    const a = start + Math.floor((k * (end - start - 1)) / PROBES);
    const b = Math.min(a + 1, end - 1);
    return { candidate, x: (xy[2 * a] + xy[2 * b]) / 2, y: (xy[2 * a + 1] + xy[2 * b + 1]) / 2, inside: false };
  });
}

/** Walks the ring, and flips each probe whenever it passes to the east of it. The probes are in order of height. */
function markInside(xy: Float64Array, { start, end }: Ring, probes: Probe[]): void {
  const heights = new Float64Array([-Infinity, ...probes.map(({ y }) => y), Infinity]);
  // So many probes are no higher than the vertex that the walk has come to.
  let below = heights.findLastIndex((height) => height <= xy[2 * start + 1]);
  for (let v = start; (v = nextOutside(xy, v + 1, end, 1, heights[below], heights[below + 1])) < end;) {
    while (heights[below + 1] <= xy[2 * v + 1]) pass(xy, v, probes[below++]);
    while (heights[below] > xy[2 * v + 1]) pass(xy, v, probes[--below]);
  }
}

/** The edge that ends at `v` passes the height of the probe. */
function pass(xy: Float64Array, v: number, probe: Probe): void {
  const i = 2 * v - 2;
  const crossing = xy[i] + ((probe.y - xy[i + 1]) / (xy[i + 3] - xy[i + 1])) * (xy[i + 2] - xy[i]);
  if (crossing > probe.x) probe.inside = !probe.inside;
}

function rearrange(builder: ShapesBuilder, order: Ring[]): void {
  const { firstPath, pathStart, pathKind } = builder;
  const base = pathStart[firstPath];
  order.forEach(({ start, end, holes }, i) => {
    pathKind[firstPath + i] = holes ? SHELL : HOLE;
    pathStart[firstPath + i + 1] = pathStart[firstPath + i] + end - start;
  });
  if (order.every(({ start }, i) => start === pathStart[firstPath + i])) return;
  for (const values of [builder.xy, builder.z, builder.m]) {
    if (!values) continue;
    const stride = values === builder.xy ? 2 : 1;
    const before = values.slice(stride * base, stride * builder.vertexCount);
    order.forEach(({ start, end }, i) =>
      values.set(before.subarray(stride * (start - base), stride * (end - base)), stride * pathStart[firstPath + i]),
    );
  }
}
