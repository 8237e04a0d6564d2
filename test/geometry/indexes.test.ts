import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BlockHulls } from '../../core/geometry/block-hulls.js';
import { BoxTree } from '../../core/geometry/box-tree.js';
import { distanceToSegment } from '../../core/geometry/distance.js';
import { hilbertOrder } from '../../core/geometry/hilbert-order.js';
import { HullTree } from '../../core/geometry/hull-tree.js';
import { IntList } from '../../core/geometry/int-list.js';
import { Nearby } from '../../core/geometry/nearby.js';
import { Dice } from '../rules/scenes.js';
import { range, walk } from '../support/walks.js';

const box = fc.tuple(fc.nat(40), fc.nat(40), fc.nat(6), fc.nat(6)).map(([x, y, w, h]) => [x, y, x + w, y + h]);

test('a box tree finds what a scan finds, also after its slots have grown', () => {
  const property = fc.property(fc.array(box, { maxLength: 600, size: 'max' }), box, box, (boxes, extra, query) => {
    const tree = new BoxTree(Float64Array.from(boxes.flat()), boxes.length);
    const now = [...boxes];
    if (boxes.length > 0) {
      const slot = boxes.length >> 1;
      tree.grow(slot, Float64Array.from(extra), 0);
      now[tree.order[slot]] = boxes[tree.order[slot]].map((edge, k) => (k < 2 ? Math.min : Math.max)(edge, extra[k]));
    }
    const found = new IntList();
    tree.search(...query, found);
    const meets = (b) => b[0] <= query[2] && b[1] <= query[3] && b[2] >= query[0] && b[3] >= query[1];
    expect([
      ...found
        .view()
        .map((slot) => tree.order[slot])
        .sort(),
    ]).toEqual(range(0, now.length).filter((i) => meets(now[i])));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('the Hilbert order walks a grid from cell to neighbouring cell', () => {
  const cells = range(0, 64 * 64).map((i) => [i % 64, i >> 6]);
  const order = hilbertOrder(Float64Array.from(cells.flatMap((cell) => [...cell, ...cell])), cells.length);
  const steps = range(1, cells.length).map((i) =>
    Math.hypot(...cells[order[i]].map((v, k) => v - cells[order[i - 1]][k])),
  );
  expect(new Set(steps)).toEqual(new Set([1]));
});

test.each([[[1e9]], [[-1e9, 1e30]]])('the Hilbert order still takes short steps beside stray boxes at %j', (strays) => {
  const cells = range(0, 64 * 64).map((i) => [i % 64, i >> 6]);
  const points = [...cells, ...strays.flatMap((at) => range(0, 70).map(() => [at, at]))];
  const order = [...hilbertOrder(Float64Array.from(points.flatMap((point) => [...point, ...point])), points.length)];
  expect(order.toSorted((a, b) => a - b)).toEqual(range(0, points.length));
  const walked = order.filter((item) => item < cells.length).map((item) => cells[item]);
  const steps = walked.slice(1).map(([x, y], i) => Math.hypot(x - walked[i][0], y - walked[i][1]));
  // The grid may lie across two cells of the coarser curve. Row by row, the mean step would be 2.
  expect(steps.reduce((sum, step) => sum + step) / steps.length).toBeLessThan(1.2);
});

function distancesOf(xy, first, last, scale) {
  const at = (v) => [xy[2 * v], xy[2 * v + 1]];
  return range(first + 1, last).map((v) =>
    distanceToSegment(...at(v), ...at(first), ...at(last), scale?.[2 * v], scale?.[2 * v + 1]),
  );
}

test.each([false, true])('a hull tree finds the first farthest vertex (with scales: %s)', (scaled) => {
  for (const seed of range(1, 40)) {
    const xy = walk(seed, 400);
    const scale = scaled ? xy.map((_, i) => 1 + ((i * seed) % 7) / 4) : undefined;
    const tree = new HullTree(xy, 0, 399, scale);
    for (const [first, last] of [
      [0, 399],
      [seed, 300 + seed],
      [100, 102 + seed],
    ]) {
      const distances = distancesOf(xy, first, last, scale);
      const distance = Math.max(...distances);
      expect(tree.farthest(first, last)).toEqual({ distance, vertex: first + 1 + distances.indexOf(distance) });
    }
  }
});

test.each([false, true])('a hull tree that has been peeled still finds a spike in its core (scales: %s)', (scaled) => {
  const xy = Float64Array.from(range(0, 1200).flatMap((i) => [i, i === 601 ? 900 : (i % 2 ? 1 : -1) * (1300 - i)]));
  const scale = scaled ? xy.map((_, i) => 1 - i / 50_000) : undefined;
  const tree = new HullTree(xy, 0, 1199, scale);
  const found = range(0, 600).map((first) => {
    const distances = distancesOf(xy, first, 1199, scale);
    const { vertex } = tree.farthest(first, 1199);
    expect(vertex).toBe(first + 1 + distances.indexOf(Math.max(...distances)));
    return vertex - first;
  });
  expect(found.slice(0, 100).every((step) => step === 1)).toBe(true);
  expect(Math.max(...found)).toBeGreaterThan(60);
});

test.each([1, 9, 70, 5000])('a search near the last one finds what a scan finds, among %d growing slots', (count) => {
  const dice = new Dice(count);
  const boxNear = (x, y) => [x - dice.int(0, 9), y - dice.int(0, 9), x + dice.int(0, 9), y + dice.int(0, 9)];
  const boxes = range(0, count).flatMap(() => boxNear(dice.int(0, 500), dice.int(0, 500)));
  const tree = new BoxTree(Float64Array.from(boxes), count);
  const nearby = new Nearby(tree);
  const found = new IntList();
  const at = (slot, k) => tree.boxes[4 * slot + k];
  for (let step = 0, slot = 0; step < Math.min(400, 5 * count); step++) {
    slot = (slot + (dice.chance(0.1) ? dice.int(0, count) : 1)) % count;
    const reaching = Float64Array.from(boxNear(at(slot, 0), at(slot, 1)));
    if (dice.chance(0.3)) nearby.forget(tree.grow(dice.int(0, count - 1), reaching, 0));
    const least = dice.pick([0, slot + 1]);
    const meets = (other) => [0, 1].every((k) => at(other, k) <= at(slot, k + 2) && at(other, k + 2) >= at(slot, k));
    expect(nearby.search(slot, tree.boxes, 4 * slot, found, least)).toBe(true);
    expect([...found.view()]).toEqual(range(least, count).filter(meets));
  }
});

test('in a crowd, that search says so', () => {
  const tree = new BoxTree(new Float64Array(4 * 6000), 6000);
  expect(new Nearby(tree).search(17, tree.boxes, 4 * 17, new IntList())).toBe(false);
});

test.each([false, true])('a hull tree is exact on convex lines, where it keeps few corners (scales: %s)', (scaled) => {
  const dice = new Dice(5);
  const xy = Float64Array.from(
    range(0, 3000).flatMap((i) => [Math.cos(i / 200), Math.sin(i / 200)].map((unit) => unit * (900 + i / 99))),
  );
  expect(new BlockHulls(xy).tree(0, 2999).hull.length).toBeLessThan(130);
  const scale = scaled ? xy.map((_, i) => 3 + (i % 2)) : undefined;
  const tree = new HullTree(xy, 0, 2999, scale);
  for (const first of range(0, 60).map(() => dice.int(0, 1400))) {
    const last = dice.int(first + 2, 2999);
    const distances = distancesOf(xy, first, last, scale);
    expect(tree.farthest(first, last).vertex).toBe(first + 1 + distances.indexOf(Math.max(...distances)));
  }
});

function expectLikeAScan(tree, xy, first, last, scale) {
  const distances = distancesOf(xy, first, last, scale);
  expect(tree.farthest(first, last).distance).toBeCloseTo(Math.max(...distances), 8);
}

test.each([false, true])(
  'a hull tree finds a farthest vertex that is no corner of its hulls (scales: %s)',
  (scaled) => {
    const xy = Float64Array.from(range(0, 2200).flatMap((i) => [900 * Math.cos(2.4 * i), 900 * Math.sin(2.4 * i)]));
    const scale = scaled ? xy.map(() => 40) : undefined;
    const tree = new HullTree(xy, 0, 2199, scale);
    for (const first of range(0, 300)) expectLikeAScan(tree, xy, first, 2199 - (first % 7), scale);
  },
);

test.each([
  ['its core', 1201, 600],
  ['its margin', 2301, 940],
])('a peeled hull tree with slack finds a spike in %s', (_, spike, height) => {
  const tooth = (i) => (i % 2 ? 1 : -1) * (300 + Math.sqrt(2400 - i));
  const xy = Float64Array.from(range(0, 2400).flatMap((i) => [9 * i, i === spike ? height : tooth(i)]));
  const tree = new HullTree(xy, 0, 2399);
  for (const half of range(0, 550)) expectLikeAScan(tree, xy, 2 * half, 2399);
});

test.each([4000, 2000])('no vertex of an arc of %d lies farther outside a hull than its slack', (length) => {
  const onArc = (i) => [900 * Math.cos(i / 1500), 900 * Math.sin(i / 1500)];
  const xy = Float64Array.from(range(0, 4000).flatMap((i) => onArc(i < length ? i : 0)));
  const { hull, slack } = new BlockHulls(xy).tree(0, 3999);
  expect(slack).toBeGreaterThan(0);
  for (const v of range(0, 4000)) {
    const outwards = (other) => (xy[2 * other] * xy[2 * v] + xy[2 * other + 1] * xy[2 * v + 1]) / 900;
    expect(outwards(v) - Math.max(...hull.map(outwards))).toBeLessThanOrEqual(slack);
  }
});
