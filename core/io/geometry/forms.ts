import { HOLE, LINE, POINT, SHELL, type Shapes } from '../../geometry/shapes.js';
import type { LayerInfo } from '../layer.js';

/** The geometry types, by their numbers in well-known binary. 0 stands for no geometry, or for any type. */
export const TYPE = { point: 1, line: 2, polygon: 3, multiPoint: 4, multiLine: 5, multiPolygon: 6, collection: 7 };
export const TYPE_NAMES = [
  'Geometry',
  'Point',
  'LineString',
  'Polygon',
  'MultiPoint',
  'MultiLineString',
  'MultiPolygon',
  'GeometryCollection',
];
/** What to add to a single type to get its multiple. */
export const MULTI = 3;

export const TYPE_BITS = 7;
export const HAS_Z = 8;
export const HAS_M = 16;

/** What Shapes leave out: how the paths of each feature were wrapped. */
export interface Forms {
  /** For each feature: its TYPE, with HAS_Z and HAS_M. */
  types: Uint8Array;
  /** For each collection, itself and its members in order, as pairs: a TYPE, and how many members or paths it has. */
  collections: Map<number, number[]>;
  /** The TYPE that the file gives for the whole layer. */
  declared?: number;
}

export const isMulti = (type: number): boolean => type > MULTI && type < TYPE.collection;
export const singleOf = (type: number): number => (isMulti(type) ? type - MULTI : type);

/** The single TYPE that a path of this kind is, or is part of. */
export const typeOfPath = (kind: number): number => Math.min(kind, SHELL) + 1;

export function typeNamed(name: string): number {
  return TYPE_NAMES.findIndex((known) => known.toLowerCase() === name.toLowerCase());
}

export function kindOfType(type: number): LayerInfo['geometry'] {
  return (['none', 'point', 'line', 'polygon'] as const)[singleOf(type)] ?? 'mixed';
}

/** What a layer holds, or what it was declared to hold if it has no paths. */
export function geometryKind({ pathKind }: Shapes, declared = 0): LayerInfo['geometry'] {
  const present = [POINT, LINE, SHELL, HOLE].filter((kind) => pathKind.includes(kind)).map(typeOfPath);
  if (present.length === 0) return declared === TYPE.collection ? 'none' : kindOfType(declared);
  return present.every((type) => type === present[0]) ? kindOfType(present[0]) : 'mixed';
}
