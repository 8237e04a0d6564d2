import { readLayer } from '../io/index.js';
import type { Layer, ReadOptions } from '../io/layer.js';
import { holdsTracks } from '../io/tracks/detect.js';
import type { Pace } from '../model/pace.js';
import { isTimed } from './options.js';
import type { ReadSettings, SceneSettings } from './settings.js';

/** The layers that settings name, each list in the settings' order. */
export interface Loaded {
  inputs: Layer[];
  context: Layer[];
  /** One for each pin that is a file. */
  pins: Layer[];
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
