import { HOLE, isRing, LINE, ownerOf, POINT, SHELL } from '../../core/geometry/shapes.js';
import type { Extent, Reason, VertexProperties } from '../api.js';
import { clipLine, clipRing, thin } from './clip.js';
import { contains, type Outline } from './outline.js';
import {
  encodeTile,
  GEOMETRY,
  MARGIN,
  PIXEL,
  TILE_UNITS,
  TileSpace,
  type GeometryType,
  type TileFeature,
} from './vector-tile.js';

/** A tile with no more vertices than this carries every one. */
export const MOST_TRUE_VERTICES = 6000;

/** Thinning passes over steps shorter than the first, then drops offsets smaller than the second. In pixels. */
const SHORTEST_STEP = 0.5;
const SMALLEST_OFFSET = 0.25;

/** In a tile with more paths than this, a speck is two pixels across in place of one. */
const CROWD = 30_000;

/** A layer, or a result, in the map's CRS. */
export interface Drawing {
  outline: Outline;
  /** Of a result: the vertex of the original that each vertex is. */
  sourceVertex?: Uint32Array;
  /** Why a vertex of the original was kept. */
  reason?(vertex: number): Reason | undefined;
}

/** See `TileQuery`. With `only`, the tile has that feature alone. */
export function shapeTile(drawing: Drawing, box: Extent, only?: number): Uint8Array {
  const { outline } = drawing;
  const { featureStart, pathKind } = outline.shapes;
  const space = new TileSpace(box);
  let paths = outline.pathsIn(space.reach);
  if (only !== undefined) paths = paths.filter((path) => path >= featureStart[only] && path < featureStart[only + 1]);

  const vertices = trueVertices(drawing, paths, space);
  const cutter = new Cutter(outline, space, vertices !== undefined, paths.length > CROWD ? 2 : 1);
  const shapes: TileFeature[] = [];
  let shellDrawn = false;
  for (const path of paths) {
    const kind = pathKind[path];
    if (kind === HOLE && !shellDrawn) continue;
    const pieces = cutter.cut(path);
    if (kind === SHELL) shellDrawn = pieces.length > 0;
    if (pieces.length === 0) continue;
    const type = typeOf(kind);
    const feature = ownerOf(featureStart, path);
    const previous = shapes.at(-1);
    if (previous?.properties.feature !== feature || previous.type !== type)
      shapes.push({ type, paths: pieces, properties: { feature } });
    else if (kind === POINT) previous.paths[0].push(...pieces[0]);
    else for (const piece of pieces) previous.paths.push(piece);
  }
  return encodeTile({ shapes, vertices: vertices ?? [] });
}

const typeOf = (kind: number): GeometryType =>
  kind === POINT ? GEOMETRY.point : kind === LINE ? GEOMETRY.line : GEOMETRY.polygon;

/** The vertices of the lines and rings in a tile, unless it has too many. */
function trueVertices(drawing: Drawing, paths: Uint32Array, space: TileSpace): TileFeature[] | undefined {
  const { xy, pathStart, pathKind, featureStart } = drawing.outline.shapes;
  const found: number[] = [];
  if (paths.length > MOST_TRUE_VERTICES) return undefined;
  for (const path of paths) {
    if (pathKind[path] === POINT) continue;
    const closing = isRing(pathKind[path]) ? pathStart[path + 1] - 1 : -1;
    drawing.outline.walk(path, space.reach, 0, (vertex) => {
      if (found.length > MOST_TRUE_VERTICES || vertex === closing) return;
      if (contains(space.reach, xy[2 * vertex], xy[2 * vertex + 1])) found.push(vertex);
    });
    if (found.length > MOST_TRUE_VERTICES) return undefined;
  }
  return found.map((drawn) => {
    const vertex = drawing.sourceVertex?.[drawn] ?? drawn;
    const feature = ownerOf(featureStart, ownerOf(pathStart, drawn));
    return {
      type: GEOMETRY.point,
      paths: [space.point(xy[2 * drawn], xy[2 * drawn + 1])],
      properties: { feature, vertex, reason: drawing.reason?.(vertex) } satisfies VertexProperties,
    };
  });
}

