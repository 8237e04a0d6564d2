import MVT from 'ol/format/MVT.js';
import type RenderFeature from 'ol/render/Feature.js';
import { blankCanvas, tileSize, type Context } from './canvas.js';
import { TILE_PIXELS, type Block, type Pen } from './protocol.js';

const TILE_EXTENT = 4096;
const UNITS_PER_PIXEL = TILE_EXTENT / TILE_PIXELS;
/** Past this many vertices in a tile, lines are one device pixel wide: wider ones take many times as long to draw. */
const MOST_VERTICES_FOR_WIDE_LINES = 12_000;
/** Features this many pixels apart are drawn at full size, and the most crowded at this share of it. */
const ROOMY_PIXELS = 45;
const FINEST = 0.3;
/** Lines are stroked together, up to this many vertices at a time. */
const BATCH = 2000;

/** A vertex or a finding, in CSS pixels from the tile's top left corner. */
export interface Spot {
  x: number;
  y: number;
  properties: Record<string, unknown>;
}

export interface Tile {
  /** Absent if there is nothing to draw. */
  image?: ImageBitmap;
  /** Absent if the tile has shapes but too many vertices to list. */
  spots?: Spot[];
  /** The length of its lines, in CSS pixels. */
  ink: number;
}

const format = new MVT<RenderFeature>();
const isPoint = (feature: RenderFeature): boolean => feature.getType().endsWith('Point');

const vertexCount = (shape: RenderFeature): number => shape.getFlatCoordinates().length / 2;
const inTile = (units: number): boolean => units >= 0 && units <= TILE_EXTENT;
const hasVertexInside = (shape: RenderFeature): boolean =>
  shape.getFlatCoordinates().some((x, i, xy) => i % 2 === 0 && inTile(x) && inTile(xy[i + 1]));

/** Adds a feature's lines or rings to the current path, and gives their length inside the tile. */
function trace(context: Context, feature: RenderFeature): number {
  const xy = feature.getFlatCoordinates();
  let length = 0;
  let start = 0;
  for (const end of feature.getEnds() ?? [xy.length]) {
    context.moveTo(xy[start], xy[start + 1]);
    for (let i = start + 2; i < end; i += 2) {
      context.lineTo(xy[i], xy[i + 1]);
      length += Math.min(TILE_EXTENT, Math.abs(xy[i] - xy[i - 2]) + Math.abs(xy[i + 1] - xy[i - 1]));
    }
    start = end;
  }
  return length / UNITS_PER_PIXEL;
}

function drawPoints(context: Context, points: RenderFeature[], radius: number, halo: string | undefined): void {
  context.strokeStyle = halo ?? '';
  context.lineWidth = 2 * UNITS_PER_PIXEL;
  for (const point of points) {
    const xy = point.getFlatCoordinates();
    for (let i = 0; i < xy.length; i += 2) {
      context.beginPath();
      context.arc(xy[i], xy[i + 1], radius * UNITS_PER_PIXEL, 0, 2 * Math.PI);
      if (halo) context.stroke();
      context.fill();
    }
  }
}

/** Polygons are filled one by one, so that an overlap shows darker. Gives the length drawn. */
function drawPaths(context: Context, paths: RenderFeature[], fill: string | undefined): number {
  let ink = 0;
  let pending = 0;
  const flush = (): void => {
    context.stroke();
    context.beginPath();
    pending = 0;
  };
  context.fillStyle = fill ?? '';
  for (const path of paths) {
    const filled = fill && path.getType() === 'Polygon';
    if (filled && pending > 0) flush();
    ink += trace(context, path);
    pending += vertexCount(path);
    if (filled) context.fill('evenodd');
    if (filled || pending > BATCH) flush();
  }
  flush();
  return ink;
}

function drawShapes(shapes: RenderFeature[], pen: Pen, paper: string, block: Block): Omit<Tile, 'spots'> {
  const size = tileSize(block);
  const context = blankCanvas(size, size);
  const paths = shapes.filter((shape) => !isPoint(shape));
  const room = Math.min(1, (pen.spacing ?? Infinity) / block.resolution / ROOMY_PIXELS);
  const fineness = FINEST + (1 - FINEST) * room;
  const isHeavy = paths.reduce((sum, path) => sum + vertexCount(path), 0) > MOST_VERTICES_FOR_WIDE_LINES;
  const width = Math.min(pen.width * fineness, isHeavy ? 1 / block.pixelRatio : Infinity);
  context.scale(size / TILE_EXTENT, size / TILE_EXTENT);
  context.lineJoin = 'round';
  context.lineWidth = width * UNITS_PER_PIXEL;
  context.strokeStyle = pen.stroke;
  const ink = drawPaths(context, paths, pen.fill);
  context.fillStyle = pen.stroke;
  if (pen.radius) drawPoints(context, shapes.filter(isPoint), pen.radius * fineness, room === 1 ? paper : undefined);
  return { image: context.canvas.transferToImageBitmap(), ink };
}

/** Draws one vector tile of a block, with every vertex that it holds. */
export function drawTile(bytes: ArrayBuffer, pen: Pen | undefined, paper: string, block: Block): Tile {
  const only = pen?.only && new Set(pen.only);
  const shapes: RenderFeature[] = [];
  const spots: Spot[] = [];
  for (const feature of format.readFeatures(bytes)) {
    if (feature.get('layer') !== 'shapes') {
      const [x, y] = feature.getFlatCoordinates().map((units) => units / UNITS_PER_PIXEL);
      spots.push({ x, y, properties: feature.getProperties() });
    } else if (!only || only.has(feature.get('feature'))) shapes.push(feature);
  }
  if (!pen || shapes.length === 0) return { spots, ink: 0 };
  const unlisted = spots.length === 0 && shapes.some(hasVertexInside);
  return {
    ...drawShapes(shapes, pen, paper, block),
    spots: unlisted ? undefined : spots.filter(({ x, y }) => Math.min(x, y) >= 0 && Math.max(x, y) <= TILE_PIXELS),
  };
}
