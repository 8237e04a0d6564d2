import MVT from 'ol/format/MVT.js';
import type RenderFeature from 'ol/render/Feature.js';
import { TILE_PIXELS, type Pen } from './protocol.js';

const TILE_EXTENT = 4096;
const UNITS_PER_PIXEL = TILE_EXTENT / TILE_PIXELS;
/** Past this many vertices in a tile, lines are one device pixel wide: wider ones take many times as long to draw. */
const MOST_VERTICES_FOR_WIDE_LINES = 12_000;
/** Past this many points in a tile, they are drawn small and without a halo. */
const MOST_LARGE_POINTS = 400;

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

const inTile = (units: number): boolean => units >= 0 && units <= TILE_EXTENT;
const hasVertexInside = (shape: RenderFeature): boolean =>
  shape.getFlatCoordinates().some((x, i, xy) => i % 2 === 0 && inTile(x) && inTile(xy[i + 1]));

/** Adds a feature's lines or rings to the current path, and gives their length inside the tile. */
function trace(context: OffscreenCanvasRenderingContext2D, feature: RenderFeature): number {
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

function drawPoints(
  context: OffscreenCanvasRenderingContext2D,
  points: RenderFeature[],
  pen: Pen,
  paper: string,
): void {
  if (!pen.radius) return;
  const crowded = points.length > MOST_LARGE_POINTS;
  const radius = pen.radius * UNITS_PER_PIXEL * (crowded ? 0.45 : 1);
  context.fillStyle = pen.stroke;
  context.strokeStyle = paper;
  context.lineWidth = 2 * UNITS_PER_PIXEL;
  for (const point of points) {
    const xy = point.getFlatCoordinates();
    for (let i = 0; i < xy.length; i += 2) {
      context.beginPath();
      context.arc(xy[i], xy[i + 1], radius, 0, 2 * Math.PI);
      if (!crowded) context.stroke();
      context.fill();
    }
  }
}

function drawShapes(shapes: RenderFeature[], pen: Pen, paper: string, size: number): Omit<Tile, 'spots'> {
  const canvas = new OffscreenCanvas(size, size);
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('The browser gave no canvas to draw on.');
  const scale = size / TILE_EXTENT;
  const paths = shapes.filter((shape) => !isPoint(shape));
  const vertices = paths.reduce((sum, path) => sum + path.getFlatCoordinates().length / 2, 0);
  const hairline = 1 / scale;
  context.scale(scale, scale);
  context.lineJoin = context.lineCap = 'round';
  context.lineWidth = Math.min(
    pen.width * UNITS_PER_PIXEL,
    vertices > MOST_VERTICES_FOR_WIDE_LINES ? hairline : Infinity,
  );
  context.strokeStyle = pen.stroke;
  context.fillStyle = pen.fill ?? '';
  let ink = 0;
  for (const path of paths) {
    context.beginPath();
    ink += trace(context, path);
    if (pen.fill && path.getType() === 'Polygon') context.fill('evenodd');
    context.stroke();
  }
  drawPoints(context, shapes.filter(isPoint), pen, paper);
  return { image: canvas.transferToImageBitmap(), ink };
}

/** Draws a vector tile at `size` device pixels, with every vertex that it holds. */
export function drawTile(bytes: ArrayBuffer, pen: Pen | undefined, paper: string, size: number): Tile {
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
    ...drawShapes(shapes, pen, paper, size),
    spots: unlisted ? undefined : spots.filter(({ x, y }) => Math.min(x, y) >= 0 && Math.max(x, y) <= TILE_PIXELS),
  };
}