/** Turns paths into what one tile draws of them. */
class Cutter {
  /** The cells that have a speck already: one mark for all that is too small to have a shape. */
  private readonly specks = new Set<number>();

  constructor(
    private readonly outline: Outline,
    private readonly space: TileSpace,
    private readonly exact: boolean,
    private readonly speckPixels: number,
  ) {}

  cut(path: number): number[][] {
    const { space, exact } = this;
    const kind = this.outline.shapes.pathKind[path];
    const [minX, minY, maxX, maxY] = this.outline.pathBox(path);
    if (kind === POINT || (!exact && Math.max(maxX - minX, maxY - minY) < this.speckPixels * space.pixel))
      return this.speck(kind, (minX + maxX) / 2, (minY + maxY) / 2);

    const whole = contains(space.reach, minX, minY) && contains(space.reach, maxX, maxY);
    const traced = this.trace(path);
    const [min, max] = [-MARGIN, TILE_UNITS + MARGIN];
    const clipped = whole ? [traced] : kind === LINE ? clipLine(traced, min, max) : [clipRing(traced, min, max)];
    const pieces = clipped
      .filter((piece) => piece.length > 0)
      .map((piece) => rounded(exact ? piece : thin(piece, SMALLEST_OFFSET * PIXEL)));
    return kind === LINE ? pieces.filter((line) => line.length >= 4) : pieces.flatMap((ring) => wound(ring, kind));
  }

  private trace(path: number): number[] {
    const { outline, space } = this;
    const { xy, pathStart } = outline.shapes;
    const last = pathStart[path + 1] - 1;
    const step = this.exact ? 0 : SHORTEST_STEP * space.pixel;
    const traced: number[] = [];
    let previous = -1;
    outline.walk(path, space.reach, step, (vertex) => {
      const x = xy[2 * vertex];
      const y = xy[2 * vertex + 1];
      const near = previous >= 0 && Math.abs(x - xy[2 * previous]) < step && Math.abs(y - xy[2 * previous + 1]) < step;
      if (near && vertex !== last) return;
      previous = vertex;
      traced.push(space.x(x), space.y(y));
    });
    return traced;
  }

  private speck(kind: number, mapX: number, mapY: number): number[][] {
    const cell = this.space.cell(mapX, mapY, this.speckPixels);
    if (kind === HOLE || (!this.exact && this.specks.has(cell))) return [];
    this.specks.add(cell);
    const [x, y] = this.space.point(mapX, mapY);
    const half = (this.speckPixels * PIXEL) / 2;
    if (kind === POINT) return [[x, y]];
    return kind === LINE ? [[x - half, y, x + half, y]] : [[x - half, y - half, x + half, y - half, x, y + half]];
  }
}

/** To whole units, without the repeats that this makes. */
function rounded(path: number[]): number[] {
  const whole: number[] = [];
  for (let i = 0; i < path.length; i += 2) {
    const x = Math.round(path[i]);
    const y = Math.round(path[i + 1]);
    if (x !== whole[whole.length - 2] || y !== whole[whole.length - 1]) whole.push(x, y);
  }
  return whole;
}

/** Opens a closed ring and winds it as the format demands. A ring that has collapsed to a line stays in sight. */
function wound(ring: number[], kind: number): number[][] {
  if (ring.length < 6) return [];
  let area = 0;
  for (let i = 2; i < ring.length; i += 2) area += ring[i - 2] * ring[i + 1] - ring[i] * ring[i - 1];
  if (area === 0 && kind === HOLE) return [];
  const open = ring.slice(0, Math.max(6, ring.length - 2));
  if (area >= 0 === (kind === SHELL)) return [open];
  return [open.map((_, i) => open[open.length - 2 - i + 2 * (i % 2)])];
}
