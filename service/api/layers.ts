/** Open layers, their features and their rows. */
import type { Crs, Field, LayerInfo } from '../../core/io/layer.js';
import type { TrackOptions } from '../../core/io/tracks/options.js';

export type Point = [x: number, y: number];
export type Extent = [minX: number, minY: number, maxX: number, maxY: number];
export type LayerId = string;
/** The id of the job that made the result. */
export type ResultId = string;

/**
 * The map is drawn in the CRS of one open layer, its frame, and every coordinate below is in it unless said otherwise.
 * Take the first layer to simplify, so that chords are straight. Where either layer has no CRS, nothing is reprojected.
 */
export interface Framed {
  frame: LayerId;
}

/** How to read a layer. */
export interface Source {
  /** FILE or FILE:LAYER, absolute. For a live layer, the URL of a stream server. */
  spec: string;
  encoding?: string;
  viaGdal?: boolean;
  /** Reads tracks. Tables of fixes, GPX, and lines whose M is a time need none of these. */
  track?: TrackOptions;
  /** Follows a stream server. Such a layer can only be a backdrop, and its token is never saved. */
  live?: { token?: string };
}

export interface OpenLayer extends Omit<LayerInfo, 'spec'> {
  id: LayerId;
  source: Source;
  vertices: number;
  crs?: Crs;
  /** In the layer's own CRS. Absent if it is empty. */
  extent?: Extent;
  warnings: string[];
  /** A first tolerance and the ends of a slider, as bare distances: in the layer's unit, or metres for degrees. */
  tolerance: { suggested: number; min: number; max: number };
  /** For tracks: the first and last time, in Unix seconds. */
  time?: [number, number];
  /** Rises when a live layer changes. */
  revision: number;
}

/** A feature by its position in an open layer. */
export interface FeatureAt {
  layer: LayerId;
  feature: number;
}

export interface NamedFeature extends FeatureAt {
  layerName: string;
  /** The id that QGIS shows. */
  fid: string;
  /** From a field such as `name`, if there is one. */
  label?: string;
}

/** A 64-bit integer comes as its digits, and a blob as its size in words. */
export type Cell = string | number | boolean | null;

export interface Row {
  feature: number;
  fid: string;
  cells: Cell[];
}

export interface RowOrder {
  layer: LayerId;
  /** `field` is an index into the fields. */
  sort?: { field: number; descending?: boolean };
  /** Keeps the rows with this text in any cell, whatever its case. */
  search?: string;
}

export interface Hit extends NamedFeature {
  fields: Field[];
  cells: Cell[];
  vertices: number;
  /** The feature's nearest original vertex: `at` on the map, and `own` in the layer's CRS, which is what a pin holds. */
  vertex: { index: number; at: Point; own: Point; distance: number };
}
