/** What can be opened, and what can be done with it. */
import { extname } from 'node:path';
import { FAULT_KINDS, FLAW_TITLES } from '../../core/audit/faults.js';
import { featureCount } from '../../core/geometry/shapes.js';
import { companionOf } from '../../core/io/disk/files.js';
import { SHAPEFILE } from '../../core/io/formats.js';
import { driverName, FORMATS, listLayers as listFile } from '../../core/io/index.js';
import { holdsTracks } from '../../core/io/tracks/index.js';
import { MEASURES } from '../../core/measures/index.js';
import { ALGORITHM_NAMES, OBJECTIVE_NAMES } from '../../core/methods/gradual/index.js';
import { METHODS } from '../../core/methods/index.js';
import { STRATEGY_NAMES } from '../../core/methods/progressive/index.js';
import { InputError } from '../../core/model/errors.js';
import type { About, Answer, LayerId, LayerInfo, OpenLayer, Question } from '../api.js';
import { messageOf } from '../failures.js';
import { version } from '../installation.js';
import type { Call } from '../workers/channel.js';
import { checksumOf, layerOf, stocked } from '../workers/layers.js';
import { readSource } from '../workers/read-source.js';
import { describe } from './describe.js';
import { drawingOf } from './drawings.js';

export function about(): About {
  return {
    version: version(),
    driver: driverName(),
    formats: FORMATS.map(({ name, extensions, writable }) => ({
      name,
      extensions: extensions.map((extension) => extension.slice(1)),
      writable,
    })),
    methods: METHODS.map(({ name }) => name),
    measures: MEASURES.map(({ name, squareUnits, timed }) => ({ name, squareUnits, timed })),
    strategies: [...STRATEGY_NAMES],
    objectives: [...OBJECTIVE_NAMES],
    algorithms: [...ALGORITHM_NAMES],
    faultKinds: FAULT_KINDS,
    flawTitles: FLAW_TITLES,
  };
}

const isSidecar = (path: string): boolean =>
  /\.shp\.xml$/i.test(path) || Boolean(SHAPEFILE.companions?.includes(extname(path).toLowerCase()));

/** A file of tracks is one layer, whatever GDAL makes of it. */
async function layersIn(path: string, { pace }: Call): Promise<LayerInfo[]> {
  if (!(await holdsTracks(path))) return listFile(path);
  const { name, geometry, shapes } = await readSource({ spec: path }, pace);
  return [{ name, spec: path, geometry, features: featureCount(shapes) }];
}

/** `files` are those that could be listed. */
export async function listLayers(
  { paths }: Question<'listLayers'>,
  call: Call,
): Promise<Answer<'listLayers'> & { files: string[] }> {
  const listing: Answer<'listLayers'> & { files: string[] } = { layers: [], errors: [], files: [] };
  const mainFile = (path: string): string =>
    (isSidecar(path) && companionOf(path.replace(/\.xml$/i, ''), '.shp')) || path;
  for (const path of new Set(paths.map(mainFile))) {
    try {
      if (isSidecar(path))
        throw new InputError(`${path} is part of a shapefile, whose .shp is missing. Open them together.`);
      listing.layers.push(...(await layersIn(path, call)));
      listing.files.push(path);
    } catch (error) {
      listing.errors.push(messageOf(error));
    }
  }
  return listing;
}

export async function open(
  { layer: id }: { layer: LayerId },
  call: Call,
): Promise<{ layer: OpenLayer; checksum: number }> {
  const layer = await layerOf(id, call);
  const { outline } = await drawingOf({ layer: id, frame: id }, call);
  return { layer: describe(id, stocked(id, call).source, layer, outline), checksum: checksumOf(layer) };
}
