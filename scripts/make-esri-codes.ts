// Makes core/io/crs/esri-codes.json from the EPSG data set that PROJ carries. Needs Debian's python3-gdal.
// Usage: npx tsx scripts/make-esri-codes.ts
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { esriKey } from '../core/io/crs/esri-codes.js';
import { crsFromWkt } from '../core/io/crs/wkt.js';

const LIST_SYSTEMS = `
from osgeo import gdal, osr
gdal.PushErrorHandler("CPLQuietErrorHandler")
planar = (osr.OSR_CRS_TYPE_GEOGRAPHIC_2D, osr.OSR_CRS_TYPE_PROJECTED)
infos = [info for info in osr.GetCRSInfoListFromDatabase("EPSG") if info.type in planar]
for info in sorted(infos, key=lambda info: (info.deprecated, int(info.code))):
    system = osr.SpatialReference()
    system.ImportFromEPSG(int(info.code))
    print(info.code, system.ExportToWkt(["FORMAT=WKT1_ESRI"]), sep="\\t")
`;
const PER_LINE = 7;

const listing = execFileSync('/usr/bin/python3', ['-c', LIST_SYSTEMS], {
  encoding: 'utf8',
  maxBuffer: 1 << 26,
  // Otherwise a superseded code gives the definition of the one that replaced it.
  env: { ...process.env, OSR_USE_NON_DEPRECATED: 'NO' },
});
const codes = new Map<string, string>();
for (const [code, wkt = ''] of listing.split('\n').map((line) => line.split('\t'))) {
  const crs = crsFromWkt(wkt);
  if (crs && !codes.has(esriKey(crs))) codes.set(esriKey(crs), code);
}
const entries = [...codes].map(([key, code]) => `${key}=${code}`);
const lines = entries.flatMap((_, i) => (i % PER_LINE === 0 ? entries.slice(i, i + PER_LINE).join(' ') : []));
writeFileSync(new URL('../core/io/crs/esri-codes.json', import.meta.url), `${JSON.stringify(lines, null, 2)}\n`);
