/** A shapefile lists the rings of a polygon in any order, and tells holes by their winding, which is often wrong. */
import Flatbush from 'flatbush';
import { HOLE, ownerOf, SHELL } from '../../geometry/shapes.js';
import type { ShapesBuilder } from '../geometry/builder.js';

interface Ring {
  start: number;
  end: number;
  /** Negative if clockwise. */
  area: number;
  box: [number, number, number, number];
  /** The smallest ring around it. */
  parent?: Ring;
  /** Present for a shell. */
  holes?: Ring[];
}

const PROBES = 3;
const FEW_RINGS = 200;

/** Finds shells and holes in the feature being built by how its rings nest. True if one was wound the wrong way. */
export function nestRings(builder: ShapesBuilder): boolean {
  const { firstPath, pathStart, xy } = builder;
  const rings = pathStart.slice(firstPath, -1).map((start, i) => measure(xy, start, pathStart[firstPath + i + 1]));
  if (rings.length < 2) return rings[0]?.area > 0;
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
  const x0 = xy[2 * start];
  const y0 = xy[2 * start + 1];
  let [minX, minY, maxX, maxY] = [x0, y0, x0, y0];
  let area = 0;
  for (let i = 2 * start + 2; i < 2 * end; i += 2) {
    const x = xy[i];
    const y = xy[i + 1];
    area += (xy[i - 2] - x0) * (y - y0) - (x - x0) * (xy[i - 1] - y0);
    if (x < minX) minX = x;
    if (x > maxX) maxX = x;
    if (y < minY) minY = y;
    if (y > maxY) maxY = y;
  }
  return { start, end, area, box: [minX, minY, maxX, maxY] };
}

function boxSearch(rings: Ring[]): (ring: Ring) => Ring[] {
  if (rings.length <= FEW_RINGS) return () => rings;
  const index = new Flatbush(rings.length);
  for (const { box } of rings) index.add(...box);
  index.finish();
  return ({ box }) => index.search(...box).map((i) => rings[i]);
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
  const probes = candidates.flatMap(({ start, end }, candidate) =>
    Array.from({ length: PROBES }, (_, k) => {
      const a = start + Math.floor((k * (end - start - 1)) / PROBES);
      const b = Math.min(a + 1, end - 1);
      return { candidate, x: (xy[2 * a] + xy[2 * b]) / 2, y: (xy[2 * a + 1] + xy[2 * b + 1]) / 2, inside: false };
    }),
  );
  probes.sort((a, b) => a.y - b.y);
  const heights = Float64Array.from(probes, ({ y }) => y);
  for (let i = 2 * outer.start; i < 2 * outer.end - 2; i += 2) {
    const low = Math.min(xy[i + 1], xy[i + 3]);
    const high = Math.max(xy[i + 1], xy[i + 3]);
    if (high < heights[0]) continue;
    for (let p = ownerOf(heights, high); p >= 0 && heights[p] > low; p--) {
      const probe = probes[p];
      const crossing = xy[i] + ((probe.y - xy[i + 1]) / (xy[i + 3] - xy[i + 1])) * (xy[i + 2] - xy[i]);
      if (crossing > probe.x) probe.inside = !probe.inside;
    }
  }
  const votes = new Uint8Array(candidates.length);
  for (const { candidate, inside } of probes) if (inside) votes[candidate]++;
  return candidates.filter(({ area }, i) => (area * outer.area > 0 ? votes[i] === PROBES : votes[i] > PROBES / 2));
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
