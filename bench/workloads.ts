/** The real layers that several suites time, and the same work done by each program. */
import { existsSync } from 'node:fs';
import { pathCount, vertexCount } from '../core/geometry/shapes.js';
import { readLayer, writeLayers } from '../core/io/index.js';
import { isInstalled } from './stopwatch.js';
import { Skip, type Bench, type Timing } from './suite.js';

export interface Workload {
  name: string;
  tolerance: number;
  /** Of the input and of the output. */
  extension: 'shp' | 'gpkg';
  input(bench: Bench): string | Promise<string>;
}

export type Outcome = Timing & { output: string };

const contours = (name: string): Workload => ({
  name,
  tolerance: 20,
  extension: 'shp',
  input: (bench) => bench.contours(name),
});

/** A layer copied into a file of its own, so that every program reads the same bytes. */
const copyOf = (name: string, spec: string, tolerance: number, extension: Workload['extension']): Workload => ({
  name: `${name}, ${extension === 'shp' ? 'shapefile' : 'GeoPackage'}`,
  tolerance,
  extension,
  async input(bench) {
    const copy = bench.scratch(`${name}.${extension}`);
    if (!existsSync(copy)) await writeLayers(copy, [{ layer: await readLayer(bench.data(spec)) }]);
    return copy;
  },
});

export const CONTOURS_11M = contours('contours-11m');
export const CONTOURS_1M = contours('contours-1m');
export const CONTOURS_DENSE = contours('contours-dense');
export const ROADS_AND_TOWNS = (['shp', 'gpkg'] as const).flatMap((extension) => [
  copyOf('Porto', 'roads/porto.gpkg:roads', 20, extension),
  copyOf('Massachusetts', 'coverage/massachusetts.gpkg:municipalities', 500, extension),
]);

export async function byTautline(bench: Bench, work: Workload, ...options: string[]): ReturnType<Bench['simplify']> {
  return bench.simplify([await work.input(bench), '--tolerance', String(work.tolerance), ...options], work.extension);
}

export async function byMapshaper(bench: Bench, work: Workload): Promise<Outcome> {
  const args = [bench.mapshaper(), await work.input(bench), '-simplify', 'dp', `interval=${work.tolerance}`];
  return bench.produce(process.execPath, (output) => [...args, '-o', output], work.extension);
}

export async function byOgr2ogr(bench: Bench, work: Workload): Promise<Outcome> {
  if (!isInstalled('ogr2ogr')) throw new Skip('ogr2ogr is not installed.');
  const input = await work.input(bench);
  return bench.produce('ogr2ogr', (output) => ['-simplify', String(work.tolerance), output, input], work.extension);
}

/** The floor: a Node process that reads the file's bytes and does nothing with them. */
export async function justReading(bench: Bench, work: Workload): Promise<Timing> {
  return bench.time(process.execPath, ['-e', 'fs.readFileSync(process.argv[1])', await work.input(bench)]);
}

export async function countsIn(file: string): Promise<{ vertices: number; paths: number }> {
  const { shapes } = await readLayer(file);
  return { vertices: vertexCount(shapes), paths: pathCount(shapes) };
}
