import { setTimeout as sleep } from 'node:timers/promises';
import { featureOfPaths, ownerOf, pathCount } from '../geometry/shapes.js';
import { crsFromCode } from '../io/crs.js';
import { labelsOf, type TrackLayer, type TrackOptions } from '../io/tracks/index.js';
import { wholeShapesIn } from '../job/project.js';
import { InputError } from '../model/errors.js';
import type { Pace } from '../model/pace.js';
import type { Receipt } from './api.js';
import type { StreamClient } from './client.js';

/** Fixes that fall due within this time go in one batch. */
const TICK_MS = 100;
/** A longer silence in the file is cut short. */
const LONGEST_WAIT_MS = 5000;

export interface Feed {
  /** Of each fix, ascending. */
  times: Float64Array;
  /** The fix at a place in that order, as a line of NDJSON. */
  line(i: number): string;
}

/** A layer's fixes in the order of their times, in a server's CRS. */
export async function feedOf(layer: TrackLayer, crs: string, options: TrackOptions): Promise<Feed> {
  const { time } = layer;
  if (!time) throw new InputError(layer.untimed);
  const { ids, statusOf } = await labelsOf(layer, options);
  const shapes = await wholeShapesIn(layer, await crsFromCode(crs));
  const featureOf = featureOfPaths(shapes);
  const starts = shapes.pathStart.subarray(0, pathCount(shapes));
  const order = Uint32Array.from(time.keys()).sort((a, b) => time[a] - time[b] || a - b);
  return {
    times: Float64Array.from(order, (v) => time[v]),
    line(i) {
      const v = order[i];
      const id = ids[featureOf[ownerOf(starts, v)]];
      return JSON.stringify({ id, x: shapes.xy[2 * v], y: shapes.xy[2 * v + 1], t: time[v], status: statusOf(v) });
    },
  };
}

export interface ReplayOptions {
  /** Seconds of the file for each second that passes. Infinity sends as fast as the server takes them. */
  speed: number;
  batch: number;
  pace: Pace;
}

export async function replay({ times, line }: Feed, client: StreamClient, options: ReplayOptions): Promise<Receipt> {
  const { speed, batch, pace } = options;
  const total: Receipt = { received: 0, stored: 0 };
  let began = performance.now();
  const wait = (i: number): number => began + (1000 * (times[i] - times[0])) / speed - performance.now();
  pace.begin('Sending', times.length);
  for (let next = 0; next < times.length;) {
    began -= Math.max(0, wait(next) - LONGEST_WAIT_MS);
    if (wait(next) > 0) await sleep(wait(next));
    const lines: string[] = [];
    do lines.push(line(next++));
    while (next < times.length && lines.length < batch && wait(next) < TICK_MS);
    const { received, stored } = await client.post(lines);
    total.received += received;
    total.stored += stored;
    pace.advance(lines.length);
  }
  return total;
}
