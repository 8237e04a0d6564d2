import { expect, test } from 'vitest';
import { IntList } from '../../core/geometry/int-list.js';
import { contact, TOUCHING } from '../../core/geometry/predicates.js';
import { sharedFloats } from '../../core/geometry/shared-arrays.js';
import { Pace } from '../../core/model/pace.js';
import { findLooseContacts } from '../../core/topology/loose-contacts.js';
import { PieceWalk } from '../../core/topology/piece-walk.js';
import { cutIntoPieces } from '../../core/topology/pieces.js';
import { likelyRevisits, nextIn } from '../../core/topology/place-filter.js';
import { wordsOf } from '../../core/topology/place-hash.js';
import { Topology } from '../../core/topology/topology.js';
import { Dice, randomSketch } from '../rules/scenes.js';
import { line, pathsOf, shapesOf } from '../support/shapes.js';
import { range, walk } from '../support/walks.js';

const topologyOf = (...layers) =>
  new Topology(
    layers.map((shapes) => ({ shapes })),
    { sharing: 'all', turnRings: true },
  );
const placeAt = ({ paths: { xy } }, v) => `${xy[2 * v] + 0},${xy[2 * v + 1] + 0}`;

function naiveCutsOf(lines) {
  const passages = new Map();
  const expected = new Set();
  for (const points of lines)
    points
      .map(String)
      .filter((place, i, all) => place !== all[i - 1])
      .forEach((place, i, all) => {
        const neighbours = [all[i - 1], all[i + 1]];
        const passage = String(neighbours.toSorted());
        if (
          neighbours.includes(undefined) ||
          neighbours[0] === neighbours[1] ||
          (passages.get(place) ?? passage) !== passage
        )
          expected.add(place);
        passages.set(place, passage);
      });
  return expected;
}

function cutsOf(lines) {
  const topology = topologyOf(shapesOf(...lines.map((points) => line(...points))));
  const { first, last } = topology.arcs;
  return new Set([...first, ...last].map((v) => placeAt(topology, v)));
}

test('lines are cut exactly at their ends and where they meet, part or turn back', () => {
  for (const seed of range(0, 400)) {
    const dice = new Dice(seed);
    const lines = range(0, 3).map(() =>
      range(0, dice.pick([2, 3, 4, 9])).map(() => [dice.pick(range(0, 6)), dice.pick(range(0, 4))]),
    );
    expect(cutsOf(lines)).toEqual(naiveCutsOf(lines));
  }
});

test('each segment is in one arc, and each input vertex finds its own place', () => {
  for (const seed of range(0, 300)) {
    const layers = randomSketch(seed).layers.map((features) => shapesOf(...features));
    const topology = topologyOf(...layers);
    const { arcs } = topology;
    const segments = range(0, arcs.count)
      .flatMap((arc) => range(arcs.first[arc], arcs.last[arc]))
      .map((v) => String([placeAt(topology, v), placeAt(topology, v + 1)].sort()));
    expect(new Set(segments).size).toBe(segments.length);
    layers.forEach((shapes, layer) => {
      const vertices = [...topology.verticesOf(layer)];
      expect(vertices.map((v) => placeAt(topology, v))).toEqual(pathsOf(shapes).flat().map(String));
      expect(vertices.map((_, source) => topology.vertexOf(layer, source))).toEqual(vertices);
    });
  }
});

test('0 and -0 are one place', () => {
  expect(topologyOf(shapesOf(line([-5, 1], [0, 0], [5, 1]), line([-0, -0], [0, -9]))).arcs.count).toBe(3);
});

test('a large layer of clean lines is borrowed, and one with a repeat is copied', () => {
  const xy = sharedFloats(100_000);
  xy.set(walk(2, 50_000));
  const shapes = {
    xy,
    pathStart: Uint32Array.of(0, 50_000),
    pathKind: Uint8Array.of(1),
    featureStart: Uint32Array.of(0, 1),
  };
  expect(topologyOf(shapes).paths.xy.buffer === xy.buffer).toBe(true);
  xy.copyWithin(20, 22, 24);
  expect(topologyOf(shapes).paths.xy.length).toBe(99_998);
});

async function contactsOf(xy) {
  const last = xy.length / 2 - 1;
  const { pairs, tangled } = await findLooseContacts(
    { xy, first: Int32Array.of(0), last: Int32Array.of(last) },
    new Pace(),
  );
  const found = range(0, pairs.length / 3).map((i) => [...pairs.slice(3 * i, 3 * i + 2).sort(), pairs[3 * i + 2]]);
  const all = range(0, last).flatMap((s) =>
    range(s + 1, last)
      .map((t) => [s, t, contact(xy, s, s + 1, xy, t, t + 1)])
      .filter(([, , kind]) => kind >= TOUCHING),
  );
  return { found: found.sort((a, b) => a[0] - b[0] || a[1] - b[1]), all, tangled: new Set(tangled) };
}

