import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { featureCount } from '../../../core/geometry/shapes.js';
import { createLayer, writeLayers, type Layer } from '../../../core/io/index.js';
import { tempFolder } from '../../support/folder.js';
import { shapesOf, type FeatureSketch } from '../../support/shapes.js';

export const NOON = Date.UTC(2024, 4, 1, 12) / 1000;

/** Two ships, whose rows are mixed and out of order. */
export const SHIPS = `MMSI,VesselName,LAT,LON,BaseDateTime
244,Ægir,52.5,4.2,2024-05-01T12:01:00
311,Bo,51.25,3.5,2024-05-01T12:00:00
244,Ægir,52.5,4.1,2024-05-01T12:00:00
244,Ægir,52.5,4.3,2024-05-01T12:02:00
311,Bo,51.75,3.5,2024-05-01T12:01:30
`;

export const GPX = `<?xml version="1.0" encoding="ISO-8859-1"?>
<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1" xmlns:x="urn:x">
  <wpt lat="1" lon="2"><name>Home</name></wpt>
  <trk><name>Café &amp; back</name>
    <trkseg>
      <trkpt lat="52.5" lon="4.1"><ele>1</ele><time>2024-05-01T12:00:00Z</time></trkpt>
      <trkpt lat="52.5" lon="4.2"><ele>2</ele><time>2024-05-01T12:01:00Z</time></trkpt>
      <trkpt lon="4.3" lat="52.5"><ele>3</ele><time>2024-05-01T14:02:00+02:00</time><extensions><x:hr>140</x:hr></extensions></trkpt>
    </trkseg>
    <trkseg/>
    <trkseg><trkpt lat="53" lon="5"><ele>4</ele><time>2024-05-01T12:10:00Z</time></trkpt></trkseg>
  </trk>
</gpx>
`;

export function fileOf(name: string, content: string | Buffer): string {
  const file = join(tempFolder(), name);
  writeFileSync(file, content);
  return file;
}

export async function layerFile(features: FeatureSketch[], columns: Record<string, string[]> = {}): Promise<string> {
  const file = join(tempFolder(), 'a.gpkg');
  const fields = Object.keys(columns).map((name) => ({ name, type: 'text' as const }));
  const rows = features.map((_, i) => Object.values(columns).map((values) => values[i]));
  await writeLayers(file, [{ layer: createLayer({ name: 'a', shapes: shapesOf(...features), fields, rows }) }]);
  return file;
}

export async function rowsOf(layer: Layer) {
  const { row } = await layer.table();
  return Array.from({ length: featureCount(layer.shapes) }, (_, feature) => row(feature));
}
