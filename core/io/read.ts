import { accessSync, constants, statSync } from 'node:fs';
import { InputError } from '../model/errors.js';
import { Pace } from '../model/pace.js';
import { finishInterruptedWrites } from './disk/atomic.js';
import type { Reading, Source } from './format.js';
import { formatOf } from './formats.js';
import type { Layer, LayerInfo, ReadOptions } from './layer.js';
import { checkLimit } from './limits.js';
import { explain, listed, NeedsGdal } from './problems.js';
import { parseSpec } from './spec.js';
import { chosenEncoding } from './text/decode.js';

/** The layers of a file that have geometry. Given FILE:LAYER, only that one. */
export async function listLayers(spec: string, options: ReadOptions = {}): Promise<LayerInfo[]> {
  const { path, layer } = parseSpec(spec);
  return explained(path, async () => {
    const sources = await openFile(path, withPace(options));
    const layers: LayerInfo[] = [];
    for (const source of layer === undefined ? sources : [choose(sources, path, layer)])
      layers.push({ name: source.name, spec: specOf(path, source, sources), ...(await source.describe()) });
    return layers;
  });
}

/** Reads FILE, which must have one layer, or FILE:LAYER. */
export async function readLayer(spec: string, options: ReadOptions = {}): Promise<Layer> {
  const { path, layer } = parseSpec(spec);
  return explained(path, async () => {
    const sources = await openFile(path, withPace(options));
    const source = choose(sources, path, layer);
    const contents = await source.read();
    return {
      ...contents,
      name: source.name,
      spec: specOf(path, source, sources),
      table: () => explained(path, contents.table),
    };
  });
}

async function openFile(path: string, options: Reading): Promise<Source[]> {
  await finishInterruptedWrites(path);
  const stats = statSync(path);
  accessSync(path, constants.R_OK);
  if (!stats.isFile() && !stats.isDirectory())
    throw new InputError(`${path} is not an ordinary file. Save the data to a file, and name that.`);
  if (stats.isFile() && stats.size === 0)
    throw new InputError(`${path} is empty (0 bytes). Get a whole copy, or export it again.`);
  checkLimit('fileBytes', stats.size, path);
  const format = formatOf(path);
  if (stats.isDirectory() && !format?.isFolder) throw new InputError(`${path} is a folder. Name a file in it.`);
  if (options.encoding) chosenEncoding(options.encoding);
  if (format?.isZip) return (await import('./zip/read.js')).openZip(path, options, openFile);
  const withGdal = async (): Promise<Source[]> => (await import('./gdal/read.js')).openWithGdal(path, options);
  if (!format?.reader || (options.viaGdal && format.gdal)) return withGdal();
  const sources = await (await format.reader())(path, options);
  return sources.map((source) =>
    withFallback(source, async () => {
      const others = await withGdal();
      return others.length === 1 ? others[0] : choose(others, path, source.name);
    }),
  );
}

/** Leaves to GDAL what a reader finds too unusual. */
function withFallback(source: Source, fallback: () => Promise<Source>): Source {
  const either = <T>(use: (source: Source) => Promise<T>): Promise<T> =>
    use(source).catch(async (error) => {
      if (!(error instanceof NeedsGdal)) throw error;
      return use(await fallback());
    });
  return { ...source, describe: () => either((s) => s.describe()), read: () => either((s) => s.read()) };
}

function choose(sources: Source[], path: string, wanted: string | undefined): Source {
  const names = listed(sources.map(({ name }) => name));
  if (sources.length === 0) throw new InputError(`${path} has no layer with geometry. Choose another file.`);
  if (wanted === undefined) {
    if (sources.length === 1) return sources[0];
    throw new InputError(`${path} has ${sources.length} layers: ${names}. Name one, as in ${path}:${sources[0].name}`);
  }
  const fold = (name = ''): string => name.normalize().toLowerCase();
  const source =
    sources.find(({ name }) => name === wanted) ??
    sources.find(({ name, alias }) => [fold(name), fold(alias)].includes(fold(wanted)));
  if (!source) throw new InputError(`${path} has no layer "${wanted}". Name one of: ${names}.`);
  return source;
}

const withPace = (options: ReadOptions): Reading => ({ ...options, pace: options.pace ?? new Pace() });

const specOf = (path: string, source: Source, all: Source[]): string =>
  all.length > 1 ? `${path}:${source.name}` : path;

async function explained<T>(path: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw explain(error, 'read', path);
  }
}