test('loose contacts are those of all pairs of segments', async () => {
  for (const seed of range(0, 60)) {
    const { found, all } = await contactsOf(walk(seed, 250));
    expect(found).toEqual(all);
  }
});

test('so they are on a raster, whose staircases make long pieces', async () => {
  for (const seed of range(0, 40)) {
    const steps = new Dice(seed);
    const at = [0, 0];
    const points = range(0, 200).flatMap((i) => {
      const axis = steps.chance(0.85) ? i % 2 : steps.int(0, 1);
      at[axis] += axis === seed % 2 ? steps.int(-1, 4) : steps.int(-3, 3);
      return [...at];
    });
    const { found, all } = await contactsOf(Float64Array.from(points));
    expect(found).toEqual(all);
  }
  const xy = Float64Array.from(range(0, 33).flatMap((i) => [(i + 1) >> 1, i >> 1]));
  expect([...cutIntoPieces({ xy, first: Int32Array.of(0), last: Int32Array.of(32) }).segments]).toEqual([32]);
});

test('a piece that only rounding puts to one side of another is still compared with it', () => {
  const onTheLine = (x) => [Math.fround(x), 3 * Math.fround(x)];
  for (const k of range(1, 200)) {
    const xy = Float64Array.from(
      [onTheLine(k / 7e8), onTheLine(999), onTheLine(k * Math.PI), [0, 900], [0, 9], [1, 99]].flat(),
    );
    expect(contact(xy, 0, 1, xy, 2, 3)).toBe(TOUCHING);
    const pieces = cutIntoPieces({ xy, first: Int32Array.of(0, 2, 4), last: Int32Array.of(1, 3, 5) });
    const others = new IntList();
    for (const first of [2, 4]) others.push(pieces.first.indexOf(first));
    new PieceWalk(pieces).dropThoseAside(pieces.first.indexOf(0), others);
    expect([...others.view()]).toEqual([pieces.first.indexOf(2)]);
  }
});

const dice = new Dice(7);
test.each([
  ['a knot', range(0, 1200).map(() => dice.pick(range(0, 1000)) / 50)],
  ['laps that drift', range(0, 1500).flatMap((i) => [((i + 1) & 2 ? 400 : 0) + i / 8, (i & 2 ? 400 : 0) + i / 8])],
])('in %s, only contacts between two tangled segments go unlisted', async (_, tangle) => {
  const { found, all, tangled } = await contactsOf(Float64Array.from([...walk(6, 100), ...tangle, ...walk(12, 100)]));
  expect(tangled.size).toBeGreaterThan(100);
  expect(found.length).toBeLessThan(all.length / 10);
  const listed = new Set(found.map(String));
  const due = all.filter((pair) => !(tangled.has(pair[0]) && tangled.has(pair[1])) || listed.has(String(pair)));
  expect(found.join(' ')).toBe(due.join(' '));
  const met = new Set(all.flatMap(([s, t]) => [s, t]));
  expect([...tangled].filter((segment) => !met.has(segment))).toEqual([]);
});

test('paths that share long stretches, in either direction, are cut where a naive count says', () => {
  for (const seed of range(0, 200)) {
    const dice = new Dice(seed);
    const road = range(0, 60).map((i) => [i, (i * i) % 7]);
    // Each line runs along the road, and now and then turns back or leaves it for a step.
    const lines = range(0, 3).map((own) => {
      let [at, way] = [dice.int(20, 40), dice.pick([1, -1])];
      return range(0, 20).map((step) => {
        if (dice.chance(0.04)) way = -way;
        at += way;
        return dice.chance(0.03) ? [at, 100 + 20 * own + step] : road[(at + 60) % 60];
      });
    });
    expect(cutsOf(lines)).toEqual(naiveCutsOf(lines));
  }
});

test('the filter of revisits misses none, and passes few others', () => {
  const xy = walk(2, 20_000);
  const twins = range(0, 200).map((i) => [37 * i, 19_999 - 11 * i]);
  for (const [a, b] of twins) xy.copyWithin(2 * b, 2 * a, 2 * a + 2);
  const likely = new Set();
  const { bits } = likelyRevisits(wordsOf(xy), new Pace());
  for (let vertex = 0; (vertex = nextIn(bits, vertex, 20_000)) < 20_000; vertex++) likely.add(vertex);
  expect(twins.flat().filter((vertex) => !likely.has(vertex))).toEqual([]);
  expect(likely.size).toBeLessThan(420);
});
