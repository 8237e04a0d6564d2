import { featureCount, type Shapes } from '../geometry/shapes.js';
import { reproject, sameCrs } from '../io/crs.js';
import type { Crs, Layer } from '../io/layer.js';
import { counted } from '../model/counts.js';
import { InputError } from '../model/errors.js';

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

/** As `shapesIn`, for a layer whose vertices must all stay, each under its own number. */
export async function wholeShapesIn(layer: Layer, crs: Crs | undefined): Promise<Shapes> {
  const loss = await unplacedIn(layer, crs);
  if (loss) throw new InputError(`${loss}. Correct or remove that geometry, or work in a CRS that holds it.`);
  return shapesIn(layer, crs);
}

/** Says which features `shapesIn` leaves without geometry, if any. */
export async function unplacedIn(layer: Layer, crs: Crs | undefined): Promise<string | undefined> {
  const shapes = await shapesIn(layer, crs);
  if (shapes.xy.length === layer.shapes.xy.length) return undefined;
  const isEmpty = ({ featureStart }: Shapes, feature: number): boolean =>
    featureStart[feature] === featureStart[feature + 1];
  const lost: number[] = [];
  for (let feature = 0; feature < featureCount(shapes); feature++)
    if (isEmpty(shapes, feature) && !isEmpty(layer.shapes, feature)) lost.push(feature);
  return `${layer.spec} has ${counted(lost.length, 'feature')} with no place in ${crs?.name}, such as feature ${layer.fid(lost[0])}`;
}
