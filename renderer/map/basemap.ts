import { addCoordinateTransforms, createSafeCoordinateTransform, get, type Projection } from 'ol/proj.js';
import OSM from 'ol/source/OSM.js';
import proj4 from 'proj4';
import type { Crs } from '../../service/api.js';

const WEB_MERCATOR = 'EPSG:3857';
let source: OSM | undefined;

/** OpenStreetMap's tiles, which OpenLayers warps to the map's CRS. */
export function basemapFor(projection: Projection, crs: Crs): OSM {
  const mercator = get(WEB_MERCATOR) as Projection;
  try {
    const { forward, inverse } = proj4(crs.wkt, WEB_MERCATOR);
    addCoordinateTransforms(
      projection,
      mercator,
      createSafeCoordinateTransform(projection, mercator, forward),
      createSafeCoordinateTransform(mercator, projection, inverse),
    );
  } catch (cause) {
    throw new Error(`The basemap cannot be drawn in ${crs.name}.`, { cause });
  }
  return (source ??= new OSM());
}
