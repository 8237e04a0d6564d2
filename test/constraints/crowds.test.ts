import { expect, test, vi } from 'vitest';
import { audit } from '../../core/audit/index.js';
import { ChordBundles } from '../../core/constraints/chord-bundles.js';
import { LIVE } from '../../core/constraints/chord-table.js';
import { Draft } from '../../core/constraints/draft.js';
import { prepare } from '../../core/constraints/network.js';
import { simplifyScene } from '../../core/engine/simplify.js';
import { BoxTree } from '../../core/geometry/box-tree.js';
import { Bundles } from '../../core/geometry/bundles.js';
import { distanceToSegment } from '../../core/geometry/distance.js';
import { IntList } from '../../core/geometry/int-list.js';
import { contact, JOINED, TOUCHING } from '../../core/geometry/predicates.js';
import { inside } from '../rules/oracle/plane.js';
import { Dice } from '../rules/scenes.js';
import { line, shapesOf } from '../support/shapes.js';
import { range } from '../support/walks.js';

/** Long slanted lines, so close together that all their boxes overlap. Now and then a bend crosses a neighbour. */
function bundle(seed, bends = 0.03) {
  const dice = new Dice(seed);
  const bend = () => (dice.chance(bends) ? dice.int(-14, 14) : dice.int(-2, 2));
  return range(0, 300).map((i) => {
    const start = dice.int(0, 900);
    const points = range(0, dice.int(3, 8)).map((k) => [start + 900 * k, start + 900 * k + 5 * i + bend()]);
    return line(...(dice.chance(0.5) ? points : points.reverse()));
  });
}

test.each([0, 300])('the rules hold in a bundle of slanted lines, with relax %d', async (relax) => {
  for (const seed of range(0, 3)) {
    const admits = vi.spyOn(Bundles.prototype, 'along').mockClear();
    const scene = { layers: [{ shapes: shapesOf(...bundle(seed)) }] };
    const { keep, before, after, keptBy } = await simplifyScene(scene, { goal: { tolerance: 30 }, relax });
    expect(admits.mock.calls.length).toBeGreaterThan(0);
    expect(after).toBeLessThan(before);
    expect(keptBy.crossings).toBeGreaterThan(0);
    expect((await audit(scene, keep, { tolerance: 30, relax })).faults).toEqual([]);
  }
});

/** Lines from or to one hub, a few metres apart at their far ends. One in thirty starts along the one before it. */
function fan(seed, bends = 0.03) {
  const dice = new Dice(seed);
  const bend = () => (dice.chance(bends) ? dice.int(-40, 40) : dice.int(-1, 1));
  return range(0, 400).map((i) => {
    const points = range(1, 6).map((k) => [800 * k, 800 * k + 2 * i * k + (k > 1 ? bend() : 0)]);
    if (i % 30 === 29) points[0] = [400, 400 + i - 1];
    return line(...(dice.chance(0.5) ? [[0, 0], ...points] : [...points.reverse(), [0, 0]]));
  });
}

test.each([{}, { relax: 300 }, { ignore: ['shared'] }])('the rules hold in a fan, with %j', async (rules) => {
  for (const seed of range(0, 2)) {
    const scene = { layers: [{ shapes: shapesOf(...fan(seed)) }] };
    const { keep, before, after } = await simplifyScene(scene, { goal: { tolerance: 30 }, ...rules });
    expect(after).toBeLessThan(before);
    expect((await audit(scene, keep, { tolerance: 30, ...rules })).faults).toEqual([]);
  }
});

test('every segment of a fan that has a loose contact is found, also one that overlaps another at the hub', async () => {
  const { course, arcs, looseContacts } = await prepare({ layers: [{ shapes: shapesOf(...fan(3)) }] }, {});
  const { xy } = course;
  const segments = range(0, arcs.count).flatMap((arc) => range(arcs.first[arc], arcs.last[arc]));
  const due = segments.filter((s) => segments.some((t) => contact(xy, s, s + 1, xy, t, t + 1) >= TOUCHING));
  const found = new Set([...looseContacts.pairs.filter((_, i) => i % 3 < 2), ...looseContacts.tangled]);
  expect([...found].sort((a, b) => a - b)).toEqual(due);
});

