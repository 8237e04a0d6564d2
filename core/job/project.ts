import type { Shapes } from '../geometry/shapes.js';
import { reproject, sameCrs } from '../io/crs.js';
import type { Crs, Layer } from '../io/layer.js';

const latest = new WeakMap<Layer, { wkt: string; shapes: Shapes }>();

/**
 * A layer's shapes in another CRS; its own if either CRS is unknown. Asking again gives the same object, so a caller that
 * keeps layers loaded pays once, and can tell by identity that nothing changed.
 */
export async function shapesIn(layer: Layer, crs: Crs | undefined): Promise<Shapes> {
  if (!crs || !layer.crs || layer.crs === crs) return layer.shapes;
  const known = latest.get(layer);
  if (known?.wkt === crs.wkt) return known.shapes;
  const shapes = (await sameCrs(layer.crs, crs)) ? layer.shapes : await reproject(layer.shapes, layer.crs, crs);
  latest.set(layer, { wkt: crs.wkt, shapes });
  return shapes;
}
