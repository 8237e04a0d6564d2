import { mkdirSync, rmdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../model/errors.js';
import { Pace } from '../model/pace.js';
import { sameCrs } from './crs.js';
import { readPrj } from './crs/prj.js';
import { writeAtomically } from './disk/atomic.js';
import { companionName, stampOf } from './disk/files.js';
import type { NamedOutput } from './format.js';
import { GEOPACKAGE } from './formats.js';
import type { Output, WriteOptions } from './layer.js';
import { explain, listed } from './problems.js';
import { parseSpec } from './spec.js';
import { ownCompanions, planTarget, sharedPrj, type Destination } from './target.js';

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
    const stale = destinations.flatMap(ownCompanions);
    const stampsOf = (path: string): string => stampOf(path) + stampOf(`${path}-wal`);
    const stamps = destinations.map(({ path }) => stampsOf(path));
    const files = await writeAtomically(folder, stale, async (staging) => {
      for (const destination of destinations) {
        const named = destination.layers.map(({ output, name }) => ({ ...outputs[output], name }));
        const kept = await keepOtherLayers(destination, staging);
        const lost = await writeDestination(destination, staging, named, options);
        if (kept.length > 0 && parseSpec(target).layer === undefined)
          lost.push(`It keeps its other layers: ${listed(kept)}.`);
        warnings.push(...lost.map((loss) => `${destination.path}: ${loss}`));
        await spareSharedPrj(destination, staging, named[0]);
      }
      // The last chance to cancel. A signal needs a full turn of the event loop to arrive.
      for (let turn = 0; turn < 2; turn++) await options.pace?.pause();
      const changed = destinations.find(({ path }, i) => stampsOf(path) !== stamps[i]);
      if (changed)
        throw new InputError(`Another program wrote ${changed.path} meanwhile, and its work was kept. Try again.`);
    });
    const main = destinations.map(({ path }) => join(path));
    return { files: [...new Set([...main, ...files])], warnings };
  } catch (error) {
    if (madeFolder) rmdirSync(folder);
    throw explain(error, 'write', parseSpec(target).path);
  }
}

async function keepOtherLayers({ path, format, layers }: Destination, staging: string): Promise<string[]> {
  if (format !== GEOPACKAGE) return [];
  const { startFromExisting } = await import('./geopackage/existing.js');
  return startFromExisting(
    path,
    join(staging, basename(path)),
    layers.map(({ name }) => name),
  );
}

async function writeDestination(
  { path, format }: Destination,
  staging: string,
  outputs: NamedOutput[],
  { pace = new Pace(), viaGdal }: WriteOptions,
): Promise<string[]> {
  const staged = join(staging, basename(path));
  if (format.writer && !(viaGdal && format.gdal)) return (await format.writer())(staged, outputs, pace);
  return (await import('./gdal/write.js')).writeWithGdal(format, staged, outputs, pace);
}

async function spareSharedPrj(destination: Destination, staging: string, { layer }: NamedOutput): Promise<void> {
  const { path } = destination;
  const shared = sharedPrj(destination);
  if (!shared) return;
  if (!(await sameCrs((await readPrj(path)).crs, layer.crs)))
    throw new InputError(
      `Cannot write ${path}: it would share ${shared} with a shapefile in another CRS. Choose another name.`,
    );
  rmSync(companionName(join(staging, basename(path)), '.prj'), { force: true });
}
