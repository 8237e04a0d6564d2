import type { Ellipsoid } from '../geometry/ellipsoid.js';
import type { Shapes } from '../geometry/shapes.js';
import type { Forms } from './geometry/forms.js';
import type { Pace } from '../model/pace.js';

/** Plain data, so that it can be sent to another process. */
export interface Crs {
  name: string;
  wkt: string;
  /** Such as `EPSG:4326`, where known. */
  code?: string;
  /** Present for longitude/latitude. */
  ellipsoid?: Ellipsoid;
  /** 1 for longitude/latitude, whose distances are given in metres. */
  metresPerUnit: number;
  unitName: string;
}

export type FieldType = 'text' | 'integer' | 'integer64' | 'real' | 'boolean' | 'date' | 'datetime' | 'blob';

export interface Field {
  name: string;
  type: FieldType;
  /** The most characters that a text may have, where the source says. */
  width?: number;
  /** The column's type in the GeoPackage that it comes from. */
  sqlType?: string;
  /** Whether its text is a JSON array or object, which GeoJSON holds as such. */
  json?: boolean;
}

/** Dates are ISO 8601 text. An integer is a bigint only where a number cannot hold it. */
export type Value = string | number | bigint | boolean | Uint8Array | null;

export interface Table {
  fields: Field[];
  /** The values of a feature, by its position, in the order of `fields`. */
  row(feature: number): Value[];
}

export interface LayerInfo {
  name: string;
  /** What opens this layer: FILE or FILE:LAYER. */
  spec: string;
  geometry: 'point' | 'line' | 'polygon' | 'mixed' | 'none';
  features: number;
}

export interface Layer extends Omit<LayerInfo, 'features'> {
  shapes: Shapes;
  /** Without it, each feature is written as the simplest geometry that holds its paths. */
  forms?: Forms;
  crs?: Crs;
  /** What the file has in place of a CRS, such as "Undefined geographic SRS". It is written back as it is. */
  unknownCrs?: string;
  /** What a GeoPackage says about the layer. */
  naming?: { idColumn?: string; geometryColumn?: string; description?: string };
  /** What was repaired or assumed while reading. */
  warnings: string[];
  /** The id that GDAL and QGIS show for a feature. */
  fid(feature: number): number | bigint;
  /** The attributes, which are read only when asked for. */
  table(): Promise<Table>;
}

export interface ReadOptions {
  viaGdal?: boolean;
  encoding?: string;
  pace?: Pace;
}

/** A layer to write, with everything that it was read with. */
export interface Output {
  layer: Layer;
  /** Default: the layer's own. */
  name?: string;
  /** See geometry/mask.ts. Default: every vertex. */
  keep?: Uint8Array;
  /** Written as M, one for each input vertex, in place of what the layer has. */
  m?: Float64Array;
}

export interface WriteOptions {
  overwrite?: boolean;
  /** The specs of all that was read. One is replaced only if the target names it outright. */
  inputs?: string[];
  viaGdal?: boolean;
  pace?: Pace;
}
