import { accessSync, constants, statSync } from 'node:fs';
import { InputError } from '../model/errors.js';
import { Pace } from '../model/pace.js';
import { finishInterruptedWrites } from './disk/atomic.js';
import type { Reading, Source } from './format.js';
import { formatOf } from './formats.js';
import type { Layer, LayerInfo, ReadOptions } from './layer.js';
import { checkLimit } from './limits.js';
import { explain, listed } from './problems.js';
import { parseSpec } from './spec.js';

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
  const reader = await formatOf(path)?.reader?.();
  if (!reader) throw new InputError(`${path} is in no format that can be read.`);
  return reader(path, options);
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
