import { resolve } from 'node:path';
import { CONFIGURATION, GdalFailure, INDIRECT_DRIVERS, type Gdal } from './driver.js';

interface Dataset {
  layers: { map(visit: (layer: { features: { count(force: boolean): number } }) => number): number[] };
  close(): void;
}

/** The part of gdal-async that is used. It is an optional peer, so its own types may be absent. */
export interface NativeModule {
  version: string;
  lastError: { level: number; message: string } | null;
  config: { set(key: string, value: string): void };
  drivers: { getNames(): string[]; get(name: string): { getMetadata(): Record<string, string> } };
  quiet(): void;
  open(path: string, mode: string, drivers: string[]): Dataset;
  vectorTranslate(target: string, source: Dataset, args: string[]): Dataset;
  SpatialReference: { fromUserInput(text: string): { toWKT(): string } };
  CoordinateTransformation: new (
    from: unknown,
    to: unknown,
  ) => { transformPoint(x: number, y: number): { x: number; y: number } };
}

const FAILURE = 3;

export function nativeGdal(gdal: NativeModule): Gdal {
  gdal.quiet();
  const settings = { ...CONFIGURATION, OGR_CT_FORCE_TRADITIONAL_GIS_ORDER: 'YES' };
  for (const [key, value] of Object.entries(settings)) gdal.config.set(key, value);
  const drivers = gdal.drivers
    .getNames()
    .filter((name) => !INDIRECT_DRIVERS.test(name) && gdal.drivers.get(name).getMetadata().DCAP_VECTOR);
  const system = (text: string): { toWKT(): string } => gdal.SpatialReference.fromUserInput(text);
  return {
    async translate(source, target, args) {
      let dataset: Dataset | undefined;
      try {
        dataset = gdal.open(resolve(source), 'r', drivers);
        const claimed = dataset.layers.map(({ features }) => Math.max(0, features.count(false)));
        gdal.lastError = null;
        gdal.vectorTranslate(resolve(target), dataset, args).close();
        const last = gdal.lastError as NativeModule['lastError'];
        if (last && last.level >= FAILURE) throw new Error(last.message);
        return claimed.reduce((sum, count) => sum + count, 0);
      } catch (error) {
        throw new GdalFailure((error as Error).message);
      } finally {
        dataset?.close();
      }
    },
    wktOf: (definition) => attempt(() => system(definition).toWKT()),
    transform(xy, fromWkt, toWkt) {
      const moved = new Float64Array(xy.length).fill(NaN);
      const transformation = attempt(() => new gdal.CoordinateTransformation(system(fromWkt), system(toWkt)));
      for (let i = 0; transformation && i < xy.length; i += 2) {
        const point = attempt(() => transformation.transformPoint(xy[i], xy[i + 1]));
        if (point) moved.set([point.x, point.y], i);
      }
      return moved;
    },
  };
}

function attempt<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}
