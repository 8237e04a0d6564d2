/** The caller's layers, in either form, as shapes, and the way back to that form. */
import type { GeoJSON } from 'geojson';
import { fitsTheGlobe } from '../geometry/globe.js';
import { applyMask, keptVertices } from '../geometry/mask.js';
import type { Shapes } from '../geometry/shapes.js';
import { InputError } from '../model/errors.js';
import { checkShapes } from './flat.js';
import { flatten, type Flattened } from './geojson.js';
import type { Layer, Layers } from './types.js';

export interface Source extends Partial<Flattened> {
  shapes: Shapes;
  /** Whether the layer, left to speak for itself, is longitude and latitude. */
  seemsGeographic(): boolean;
}

/** A subset of a layer's vertices, in whichever form is asked for. */
export interface Cut {
  shapes(): Shapes;
  verticesOf(path: number): ArrayLike<number>;
}

/** CRS84 and its kin, or one of the EPSG codes from 4000 to 4399 and 4600 to 4999, which are nearly all geographic. */
const GEOGRAPHIC_NAME = /CRS:?(84|83|27)h?$|EPSG\b.*\b4[0-36-9]\d\d$/i;

export function sourceOf(layer: Layer, label: string): Source {
  if (typeof layer === 'object' && layer !== null) {
    if ('type' in layer) {
      const flattened = flatten(layer, label);
      return { ...flattened, seemsGeographic: () => namesNoOtherCrs(layer) && fitsTheGlobe(flattened.shapes) };
    }
    if ('xy' in layer) {
      checkShapes(layer, label);
      return { shapes: layer, seemsGeographic: () => false };
    }
  }
  const hint = typeof layer === 'string' ? ' Parse text with JSON.parse; files are read by the tautline command.' : '';
  throw new InputError(`Expected a GeoJSON object or flat arrays as ${label}.${hint}`);
}

export function sourcesOf(layers: Layers, label: string): Source[] {
  if (!Array.isArray(layers)) return [sourceOf(layers as Layer, label)];
  if (typeof layers[0]?.[0] === 'number')
    throw new InputError(`Expected layers as ${label}, not positions. Wrap them: { type: 'LineString', coordinates }.`);
  return layers.map((layer, i) => sourceOf(layer, `layer ${i} of ${label}`));
}

/** The input's own form, with only the vertices of each layer's cut. */
export function outputOf<T extends Layers>(input: T, sources: Source[], cuts: Cut[]): T {
  const layers = sources.map(({ rebuild }, i) => (rebuild ? rebuild(cuts[i].verticesOf) : cuts[i].shapes()));
  return (Array.isArray(input) ? layers : layers[0]) as T;
}

export function maskCuts(sources: Source[], masks: Uint8Array[]): Cut[] {
  return sources.map(({ shapes }, i) => ({
    shapes: () => applyMask(shapes, masks[i]).shapes,
    verticesOf: (path) => keptVertices(shapes, masks[i], path),
  }));
}

function namesNoOtherCrs(geojson: GeoJSON): boolean {
  const name: unknown = (geojson as { crs?: { properties?: { name?: unknown } } }).crs?.properties?.name;
  return typeof name !== 'string' || GEOGRAPHIC_NAME.test(name);
}
