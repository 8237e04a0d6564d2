import { mkdirSync, rmdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Pace } from '../model/pace.js';
import { writeAtomically } from './disk/atomic.js';
import { companionsOf } from './disk/files.js';
import type { NamedOutput } from './format.js';
import { GEOPACKAGE } from './formats.js';
import type { Output, WriteOptions } from './layer.js';
import { explain } from './problems.js';
import { parseSpec } from './spec.js';
import { planTarget, type Destination } from './target.js';

/** Refuses now what writeLayers would refuse after the work. `options.inputs` starts with the layers' own specs. */
export async function checkTarget(
  target: string,
  options: WriteOptions = {},
  layerNames: string[] = [],
): Promise<void> {
  const layers = layerNames.map((name, i) => ({ name, spec: options.inputs?.[i] }));
  await planTarget(target, layers, options);
}

/**
 * Writes to FILE, to FILE.gpkg:LAYER, or into a folder, where each layer keeps its format. All is written or nothing is.
 * The other layers of a GeoPackage stay. The warnings name what the format could not hold.
 */
export async function writeLayers(
  target: string,
  outputs: Output[],
  options: WriteOptions = {},
): Promise<{ files: string[]; warnings: string[] }> {
  const placed = outputs.map(({ name, layer }) => ({ name: name ?? layer.name, spec: layer.spec }));
  const { folder, destinations } = await planTarget(target, placed, options);
  const warnings: string[] = [];
  let madeFolder: string | undefined;
  try {
    madeFolder = mkdirSync(folder, { recursive: true });
    const stale = destinations.flatMap(({ path, format }) => companionsOf(path, format.companions ?? []));
    const files = await writeAtomically(folder, stale, async (staging) => {
      for (const destination of destinations) {
        const named = destination.layers.map(({ output, name }) => ({ ...outputs[output], name }));
        const lost = await writeDestination(destination, staging, named, options);
        warnings.push(...lost.map((loss) => `${destination.path}: ${loss}`));
      }
    });
    const main = destinations.map(({ path }) => join(path));
    return { files: [...new Set([...main, ...files])], warnings };
  } catch (error) {
    if (madeFolder) rmdirSync(folder);
    throw explain(error, 'write', parseSpec(target).path);
  }
}

async function writeDestination(
  { path, format }: Destination,
  staging: string,
  outputs: NamedOutput[],
  { pace = new Pace(), viaGdal }: WriteOptions,
): Promise<string[]> {
  const staged = join(staging, basename(path));
  if (format === GEOPACKAGE)
    (await import('./geopackage/write.js')).startFromExisting(
      path,
      staged,
      outputs.map(({ name }) => name),
    );
  if (format.writer && !(viaGdal && format.gdal)) return (await format.writer())(staged, outputs, pace);
  return (await import('./gdal/write.js')).writeWithGdal(format, staged, outputs, pace);
}
