import { existsSync, statSync } from 'node:fs';
import { readLayer } from '../io/index.js';
import type { Layer, ReadOptions } from '../io/layer.js';
import { parseSpec } from '../io/spec.js';
import { holdsTracks } from '../io/tracks/detect.js';
import type { Pace } from '../model/pace.js';
import { hire } from '../threads/crew.js';
import { isTimed } from './options.js';
import type { ReadSettings, SceneSettings } from './settings.js';

const WORKER_FROM_BYTES = 16_000_000;

/** The layers that settings name, each list in the settings' order. */
export interface Loaded {
  inputs: Layer[];
  context: Layer[];
  /** One for each pin that is a file. */
  pins: Layer[];
}

/** Starts a worker for large inputs, so that it can help to read them and is ready for the engine. */
export function hireForFiles({ inputs, threads }: { inputs: string[]; threads?: number }): void {
  const bytesOf = (spec: string): number => {
    const { path } = parseSpec(spec);
    return existsSync(path) ? statSync(path).size : 0;
  };
  if (inputs.some((spec) => bytesOf(spec) >= WORKER_FROM_BYTES)) hire(threads, 1);
}

/** Reads one layer to simplify. */
export async function loadInput(spec: string, settings: Omit<SceneSettings, 'inputs'>, pace?: Pace): Promise<Layer> {
  const { tracks } = settings;
  const options = readOptions(settings, pace);
  if (!isTimed(settings) && !tracks?.write && !(await holdsTracks(spec, tracks))) return readLayer(spec, options);
  return (await import('../io/tracks/index.js')).readTracks(spec, { ...tracks, ...options });
}

export async function loadLayers(settings: SceneSettings, pace?: Pace): Promise<Loaded> {
  const loaded: Loaded = { inputs: [], context: [], pins: [] };
  const options = readOptions(settings, pace);
  for (const spec of settings.inputs) loaded.inputs.push(await loadInput(spec, settings, pace));
  for (const { file } of settings.context ?? []) loaded.context.push(await readLayer(file, options));
  for (const pin of settings.pins ?? []) if (typeof pin === 'string') loaded.pins.push(await readLayer(pin, options));
  return loaded;
}

function readOptions({ viaGdal, encoding }: ReadSettings, pace?: Pace): ReadOptions {
  return { viaGdal, encoding, pace };
}
