import { expect, onTestFinished, test, vi } from 'vitest';
import { Draft } from '../../core/constraints/draft.js';
import { prepare } from '../../core/constraints/network.js';
import { Partings } from '../../core/constraints/partings.js';
import { conclude } from '../../core/engine/conclude.js';
import { solve } from '../../core/engine/solve.js';
import { hausdorff } from '../../core/measures/hausdorff.js';
import { dp } from '../../core/methods/dp.js';
import { Pace } from '../../core/model/pace.js';
import { KEPT } from '../../core/model/result.js';
import { brokenRules } from '../rules/oracle/index.js';
import { Dice, randomSketch, staged } from '../rules/scenes.js';
import { line, shapesOf } from '../support/shapes.js';
import { range } from '../support/walks.js';

const solved = async (scene, rules, tolerance) =>
  solve(await prepare(scene, rules), { tolerance, method: dp, measure: hausdorff });

function freeVertices(draft) {
  const vertices = [];
  draft.forEachChord((first) => draft.network.fixed[first] === 0 && vertices.push(first));
  return vertices;
}

test('the merge pass leaves no vertex that the oracle would let go', async () => {
  let tried = 0;
  for (const seed of range(0, 120)) {
    const sketch = { ...randomSketch(seed), context: [], rules: {}, geographic: false };
    const { scene, tolerance } = staged(sketch);
    const draft = await solved(scene, {}, tolerance);
    for (const vertex of freeVertices(draft).filter((v) => draft.keep[v] !== KEPT.ring)) {
      const masks = draft.network.topology.masks(draft.keep.with(vertex, 0));
      expect(brokenRules(sketch, masks), `seed ${seed}`).not.toEqual([]);
      tried++;
    }
  }
  expect(tried).toBeGreaterThan(100);
});

/** Lines that wander together, closer than the tolerance. With much jitter they cross. */
function denseScene(seed, jitter) {
  const dice = new Dice(seed);
  let y = 0;
  const course = range(0, 150).map(() => (y += dice.int(-12, 12)));
  const lines = range(0, 20).map((l) => line(...course.map((y, i) => [5 * i, y + 7 * l + dice.int(-jitter, jitter)])));
  return { layers: [{ shapes: shapesOf(...lines) }] };
}

test.each([
  ['by default', {}, 3],
  ['with relax', { relax: 60 }, 4],
  ['with crossings ignored', { ignore: ['crossings', 'sides'] }, 4],
])(
  'among dense lines, %s, a parting refuses only what the rules would, and none is left to merge',
  async (_, rules, jitter) => {
    const { blockerOf } = Partings.prototype;
    const splits = vi.spyOn(Draft.prototype, 'split');
    let refusals = 0;
    const hints = vi.spyOn(Partings.prototype, 'blockerOf').mockImplementation(function (first, vertex, last) {
      const blocker = blockerOf.call(this, first, vertex, last);
      if (blocker < 0) return blocker;
      refusals++;
      expect(splits.mock.contexts.at(-1).tryReplace(first, last)).toBeDefined();
      return blocker;
    });
    onTestFinished(() => [splits, hints].forEach((spy) => spy.mockRestore()));
    for (const seed of range(0, 6)) {
      const draft = await solved(denseScene(seed, jitter), rules, 30);
      if (draft.network.runsCanMeet) continue;
      const gauge = hausdorff.gauge(draft.network.course);
      for (const vertex of freeVertices(draft)) {
        const [first, last] = [draft.before(vertex), draft.after(vertex)];
        if (gauge.error(first, last) <= 30) expect(draft.tryReplace(first, last), `seed ${seed}`).toBeDefined();
      }
    }
    // Where chords may cross, a crossing is no proof of a fault.
    expect(refusals > 0).toBe(jitter === 3);
  },
);

