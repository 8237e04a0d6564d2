import type { Format } from './format.js';

export const GEOPACKAGE: Format = {
  name: 'GeoPackage',
  extensions: ['.gpkg'],
  writable: true,
  reader: async () => (await import('./geopackage/read.js')).openGeoPackage,
  writer: async () => (await import('./geopackage/write.js')).writeGeoPackage,
};

export const SHAPEFILE: Format = {
  name: 'Shapefile',
  extensions: ['.shp'],
  writable: true,
  companions: ['.shx', '.dbf', '.prj', '.cpg', '.qpj', '.qix', '.sbn', '.sbx', '.fbn', '.fbx', '.idm', '.ind'],
  reader: async () => (await import('./shapefile/read.js')).openShapefile,
  writer: async () => (await import('./shapefile/write.js')).writeShapefile,
};

/** Any other file is offered to GDAL for reading. */
export const FORMATS: readonly Format[] = [
  GEOPACKAGE,
  SHAPEFILE,
  {
    name: 'GeoJSON',
    extensions: ['.geojson', '.json'],
    writable: true,
    reader: async () => (await import('./geojson/read.js')).openGeoJson,
    writer: async () => (await import('./geojson/write.js')).writeGeoJson,
  },
];

export const formatOf = (path: string): Format | undefined =>
  FORMATS.find(({ extensions }) => extensions.some((extension) => path.toLowerCase().endsWith(extension)));
