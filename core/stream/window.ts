import type { Gauge } from '../measures/measure.js';
import { LIMITS } from './limits.js';

/** Where a window that has grown too far closes: at its worst fix (normal), or at the one before its end (before). */
export const WINDOWS = ['nopw', 'bopw'] as const;
export type WindowName = (typeof WINDOWS)[number];

/** A window closed at the fix `end`, on seeing the fix `seen`. Nothing after that one had a say. */
export interface Cut {
  end: number;
  seen: number;
}

export interface WindowOptions {
  window: WindowName;
  tolerance: number;
}

/** Whether the window that opens at `anchor` lies inside one stay. */
export const isStay = (stay: Uint8Array, anchor: number): boolean =>
  stay[anchor] !== 0 && stay[anchor] === stay[anchor + 1];

/**
 * The opening window of Meratnia and de By, over a run that starts at an anchor and whose fixes before `firstNew` are
 * known to leave the window open. Every chord between cuts, and the one from the last cut to the end of the run, is
 * within the tolerance or inside a stay. The cuts do not depend on how the fixes are split over calls.
 */
export function openWindows(gauge: Gauge, stay: Uint8Array, firstNew: number, options: WindowOptions): Cut[] {
  const { window, tolerance } = options;
  const cuts: Cut[] = [];
  let anchor = 0;
  for (let floater = Math.max(2, firstNew); floater < stay.length; floater++) {
    let end = floater - 1;
    if (isStay(stay, anchor)) {
      if (stay[floater] === stay[anchor] && floater - anchor <= LIMITS.stayWindow) continue;
    } else if (stay[end] === 0 && floater - anchor <= LIMITS.window) {
      if (gauge.error(anchor, floater, tolerance) <= tolerance) continue;
      if (window === 'nopw') end = gauge.worst(anchor, floater);
    }
    cuts.push({ end, seen: floater });
    anchor = end;
    // The floater starts again two past the anchor: left in place, it would skip chords that a later cut may emit.
    floater = anchor + 1;
  }
  return cuts;
}
