import type { Box } from '../geometry/cells.js';

/** A position as it was reported. Its id, time and place are its identity. */
export interface Fix {
  id: string;
  t: number;
  x: number;
  y: number;
  status: string | null;
}

/** What orders the fixes of a track. The place settles ties, so that the order of arrival never does. */
export type Key = [t: number, x: number, y: number];

export const BEFORE_ALL: Key = [-Infinity, 0, 0];
export const AFTER_ALL: Key = [Infinity, 0, 0];

export const compareKeys = (a: Key, b: Key): number => a[0] - b[0] || a[1] - b[1] || a[2] - b[2];
export const compareFixes = (a: Fix, b: Fix): number => a.t - b.t || a.x - b.x || a.y - b.y;

/** Positions in order of time. */
export interface Line {
  xy: Float64Array;
  time: Float64Array;
}

/** Consecutive fixes of one track. */
export interface Run extends Line {
  /** 0 under way, and otherwise the AIS code of the stay. */
  stay: Uint8Array;
}

export const keyAt = ({ xy, time }: Line, v: number): Key => [time[v], xy[2 * v], xy[2 * v + 1]];
export const lastKey = (line: Line): Key => keyAt(line, line.time.length - 1);

const STAYS = new Map(Object.entries({ 1: 1, anchor: 1, anchored: 1, atanchor: 1, 5: 5, moored: 5, 6: 6, aground: 6 }));

const stayOf = (status: string | null): number =>
  status === null ? 0 : (STAYS.get(status.toLowerCase().replace(/[\s_-]/g, '')) ?? 0);

export const emptyRun = (length = 0): Run => ({
  xy: new Float64Array(2 * length),
  time: new Float64Array(length),
  stay: new Uint8Array(length),
});

export function runOf(fixes: Omit<Fix, 'id'>[]): Run {
  const run = emptyRun(fixes.length);
  fixes.forEach(({ t, x, y, status }, v) => {
    run.xy[2 * v] = x;
    run.xy[2 * v + 1] = y;
    run.time[v] = t;
    run.stay[v] = stayOf(status);
  });
  return run;
}

export function joinRuns(runs: Run[]): Run {
  const joined = emptyRun(runs.reduce((total, run) => total + run.time.length, 0));
  let at = 0;
  for (const { xy, time, stay } of runs) {
    joined.xy.set(xy, 2 * at);
    joined.time.set(time, at);
    joined.stay.set(stay, at);
    at += time.length;
  }
  return joined;
}

/** A copy of the fixes from `first` on. */
export const restOf = ({ xy, time, stay }: Run, first: number): Run => ({
  xy: xy.slice(2 * first),
  time: time.slice(first),
  stay: stay.slice(first),
});

export function boxOf(xy: Float64Array, first = 0, last = xy.length / 2 - 1): Box {
  const box: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 2 * first; i <= 2 * last + 1; i++) {
    box[i & 1] = Math.min(box[i & 1], xy[i]);
    box[2 + (i & 1)] = Math.max(box[2 + (i & 1)], xy[i]);
  }
  return box;
}

export const unionOf = (boxes: Box[]): Box =>
  boxes.reduce((a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])]);
