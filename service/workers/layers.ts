/** The open layers as one worker holds them. Each worker reads a layer when it first needs it. */
import { crc32 } from 'node:zlib';
import type { Layer } from '../../core/io/layer.js';
import type { TrackLayer } from '../../core/io/tracks/index.js';
import { InputError } from '../../core/model/errors.js';
import type { LayerId } from '../api.js';
import { retrieve } from '../disk/results.js';
import { liveLayer } from '../live/live-layer.js';
import { Cache } from './cache.js';
import type { Call, StockedLayer } from './channel.js';
import { readSource } from './read-source.js';

export interface AppLayer extends TrackLayer {
  /** Of a live layer: what its server keeps. */
  keep?: Uint8Array;
}

const held = new Cache<AppLayer>();
const keyOf = (id: LayerId, { revision }: StockedLayer): string => `${id} ${revision}`;

export function stocked(id: LayerId, { stock }: Call): StockedLayer {
  if (Object.hasOwn(stock.layers, id)) return stock.layers[id];
  throw new InputError('That layer is no longer open.');
}

export async function layerOf(id: LayerId, call: Call): Promise<AppLayer> {
  const { folder, layers } = call.stock;
  const open = new Set(Object.entries(layers).map(([id, layer]) => keyOf(id, layer)));
  held.forget((key) => !open.has(key));

  const { source, checksum } = stocked(id, call);
  return held.get(keyOf(id, layers[id]), async () => {
    if (source.live) return liveLayer(source, await retrieve(folder, id, 'snapshot'));
    const layer = await readSource(source, call.pace);
    if (checksum === undefined || checksum === checksumOf(layer)) return layer;
    throw new InputError(`${source.spec} has changed since it was opened. Remove the layer, and add it again.`);
  });
}

export const checksumOf = ({ shapes }: Layer): number => crc32(shapes.xy, crc32(shapes.pathStart));
