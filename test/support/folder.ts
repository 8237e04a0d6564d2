import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** An empty folder that is removed when the calling test ends. */
export function tempFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'tautline-test-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Writes features, or bare geometries, as a GeoJSON file in a projected CRS in metres unless told otherwise. */
export function writeGeoJson(path: string, items: { type: string; [member: string]: unknown }[], epsg = 32631): string {
  const features = items.map((item) =>
    item.type === 'Feature' ? item : { type: 'Feature', properties: {}, geometry: item },
  );
  const crs = epsg === 4326 ? undefined : { type: 'name', properties: { name: `urn:ogc:def:crs:EPSG::${epsg}` } };
  writeFileSync(path, JSON.stringify({ type: 'FeatureCollection', crs, features }));
  return path;
}
