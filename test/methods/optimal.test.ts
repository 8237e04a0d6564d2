import { describe, expect, test } from 'vitest';
import { customMeasure } from '../../core/measures/custom.js';
import { frechet } from '../../core/measures/frechet.js';
import { hausdorff } from '../../core/measures/hausdorff.js';
import { MEASURES } from '../../core/measures/index.js';
import { METHODS } from '../../core/methods/index.js';
import type { Brief } from '../../core/methods/method.js';
import { optimal } from '../../core/methods/optimal.js';
import { shortcutGraph } from '../../core/methods/shortcuts/graph.js';
import { ShortcutSearch } from '../../core/methods/shortcuts/search.js';
import { Pace } from '../../core/model/pace.js';
import { briefOf, courseOf } from '../measures/definitions.js';
import { range, walk } from '../support/walks.js';

const detour = customMeasure((run) => {
  const gap = (a: number[], b: number[]) => Math.hypot(a[0] - b[0], a[1] - b[1]);
  return Math.abs(run.slice(1).reduce((sum, p, i) => sum + gap(p, run[i]), 0) - gap(run[0], run[run.length - 1]));
});
const measures = [...MEASURES, detour];
const fits = ({ gauge, tolerance }: Brief, a: number, b: number) => gauge.error(a, b, tolerance) <= tolerance;

/** The fewest vertices between the ends, by trying every chord. */
function fewestOf(brief: Brief, first: number, last: number, allowed = (a: number, b: number) => a < b) {
  const links = [0];
  for (const b of range(first + 1, last + 1)) {
    links.push(Infinity);
    for (const a of range(first, b))
      if (links[a - first] + 1 < links[b - first] && allowed(a, b) && fits(brief, a, b))
        links[b - first] = links[a - first] + 1;
  }
  return links[last - first] - 1;
}

function expectWithinTolerance(brief: Brief, path: number[]) {
  expect(path.slice(1).filter((end, i) => end <= path[i] || !fits(brief, path[i], end))).toEqual([]);
}

const drawn = (count: number, at: (i: number) => number[]) => Float64Array.from(range(0, count).flatMap(at));

/** Long enough for blocks to be skipped, chords to be trusted and ends to be parked. */
const LONG_SHAPES: Record<string, (count: number, noise: Float64Array) => Float64Array> = {
  wave: (count, noise) => drawn(count, (i) => [i / 2, 25 * Math.sin(i / (60 + noise[2])) + noise[i] / 50]),
  spiral: (count) => drawn(count, (i) => [(9 + i / 9) * Math.cos(i / 70), (9 + i / 9) * Math.sin(i / 70)]),
  'noisy corner': (count, noise) =>
    drawn(count, (i) => [Math.min(i, count / 2) + noise[i] / 2, Math.max(i, count / 2) + noise[i + 1] / 2]),
  'shrinking shuttle': (count, noise) => drawn(count, (i) => [(i % 2 ? 1 : -1) * (count - i) * 2, noise[i] / 9]),
  'noisy shuttle': (count, noise) => drawn(count, (i) => [(i % 2) * 40 + noise[i] / 2, noise[i + 1] / 2]),
  'slow shuttle': (count, noise) => drawn(count, (i) => [i / 9 + 9 * Math.sin(i / 30), noise[i] / 9 + (i / 150) ** 2]),
};

describe.each(measures)('under $name', (measure) => {
  test('optimal keeps as few as brute force on short lines', () => {
    for (const seed of range(0, 300)) {
      const brief = briefOf(courseOf(seed, 40), measure, [0, 1, 2, 3, 5][seed % 5]);
      const [first, last] = [seed % 4, 39 - (seed % 23)];
      const kept = optimal.proposer(brief).propose(first, last);
      expectWithinTolerance(brief, [first, ...kept, last]);
      expect(kept.length, `seed ${seed}`).toBe(fewestOf(brief, first, last));
    }
  });

  test('the search keeps as few as brute force when vertices and chords are ruled out', () => {
    for (const seed of range(0, 100)) {
      const brief = briefOf(courseOf(seed, 30), measure, 2 + (seed % 7));
      const among = range(0, 30).filter((vertex) => (vertex * seed) % 5 !== 1);
      const forbids = (a: number, b: number) => (a + 2 * b + seed) % 4 === 0;
      const kept = new ShortcutSearch(brief).fewest(2, 27, { among, forbids });
      const allowed = (a: number, b: number) => (b === 27 || among.includes(b)) && !forbids(a, b);
      expect(kept?.length ?? Infinity, `seed ${seed}`).toBe(fewestOf(brief, 2, 27, allowed));
    }
  });

  test('the shortcut intervals hold exactly the chords within the tolerance', () => {
    for (const seed of range(0, 90)) {
      const brief = briefOf(courseOf(seed, 24), measure, seed % 5);
      const { rowStart, ends } = shortcutGraph(brief, 2, 23);
      const rows = range(2, 24).map((a) =>
        range(rowStart[a - 2], rowStart[a - 1]).flatMap((i) => range(ends[2 * i], ends[2 * i + 1] + 1)),
      );
      expect(rows).toEqual(range(2, 24).map((a) => range(a + 1, 24).filter((b) => fits(brief, a, b))));
    }
  });

  test.each(METHODS)('$name stays within the tolerance, and divides a chord that fits', (method) => {
    for (const seed of range(0, 40)) {
      const brief = briefOf(courseOf(seed, 60), measure, seed % 6);
      const proposer = method.proposer(brief);
      expectWithinTolerance(brief, [3, ...proposer.propose(3, 58), 58]);
      const divided = proposer.divide(7, 10);
      expect(divided).not.toEqual([]);
      expectWithinTolerance(brief, [7, ...divided, 10]);
    }
  });
});

describe.each(Object.entries(LONG_SHAPES))('on a long %s', (_, shape) => {
  test.each(MEASURES.filter(({ name }) => name !== 'frechet-search'))('$name is exact', (measure) => {
    for (const seed of [0, 2, 12]) {
      const steps = walk(2 * seed + 6, 600);
      const noise = steps.map((value, i) => value - steps[Math.max(0, i - 2)]);
      const brief = briefOf(courseOf(seed, 520, shape(520, noise)), measure, 3 + seed / 4);
      const kept = optimal.proposer(brief).propose(5, 519);
      expectWithinTolerance(brief, [5, ...kept, 519]);
      expect(kept.length, `seed ${seed}`).toBe(fewestOf(brief, 5, 519));
    }
  });
});

test('a chord may not stop short of its run', () => {
  const brief = briefOf({ xy: Float64Array.of(0, 0, 10, 0, 5, 0) }, hausdorff, 1);
  expect(optimal.proposer(brief).propose(0, 2)).toEqual([1]);
});

test('of equally short paths, the one through the corner is taken', () => {
  const xy = drawn(201, (i) => [Math.min(i, 100), Math.max(i, 100)]);
  expect(optimal.proposer(briefOf({ xy }, hausdorff, 10)).propose(0, 200)).toEqual([100]);
});

test('a long search reports progress and can be cancelled', () => {
  const controller = new AbortController();
  const pace = new Pace({ signal: controller.signal, onProgress: () => controller.abort() });
  const brief = { ...briefOf({ xy: walk(2, 5000) }, frechet, 1), pace };
  expect(() => optimal.proposer(brief).propose(0, 4999)).toThrow(/abort/i);
});
