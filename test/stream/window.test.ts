import { describe, expect, test } from 'vitest';
import { sed } from '../../core/measures/sed.js';
import { runOf } from '../../core/stream/fixes.js';
import { LIMITS } from '../../core/stream/limits.js';
import { TailCache } from '../../core/stream/tail-cache.js';
import { openWindows, WINDOWS, type WindowName } from '../../core/stream/window.js';
import { sketch, voyage, type Sent } from './support.js';

const run = (fixes: Sent[]) =>
  runOf(fixes.map((fix) => ({ ...fix, status: fix.status === undefined ? null : String(fix.status) })));

function cuts(fixes: Sent[], window: WindowName = 'nopw', tolerance = 2) {
  const course = run(fixes);
  return openWindows(sed.gauge(course), course.stay, 0, { window, tolerance }).map(({ end }) => end);
}

function offsets(fixes: Sent[], first: number, last: number) {
  const [a, b] = [fixes[first], fixes[last]];
  return fixes.slice(first + 1, last).map(({ x, y, t }) => {
    const share = (t - a.t) / (b.t - a.t);
    return Math.sqrt((x - a.x - share * (b.x - a.x)) ** 2 + (y - a.y - share * (b.y - a.y)) ** 2);
  });
}

describe.each(WINDOWS)('%s', (window) => {
  test('every chord is within the tolerance, and each cut is where the definition puts it', () => {
    for (let seed = 0; seed < 200; seed++) {
      const fixes = voyage('a', 80, seed);
      const kept = [0, ...cuts(fixes, window, 2.1), fixes.length - 1];
      kept.slice(1).forEach((end, i) => {
        expect(Math.max(0, ...offsets(fixes, kept[i], end))).toBeLessThanOrEqual(2.1);
        const floater = fixes.findIndex((_, v) => v > kept[i] && Math.max(...offsets(fixes, kept[i], v)) > 2.1);
        if (floater < 0) return expect(end).toBe(fixes.length - 1);
        const errors = offsets(fixes, kept[i], floater);
        expect(end).toBe(window === 'bopw' ? floater - 1 : kept[i] + 1 + errors.indexOf(Math.max(...errors)));
      });
    }
  });

  test('a straight line is cut when the window is full', () => {
    const fixes = Array.from({ length: 2.5 * LIMITS.window }, (_, t) => ({ id: 'a', x: t, y: 0, t }));
    expect(cuts(fixes, window)).toEqual([LIMITS.window, 2 * LIMITS.window]);
  });
});

test('an error equal to the tolerance passes', () => {
  expect(cuts(sketch('a', '0 0, 5 2, 10 0'))).toEqual([]);
  expect(cuts(sketch('a', '0 0, 5 2.001, 10 0'))).toEqual([1]);
});

test('a change of speed on a straight line is kept', () => {
  expect(cuts(sketch('a', '0 0, 1 0, 2 0, 22 0, 42 0'))).toEqual([2]);
});

test.each(['moored', 'At anchor', 'ANCHORED', 'aground', 1, 5, 6])('a stay as %s keeps its ends alone', (status) => {
  const fixes = sketch('a', '0 0, 1 0, 2 0, 50 9, 0 70, 5 0, 6 0, 7 0').map((fix, i) =>
    i >= 2 && i <= 5 ? { ...fix, status } : fix,
  );
  expect(cuts(fixes)).toEqual([2, 5]);
});

test('a stay ends where its kind changes, and other statuses are no stay', () => {
  expect(cuts(sketch('a', '0 0 anchored, 9 9 anchored, 0 1 anchored, 0 2 moored, 9 9 moored, 0 3 moored'))).toEqual([
    2, 3,
  ]);
  expect(cuts(sketch('a', '0 0 fishing, 9 9 fishing, 0 1 fishing'))).toEqual([1]);
  expect(cuts(sketch('a', '0 0, 1 0 moored, 2 0'))).toEqual([1]);
});

test('the cache of tails forgets the oldest, and never gives one that is out of date', () => {
  const cache = new TailCache(10);
  const tail = { run: run(sketch('a', '0 0')), horizon: 0 };
  for (let i = 0; i <= 10; i++) cache.put(String(i), 1, tail);
  expect([cache.take('0', 1), cache.take('9', 2), cache.take('10', 1)]).toEqual([undefined, undefined, tail]);
});