test('a chord that only joins the merged one does not block it', async () => {
  const shapes = shapesOf('LINESTRING (0 0, 50 10, 100 0)', 'LINESTRING (100 0, 100 90)', 'LINESTRING (50 -9, 50 5)');
  const network = await prepare({ layers: [{ shapes }] }, {});
  const { partings } = new Draft(network, network.fixed.with(1, KEPT.contacts));
  const blockerAmong = (first, last) => (partings.note(1, first, last), partings.blockerOf(0, 1, 2));
  expect([blockerAmong(3, 4), blockerAmong(5, 6)]).toEqual([-1, 5]);
});

test('any sequence of accepted and refused changes keeps the rules', async () => {
  const outcomes = new Set();
  for (const seed of range(0, 150)) {
    const sketch = { ...randomSketch(seed), tolerance: Infinity };
    const { scene, rules } = staged(sketch);
    const network = await prepare(scene, rules);
    const draft = new Draft(
      network,
      network.fixed.map((reason) => reason || KEPT.tolerance),
    );
    const dice = new Dice(seed);
    for (let step = 0; step < 60 && freeVertices(draft).length > 0; step++) {
      const vertex = dice.pick(freeVertices(draft));
      const [first, last] = [draft.before(vertex), draft.after(vertex)];
      const before = draft.keep.slice();
      const refusal = draft.tryReplace(
        first,
        last,
        range(first + 1, last).filter(() => dice.chance(0.3)),
      );
      if (refusal) expect(String(draft.keep)).toBe(String(before));
      outcomes.add(refusal?.reason);
    }
    expect(brokenRules(sketch, network.topology.masks(draft.keep)), `seed ${seed}`).toEqual([]);
  }
  for (const outcome of [undefined, 'ring', 'contacts', 'sides', 'relation']) expect(outcomes).toContain(outcome);
});

test('the screen clears most chords, and of each conflict leaves a chord to test', async () => {
  const seen = { chords: 0, cleared: 0, conflicts: 0 };
  for (const seed of range(0, 200)) {
    const { scene } = staged({ ...randomSketch(seed), context: [] });
    const network = await prepare(scene, {});
    const dice = new Dice(seed);
    const draft = new Draft(
      network,
      network.fixed.map((reason) => reason || +dice.chance(0.6)),
    );
    const suspects = await draft.screen(new Pace());
    for (const chord of range(0, draft.chords.count).filter((each) => !draft.chords.isOriginal(each))) {
      seen.chords++;
      if (draft.failsAlone(chord)) continue;
      if (!suspects[chord]) seen.cleared++;
      const objection = draft.test(chord, true);
      if (!objection) continue;
      seen.conflicts++;
      const other = objection.reason === 'contacts' ? draft.chords.at(objection.blocker[0]) : chord;
      expect(suspects[chord] || (suspects[other] && !draft.chords.isOriginal(other)), `seed ${seed}`).toBeTruthy();
    }
  }
  expect(seen.cleared).toBeGreaterThan(seen.chords / 3);
  expect(seen.conflicts).toBeGreaterThan(30);
});

test('a kept vertex says which rule kept it, and because of what', async () => {
  const shapes = shapesOf(
    'LINESTRING (0 0, 50 10, 100 0)',
    'LINESTRING (0 100, 50 101, 100 100)',
    'LINESTRING (50 101, 50 200, 51 250, 50 300)',
    'LINESTRING (0 270, 100 270)',
  );
  const context = [{ shapes: shapesOf('POINT (500 500)', 'POINT (50 5)') }];
  const result = conclude(await solved({ layers: [{ shapes }], context }, {}, 20), hausdorff);
  expect([1, 4, 7, 8].map((vertex) => [result.keep[0][vertex], result.causeOf(0, vertex)])).toEqual([
    [KEPT.sides, { layer: 0, feature: 1, context: true }],
    [KEPT.shared, { layer: 0, feature: 2 }],
    [0, undefined],
    [KEPT.crossings, { layer: 0, feature: 3 }],
  ]);
  expect(result.flaws).toMatchObject([{ kind: 'crossing', count: 1, examples: [{ y: 270 }] }]);
});
