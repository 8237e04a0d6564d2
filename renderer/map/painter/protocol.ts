import type { Point, VertexProperties } from '../../../service/api.js';

export const TILE_PIXELS = 512;

export interface Pen {
  stroke: string;
  /** In CSS pixels. */
  width: number;
  /** Of polygons. */
  fill?: string;
  /** Of points. Without it they are not drawn. */
  radius?: number;
  /** The usual distance between features, in map units. Lines and points get finer as they crowd together. */
  spacing?: number;
  /** Draws just these features. */
  only?: number[];
}

/** One set of tiles and how to draw it. */
export interface Sheet {
  /** Absolute, and complete but for the tile's box. */
  url: string;
  opacity: number;
  pen?: Pen;
  /** Shows the vertices, where they lie far enough apart. Those of a result can be hovered. */
  vertices?: { colour: string; of?: { layer: string; result: string } };
}

export interface Inks {
  paper: string;
  outline: string;
  fault: string;
  flaw: string;
  kept: string;
}

/** A block of tiles. Tile (column, row) has its top left corner at (column, -row) times a tile's size on the map. */
export interface Block {
  resolution: number;
  columns: [first: number, last: number];
  rows: [first: number, last: number];
  pixelRatio: number;
}

export interface Drawing {
  /** The bottom one first. */
  sheets: Sheet[];
  findings?: { url: string; flaws: boolean };
  inks: Inks;
}

export interface Order extends Drawing {
  map: number;
  serial: number;
  block: Block;
}

export interface VertexMark extends VertexProperties {
  at: Point;
  layer: string;
  result: string;
}

export interface FindingMark {
  at: Point;
  kind: string;
  index: number;
  count: number;
}

export interface Picture {
  map: number;
  /** That of the order which it completes. Absent while tiles are missing. */
  serial?: number;
  block: Block;
  image: ImageBitmap;
  vertices: VertexMark[];
  findings: FindingMark[];
}
