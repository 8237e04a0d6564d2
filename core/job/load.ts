import { readLayer } from '../io/index.js';
import type { Layer, ReadOptions } from '../io/layer.js';
import type { Pace } from '../model/pace.js';
import type { SceneSettings } from './settings.js';

/** The layers that settings name, each list in the settings' order. */
export interface Loaded {
  inputs: Layer[];
  context: Layer[];
  /** One for each pin that is a file. */
  pins: Layer[];
}

/** Reads one layer to simplify. */
export function loadInput(spec: string, settings: Omit<SceneSettings, 'inputs'>, pace?: Pace): Promise<Layer> {
  return readLayer(spec, readOptions(settings, pace));
}

export async function loadLayers(settings: SceneSettings, pace?: Pace): Promise<Loaded> {
  const loaded: Loaded = { inputs: [], context: [], pins: [] };
  const options = readOptions(settings, pace);
  for (const spec of settings.inputs) loaded.inputs.push(await loadInput(spec, settings, pace));
  for (const { file } of settings.context ?? []) loaded.context.push(await readLayer(file, options));
  for (const pin of settings.pins ?? []) if (typeof pin === 'string') loaded.pins.push(await readLayer(pin, options));
  return loaded;
}

function readOptions({ viaGdal, encoding }: Omit<SceneSettings, 'inputs'>, pace?: Pace): ReadOptions {
  return { viaGdal, encoding, pace };
}
