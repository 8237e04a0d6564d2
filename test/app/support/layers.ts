import { join } from 'node:path';
import { crsFromCode } from '../../../core/io/crs.js';
import { createLayer, writeLayers } from '../../../core/io/index.js';
import { polygon, point, shapesOf, type FeatureSketch } from '../../support/shapes.js';
import type { Point } from './app.js';

export const at = (x: number, y: number): Point => [500_000 + x, 5_000_000 + y];

export const MARKUP = '<img src=x onerror=alert(1)>';
/** The tip of the bulge in the border, which holds the town. */
export const BULGE = at(570, 500);
export const TOWN = at(520, 500);
/** A slight bend of the west parcel's outer edge. */
export const BEND = at(-20, 500);

const border = [at(500, 0), at(500, 400), BULGE, at(500, 600), at(500, 1000)];
export const WEST = [...border, at(0, 1000), BEND, at(0, 0)];
export const EAST = [at(1000, 0), at(1000, 1000), ...border.toReversed()];

export async function namedLayer(name: string, features: Record<string, FeatureSketch>) {
  return createLayer({
    name,
    shapes: shapesOf(...Object.values(features)),
    crs: await crsFromCode('EPSG:32631'),
    fields: [{ name: 'name', type: 'text' }],
    rows: Object.keys(features).map((label) => [label]),
  });
}

export async function write(path: string, ...layers: ReturnType<typeof namedLayer>[]) {
  await writeLayers(
    path,
    (await Promise.all(layers)).map((layer) => ({ layer })),
  );
  return path;
}

export const parcels = () => namedLayer('parcels', { West: polygon(WEST), [MARKUP]: polygon(EAST) });

/**
 * Two parcels of 9 and 8 coordinates, and a town. At 100 m plain simplification leaves 5 and 5, and the town changes
 * sides; the rules keep the tip of the bulge in both, for 6 and 6.
 */
export const writeEstate = (folder: string) =>
  write(join(folder, 'estate.gpkg'), parcels(), namedLayer('towns', { Bulgeham: point(...TOWN) }));