test('twice the lines into one hub are far less than four times the work', async () => {
  const work = [];
  for (const count of [1000, 2000]) {
    const admits = vi.spyOn(Bundles.prototype, 'admits').mockClear();
    const spoke = (angle) => line(...[0, 4000, 8000].map((r) => [r * Math.cos(angle + r / 1e8), r * Math.sin(angle)]));
    const spokes = range(0, count).map((i) => spoke((2 * Math.PI * i) / count));
    await simplifyScene({ layers: [{ shapes: shapesOf(...spokes) }] }, { goal: { tolerance: 30 } });
    work.push(admits.mock.calls.length);
    admits.mockRestore();
  }
  expect(work[1] / work[0]).toBeLessThan(3);
});

test.each([
  ['bundle', bundle, 0.2],
  ['bundle that starts whole', bundle, 1],
  ['fan', fan, 0.2],
  ['fan that starts whole', fan, 1],
])('in a %s, the index misses no chord that matters, as chords split and merge', async (_, draw, kept) => {
  const network = await prepare(
    { layers: [{ shapes: shapesOf(...draw(4, 0.5)) }] },
    { ignore: ['crossings', 'contacts', 'sides'] },
  );
  const dice = new Dice(4);
  const draft = new Draft(
    network,
    network.fixed.map((reason) => reason || +dice.chance(kept)),
  );
  const { chords, index } = draft;
  expect(index.packed()).toBeUndefined();
  for (const vertex of range(0, draft.keep.length).filter((v) => !network.fixed[v] && dice.chance(0.3)))
    if (draft.keep[vertex]) draft.tryReplace(draft.before(vertex), draft.after(vertex));
    else draft.split(chords.at(draft.before(vertex)), [vertex], { reason: 'sides' }, () => undefined);

  const { ends, reach } = index;
  const live = range(0, chords.count).filter((chord) => chords.state[chord] === LIVE);
  const isOver = (chord, end) => {
    const [[x, y], [ax, ay, bx, by]] = [ends.subarray(2 * end), ends.subarray(4 * chord)];
    const [minX, minY, maxX, maxY] = index.boxes.subarray(4 * chord);
    if (x < minX || y < minY || x > maxX || y > maxY || (x === ax && y === ay) || (x === bx && y === by)) return false;
    return distanceToSegment(x, y, ax, ay, bx, by) < 0.999 * reach[chord];
  };
  const loopOf = (chord) =>
    [...range(chords.first[chord], chords.last[chord] + 1), chords.first[chord]].map((v) => [
      ...network.course.xy.subarray(2 * v, 2 * v + 2),
    ]);
  const near = new IntList();
  let seen = 0;
  for (const chord of live.filter(() => dice.chance(0.3))) {
    const others = live.filter((other) => other !== chord);
    const meets = (other) => contact(ends, 2 * chord, 2 * chord + 1, ends, 2 * other, 2 * other + 1) > JOINED;
    const due = others.filter((other) => meets(other) || isOver(chord, 2 * other) || isOver(chord, 2 * other + 1));
    index.findNeighbours({ chord, near }, false);
    expect([...near.view()]).toEqual(expect.arrayContaining(due));
    index.findChordsOver(chord, near);
    const [x, y] = ends.subarray(4 * chord);
    const over = others.filter((other) => isOver(other, 2 * chord) && inside([x, y], [loopOf(other)]));
    expect([...near.view()]).toEqual(expect.arrayContaining(over));
    seen += Math.min(due.length, 1) + over.length;
  }
  expect(seen).toBeGreaterThan(50);
});

test('a slot takes on the reach of a merged chord, and passes it to its chords once that is split', () => {
  const ends = Float64Array.of(0, 0, 50, 0, 0, 0, 100, 0, 0, 30, 100, 30);
  const bundles = new ChordBundles(new BoxTree(ends, 1), ends, Float64Array.of(1));
  const admitted = () => [bundles.runsAlong(ends, 2, 0).admits(0), bundles.chordsAlong(ends, 2, 0).admits(0)];
  expect(admitted()).toEqual([false, false]);
  bundles.add(0, ends, 1, 40);
  expect(admitted()).toEqual([true, false]);
  bundles.addPart(0);
  expect(admitted()).toEqual([true, true]);
});

test('the rules hold when one chord is split so often that the index is packed again', async () => {
  const spiral = range(0, 6000).map((i) => [Math.cos(i / 9), Math.sin(i / 9)].map((unit) => unit * (5 + i / 50)));
  const scene = { layers: [{ shapes: shapesOf(line(...spiral)) }], context: [{ shapes: shapesOf('POINT (0 0)') }] };
  const { keep, after } = await simplifyScene(scene, { goal: { tolerance: 1000 } });
  expect(after).toBeGreaterThan(300);
  expect((await audit(scene, keep, {})).faults).toEqual([]);
});
