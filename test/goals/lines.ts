import { LINE } from '../../core/geometry/shapes.js';
import type { Scene } from '../../core/model/scene.js';
import { range, walk } from '../support/walks.js';

/** An open walk on which no vertex repeats the one before, so that the engine sees every one. */
export function openWalk(seed: number, count: number) {
  return walk(seed, count).map((value, i) => (i % 2 ? value : value + 5 * Math.floor(i / 2) * (seed % 2)));
}

/** One feature for each line. */
export function sceneOfLines(...lines: Float64Array[]): Scene {
  const ends = lines.map((_, i) => lines.slice(0, i + 1).reduce((sum, xy) => sum + xy.length / 2, 0));
  const xy = Float64Array.from(lines.flatMap((line) => [...line]));
  const shapes = {
    xy,
    pathStart: Uint32Array.of(0, ...ends),
    pathKind: Uint8Array.from(lines, () => LINE),
    featureStart: Uint32Array.from(range(0, lines.length + 1)),
  };
  return { layers: [{ shapes, time: Float64Array.from(range(0, xy.length / 2)) }] };
}

/** Every way to keep both ends of a line and any of the vertices between. */
export const everyPath = (count: number) =>
  range(0, 2 ** (count - 2)).map((bits) => [0, ...range(1, count - 1).filter((v) => (bits >> (v - 1)) & 1), count - 1]);

export const pathOf = (mask: Uint8Array) => range(0, mask.length).filter((vertex) => mask[vertex] !== 0);

export const overChords = (path: number[], value: (first: number, last: number) => number) =>
  path.slice(1).map((last, i) => value(path[i], last));

export const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);
