/** Layers and results in the CRS of the map, indexed for drawing. */
import { applyMask } from '../../core/geometry/mask.js';
import type { Shapes } from '../../core/geometry/shapes.js';
import type { Crs, Layer } from '../../core/io/layer.js';
import { LevelIndex, stepsToKeep } from '../../core/methods/gradual/index.js';
import { InputError } from '../../core/model/errors.js';
import { KEPT, type Reason } from '../../core/model/result.js';
import type { Extent, Framed, LayerId, ResultId } from '../api.js';
import { retrieve, type StoredResult } from '../disk/results.js';
import { Outline } from '../tiles/outline.js';
import { shapeTile, type Drawing } from '../tiles/shape-tile.js';
import { Cache, cacheFor } from '../workers/cache.js';
import type { Call } from '../workers/channel.js';
import { layerOf } from '../workers/layers.js';
import { shapesOnMap } from './projection.js';

interface Subject extends Framed {
  layer: LayerId;
  result?: ResultId;
  cut?: number;
}

export const REASONS = new Map(Object.entries(KEPT).map(([reason, code]) => [code as number, reason as Reason]));

const results = new Cache<StoredResult>(4);
const originals = cacheFor<Layer, Drawing>(1);
const simplified = cacheFor<Layer, Drawing>(4);
const levelIndexes = cacheFor<Shapes, LevelIndex>(1);

export const resultOf = (id: ResultId, { stock }: Call): Promise<StoredResult> =>
  results.get(id, () => retrieve(stock.folder, id, 'result'));

export const crsOfMap = async ({ frame }: Framed, call: Call): Promise<Crs | undefined> =>
  (await layerOf(frame, call)).crs;

/** The place of a layer among a result's inputs. */
export function inputIndex(result: StoredResult, layer: LayerId): number {
  const index = result.setup.inputs.findIndex((input) => input.layer === layer);
  if (index < 0) throw new InputError('That layer has no part in this result.');
  return index;
}

export async function drawingOf(subject: Subject, call: Call): Promise<Drawing> {
  const { frame, result, cut } = subject;
  const layer = await layerOf(subject.layer, call);
  const crs = await crsOfMap(subject, call);
  const original = await originals(layer).get(crs?.wkt ?? '', async () => ({
    outline: new Outline(await shapesOnMap(layer.shapes, layer.crs, crs)),
  }));
  if (result === undefined) return original;

  return simplified(layer).get(`${result} ${cut} ${frame}`, async () => {
    if (result === 'live') return layer.keep ? masked(original, layer.keep) : original;
    const stored = await resultOf(result, call);
    const input = inputIndex(stored, subject.layer);
    switch (stored.kind) {
      case 'simplify': {
        const keep = stored.keep[input];
        return { ...masked(original, keep), reason: (vertex) => REASONS.get(keep[vertex]) };
      }
      case 'levels': {
        const { levels } = stored.made;
        return masked(original, levels[Math.min(cut ?? 0, levels.length - 1)].keep[input]);
      }
      case 'rank': {
        const steps = stepsToKeep(stored.made, cut ?? Infinity);
        const { shapes } = original.outline;
        const index = await levelIndexes(shapes).get(
          result,
          async () => new LevelIndex(shapes, stored.made.step[input]),
        );
        return { outline: new Outline(index.shapesAfter(steps)), sourceVertex: index.verticesAfter(steps) };
      }
      case 'check':
        return drawingOf({ frame, layer: stored.simplified[input] }, call);
    }
  });
}

export async function tile(query: Subject & { box: Extent; feature?: number }, call: Call): Promise<Uint8Array> {
  return shapeTile(await drawingOf(query, call), query.box, query.feature);
}

function masked({ outline }: Drawing, keep: Uint8Array): Drawing {
  const { shapes, sourceVertex } = applyMask({ ...outline.shapes, z: undefined, m: undefined }, keep);
  return { outline: new Outline(shapes), sourceVertex };
}
