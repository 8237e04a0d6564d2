import { InputError } from '../../model/errors.js';
import { sameCrs, transformPoints } from '../crs.js';
import type { NamedOutput } from '../format.js';
import type { Losses } from '../losses.js';
import { LONGITUDE_LATITUDE } from './common.js';

/** An output for a format that allows only longitude and latitude. */
export async function inLongitudeLatitude(output: NamedOutput, format: string, losses: Losses): Promise<NamedOutput> {
  const { layer } = output;
  if (await sameCrs(layer.crs, LONGITUDE_LATITUDE)) return output;
  const xy = layer.crs && (await transformPoints(layer.shapes.xy, layer.crs, LONGITUDE_LATITUDE));
  if (!xy || xy.includes(NaN))
    throw new InputError(
      `${format} is in longitude and latitude, and ${output.name} has no CRS that converts to them. Write a GeoPackage.`,
    );
  losses.note(`${format} is in longitude and latitude, so the layer was converted from ${layer.crs?.name}.`);
  return { ...output, layer: { ...layer, shapes: { ...layer.shapes, xy }, crs: LONGITUDE_LATITUDE } };
}
