import { expect, test, vi } from 'vitest';
import { audit } from '../../core/audit/index.js';
import { simplifyScene } from '../../core/engine/simplify.js';
import { Bundles } from '../../core/geometry/bundles.js';
import { Dice } from '../rules/scenes.js';
import { line, shapesOf } from '../support/shapes.js';
import { range } from '../support/walks.js';

/** Long slanted lines, so close together that all their boxes overlap. Now and then a bend crosses a neighbour. */
function bundle(seed) {
  const dice = new Dice(seed);
  const bend = () => (dice.chance(0.03) ? dice.int(-14, 14) : dice.int(-2, 2));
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

test('the rules hold when one chord is split so often that the index is packed again', async () => {
  const spiral = range(0, 6000).map((i) => [Math.cos(i / 9), Math.sin(i / 9)].map((unit) => unit * (5 + i / 50)));
  const scene = { layers: [{ shapes: shapesOf(line(...spiral)) }], context: [{ shapes: shapesOf('POINT (0 0)') }] };
  const { keep, after } = await simplifyScene(scene, { goal: { tolerance: 1000 } });
  expect(after).toBeGreaterThan(300);
  expect((await audit(scene, keep, {})).faults).toEqual([]);
});
