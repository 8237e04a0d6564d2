import type { Format } from './format.js';

export const GEOPACKAGE: Format = {
  name: 'GeoPackage',
  extensions: ['.gpkg'],
  writable: true,
  reader: async () => (await import('./geopackage/read.js')).openGeoPackage,
  writer: async () => (await import('./geopackage/write.js')).writeGeoPackage,
  gdal: { driver: 'GPKG', options: ['-preserve_fid'] },
};

export const SHAPEFILE: Format = {
  name: 'Shapefile',
  extensions: ['.shp'],
  writable: true,
  companions: ['.shx', '.dbf', '.prj', '.cpg', '.qpj', '.qix', '.sbn', '.sbx', '.fbn', '.fbx'],
  reader: async () => (await import('./shapefile/read.js')).openShapefile,
  writer: async () => (await import('./shapefile/write.js')).writeShapefile,
  gdal: { driver: 'ESRI Shapefile' },
};

const ZIP: Format = {
  name: 'Zipped shapefile',
  extensions: ['.zip', '.shz'],
  writable: true,
  isZip: true,
  writer: async () => (await import('./zip/write.js')).writeZip,
};

const GEOJSON: Format = {
  name: 'GeoJSON',
  extensions: ['.geojson', '.json'],
  writable: true,
  reader: async () => (await import('./geojson/read.js')).openGeoJson,
  writer: async () => (await import('./geojson/write.js')).writeGeoJson,
};

const csvReader: Format['reader'] = async () => (await import('./csv/read.js')).openCsv;

const BLOBS_AS_TEXT = ['-mapFieldType', 'Binary=String'];

function byGdal(name: string, extension: string, driver: string, options: string[], companions?: string[]): Format {
  return { name, extensions: [extension], writable: true, companions, gdal: { driver, options } };
}

/** Any other file is offered to GDAL for reading. */
export const FORMATS: readonly Format[] = [
  GEOPACKAGE,
  SHAPEFILE,
  { ...GEOJSON, gdal: { driver: 'GeoJSON', options: ['-preserve_fid', '-lco', 'COORDINATE_PRECISION=24'] } },
  { ...GEOJSON, name: 'GeoJSON sequence', extensions: ['.geojsonl', '.geojsons', '.ndjson'] },
  {
    name: 'CSV',
    extensions: ['.csv', '.tsv'],
    writable: true,
    companions: ['.csvt', '.prj'],
    reader: csvReader,
    writer: async () => (await import('./csv/write.js')).writeCsv,
  },
  {
    name: 'KML',
    extensions: ['.kml'],
    writable: true,
    reader: async () => (await import('./kml/read.js')).openKml,
    writer: async () => (await import('./kml/write.js')).writeKml,
  },
  ZIP,
  // The index of FlatGeobuf would sort the features, and has no room for null geometries.
  byGdal('FlatGeobuf', '.fgb', 'FlatGeobuf', ['-lco', 'SPATIAL_INDEX=NO']),
  byGdal('GML', '.gml', 'GML', BLOBS_AS_TEXT, ['.xsd', '.gfs']),
  byGdal('GPX', '.gpx', 'GPX', ['-dsco', 'GPX_USE_EXTENSIONS=YES', '-lco', 'FORCE_GPX_TRACK=YES']),
  { ...byGdal('File geodatabase', '.gdb', 'OpenFileGDB', []), isFolder: true, isDatabase: true },
  { ...byGdal('SQLite', '.sqlite', 'SQLite', ['-preserve_fid', '-lco', 'LAUNDER=NO']), isDatabase: true },
  byGdal('MapInfo table', '.tab', 'MapInfo File', BLOBS_AS_TEXT, ['.dat', '.map', '.id', '.ind']),
  byGdal('MapInfo interchange', '.mif', 'MapInfo File', [...BLOBS_AS_TEXT, '-dsco', 'FORMAT=MIF'], ['.mid']),
  byGdal('DXF', '.dxf', 'DXF', []),
  byGdal('GMT', '.gmt', 'OGR_GMT', []),
  { name: 'KMZ', extensions: ['.kmz'], writable: false, isZip: true },
  { name: 'Text with WKT', extensions: ['.txt', '.wkt'], writable: false, reader: csvReader },
  { name: 'TopoJSON', extensions: ['.topojson'], writable: false },
];

export const formatOf = (path: string): Format | undefined =>
  FORMATS.find(({ extensions }) => extensions.some((extension) => path.toLowerCase().endsWith(extension)));
