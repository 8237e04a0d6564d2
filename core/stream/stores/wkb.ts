/** The two geometries that a store holds, as little-endian ISO WKB after `lead` bytes that are left for a header. */
import type { Line } from '../fixes.js';

const POINT = 1;
const LINE_STRING_M = 2002;

function start(type: number, lead: number, bytes: number): Buffer {
  const wkb = Buffer.allocUnsafe(lead + 5 + bytes);
  wkb[lead] = 1;
  wkb.writeUInt32LE(type, lead + 1);
  return wkb;
}

export function pointWkb(x: number, y: number, lead: number): Buffer {
  const wkb = start(POINT, lead, 16);
  wkb.writeDoubleLE(y, wkb.writeDoubleLE(x, lead + 5));
  return wkb;
}

export function lineWkb({ xy, time }: Line, lead = 0): Buffer {
  const wkb = start(LINE_STRING_M, lead, 4 + 24 * time.length);
  let at = wkb.writeUInt32LE(time.length, lead + 5);
  for (let v = 0; v < time.length; v++) {
    at = wkb.writeDoubleLE(xy[2 * v], at);
    at = wkb.writeDoubleLE(xy[2 * v + 1], at);
    at = wkb.writeDoubleLE(time[v], at);
  }
  return wkb;
}

export function lineOfWkb(wkb: Uint8Array): Line {
  const view = new DataView(wkb.buffer, wkb.byteOffset, wkb.byteLength);
  const length = view.getUint32(5, true);
  const line = { xy: new Float64Array(2 * length), time: new Float64Array(length) };
  for (let v = 0, at = 9; v < length; v++, at += 24) {
    line.xy[2 * v] = view.getFloat64(at, true);
    line.xy[2 * v + 1] = view.getFloat64(at + 8, true);
    line.time[v] = view.getFloat64(at + 16, true);
  }
  return line;
}
