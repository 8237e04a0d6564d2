/** Each rule is needed: with it off, its fault appears, to the oracle and to the audit alike. */
import { expect, test } from 'vitest';
import { audit } from '../../core/audit/index.js';
import { simplifyScene } from '../../core/engine/simplify.js';
import { line, point, polygon } from '../support/shapes.js';
import { brokenRules } from './oracle/index.js';
import { rulesOf } from './properties.js';
import { staged, type Feature, type Sketch } from './scenes.js';

const path = (text: string) => text.split(',').map((pair) => pair.trim().split(' ').map(Number));
const lines = (...texts: string[]) => texts.map((text) => line(...path(text)));
const sketch = (features: Feature[], more: Partial<Sketch> = {}): Sketch => ({
  layers: [features],
  context: [],
  rules: {},
  tolerance: 5,
  ...more,
});
const among = (...features: Feature[]) => ({ context: [{ features }] });

const BEND = '0 0, 10 4, 20 0';
const OVERPASS = lines(BEND, '8 -9, 8 9');

const CASES: [rule: string, situation: string, on: Sketch, off: Partial<Sketch>][] = [
  ['shared', 'a side road ends at a bend', sketch(lines(BEND, '10 4, 10 20')), { rules: { ignore: ['shared'] } }],
  [
    'contacts',
    'two roads join the same places',
    sketch(lines(BEND, '0 0, 10 -4, 20 0')),
    { rules: { ignore: ['contacts'] } },
  ],
  ['crossings', 'an overpass', sketch(OVERPASS), { rules: { ignore: ['crossings'] } }],
  [
    'crossings',
    'an overpass with more room than asked',
    sketch(OVERPASS, { rules: { relax: 3 } }),
    { rules: { relax: 4 } },
  ],
  ['sides', 'a short line in a bend', sketch(lines(BEND, '9 2, 11 2')), { rules: { ignore: ['sides'] } }],
  ['sides', 'the same, judged apart', sketch(lines(BEND, '9 2, 11 2')), { rules: { scope: 'independent' } }],
  [
    'sides',
    'two parts of one feature',
    sketch([lines(BEND, '9 2, 11 2').flat()], { rules: { scope: 'independent' } }),
    { rules: { scope: 'context-only' } },
  ],
  ['sides', 'a town in a bend', sketch(lines(BEND), among(point(10, 2))), { rules: { ignore: ['sides'] } }],
  [
    'sides',
    'a town, with no rules at all',
    sketch(lines(BEND), { ...among(point(10, 2)), rules: { scope: 'context-only' } }),
    { rules: { scope: 'unconstrained' } },
  ],
  [
    'relation',
    'a bend reaches into a lake',
    sketch(lines(BEND), among(polygon(path('8 3, 12 3, 10 9')))),
    { rules: { ignore: ['relation'] } },
  ],
  [
    'min-distance',
    'a house beyond the chord',
    sketch(lines(BEND), { context: [{ features: [point(10, -1)], minDistance: 2 }] }),
    among(point(10, -1)),
  ],
  [
    'direction',
    'a road reaches east of a town',
    sketch(lines('0 0, 0 20, 8 20, 12 17, 9 14'), {
      ...among(polygon(path('3 6, 10 6, 3 10'))),
      rules: { direction: true },
    }),
    { rules: {} },
  ],
  ['pin', 'a pinned bend', sketch(lines(BEND), { pins: [[10, 4]] }), { pins: [] }],
  ['spare', 'a spared line', sketch(lines(BEND), { spare: 0 }), { spare: undefined }],
];

/** The rules of `judged` that the result of `run` breaks. */
async function verdicts(run: Sketch, judged: Sketch) {
  const asRun = staged(run);
  const { keep } = await simplifyScene(asRun.scene, { ...asRun.rules, goal: { tolerance: asRun.tolerance } });
  const { scene, rules, tolerance } = staged(judged);
  return { oracle: brokenRules(judged, keep), audit: rulesOf(await audit(scene, keep, { ...rules, tolerance })) };
}

test.each(CASES)('%s: %s', async (rule, _, on, off) => {
  expect(await verdicts(on, on)).toEqual({ oracle: [], audit: [] });
  const { oracle, audit } = await verdicts({ ...on, ...off }, on);
  expect(oracle).toContain(rule);
  expect(audit).toEqual([rule]);
});
