import type { Crs } from '../../io/layer.js';
import { InputError } from '../../model/errors.js';
import type { Store } from './store.js';

/** Opens a store, and sets it up if it is new. The CRS has an EPSG code. */
export async function openStore(spec: string, crs: Crs, warn: (message: string) => void): Promise<Store> {
  const srid = Number(crs.code?.replace('EPSG:', ''));
  if (/^postgres(ql)?:\/\//i.test(spec)) return (await import('./postgis.js')).openPostgis(spec, srid);
  if (/\.gpkg$/i.test(spec)) return (await import('./geopackage.js')).openGeoPackage(spec, crs, warn);
  throw new InputError('--store must be a file that ends in .gpkg, or a URL that starts with postgres://.');
}
