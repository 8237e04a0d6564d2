import { expect, test } from 'vitest';
import { boxOf } from '../../core/audit/space/boxes.js';
import { SegmentIndex } from '../../core/audit/space/segment-index.js';
import type { Box } from '../../core/geometry/cells.js';
import { coincide, contact, JOINED } from '../../core/geometry/predicates.js';
import { LINE } from '../../core/geometry/shapes.js';
import { range, walk } from '../support/walks.js';

const COUNT = 1500;
const overlap = (a: Box, b: Box) => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

test.each([2, 4, 6])('finds what a scan finds, seed %i', (seed) => {
  const xy = walk(seed, COUNT);
  const shapes = {
    xy,
    pathStart: Uint32Array.of(0, COUNT),
    pathKind: Uint8Array.of(LINE),
    featureStart: Uint32Array.of(0, 1),
  };
  const index = new SegmentIndex(shapes, 0, 1);
  const segments = range(0, COUNT - 1).filter((a) => !coincide(xy, a, xy, a + 1));

  for (const first of [0, 400, 1400]) {
    const box = boxOf(xy, first, first + 30);
    const found: number[] = [];
    index.some(box, (a) => void found.push(a));
    expect(found.sort((a, b) => a - b)).toEqual(segments.filter((a) => overlap(box, boxOf(xy, a, a + 1))));
  }

  const meet = (a: number, c: number) => contact(xy, a, a + 1, xy, c, c + 1) > JOINED;
  const pairs: string[] = [];
  const done = [...index.pairs((a, _b, _p, c) => meet(a, c) && pairs.push(`${a} ${c}`))];
  expect(done.reduce((sum, share) => sum + share)).toBeCloseTo(1);
  expect(pairs.sort()).toEqual(
    segments.flatMap((a) => segments.filter((c) => a < c && meet(a, c)).map((c) => `${a} ${c}`)).sort(),
  );
  expect(pairs.length).toBeGreaterThan(100);
});
