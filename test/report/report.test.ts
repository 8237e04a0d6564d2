import { expect, test } from 'vitest';
import { audit } from '../../core/audit/index.js';
import { renderReport } from '../../core/report/index.js';
import { Drawable, View } from '../../core/report/view.js';
import { line, shapesOf, type FeatureSketch } from '../support/shapes.js';
import { range } from '../support/walks.js';

async function reportOn(before: FeatureSketch[], after: FeatureSketch[], text = 'roads') {
  const scene = { layers: [{ shapes: shapesOf(...before) }], context: [{ shapes: shapesOf('POINT (10 1)') }] };
  const simplified = [shapesOf(...after)];
  const named = [{ name: text, fid: (feature: number) => 2n ** 60n + BigInt(feature) }];
  const outcomes = [{ title: text, simplified, audit: await audit(scene, simplified, { tolerance: 1 }) }];
  return renderReport({
    title: text,
    settings: [[text, text]],
    command: text,
    unit: text,
    scene,
    layers: named,
    context: named,
    outcomes,
  });
}

const BEND = ['LINESTRING (0 0, 10 4, 20 0)'];
const STRAIGHT = ['LINESTRING (0 0, 20 0)'];
const count = (page: string, text: string) => page.split(text).length - 1;

test('it has the figures, and a picture of each fault with its features', async () => {
  const page = await reportOn(BEND, STRAIGHT);
  expect(page).toContain('2 faults.</span> 2 of 3 vertices kept.');
  expect(page).toContain('roads 1152921504606846976 at 10, 4');
  expect(count(page, '<figure>')).toBe(2);
  expect(page).toMatch(/class="context bold dots" d="M280,200h0"/);
});

test('text stays text, and nothing is loaded or run', async () => {
  const page = await reportOn(BEND, STRAIGHT, '"><script>alert(1)</script>');
  expect(page).not.toMatch(/<script|"><s(?!vg|pan|ection|ummary)|https?:|NaN|undefined/);
  expect(page).toContain('&#34;&#62;&#60;script&#62;');
});

test('it stays small with thousands of faults', async () => {
  const rows = (...middle: number[][]) =>
    range(0, 3000).map((i) => line(...[[30, 0], ...middle, [50, 0]].map(([x, y]) => [x, y + 10 * i])));
  const page = await reportOn(rows([40, 4]), rows());
  expect(page).toContain('3,000 faults');
  expect(count(page, '<figure>')).toBe(6);
  expect(page.length).toBeLessThan(100_000);
});

test('an empty layer has a report too', async () => {
  const page = await reportOn([], []);
  expect(page).toContain('No faults.');
  expect(page).not.toMatch(/NaN|Infinity|<svg/);
});

test('a view draws north up, a border once, and nothing that is out of sight', () => {
  const shapes = shapesOf(
    'LINESTRING (0 0, 5 5, 10 0)',
    'LINESTRING (10 0, 5 5)',
    'LINESTRING (50 50, 60 60)',
    'POINT (2 8)',
  );
  expect(new View([0, 0, 10, 10], 100, 100).draw(new Drawable(shapes))).toMatchObject({
    lines: 'M0,100l50,-50l50,50',
    points: 'M20,20h0',
  });
});
