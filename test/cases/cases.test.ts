/** Small hard cases, most of a kind that users of other simplifiers have reported. */
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { audit } from '../../core/audit/index.js';
import { simplifyScene } from '../../core/engine/simplify.js';
import { openJob, simplifyOptions, type MethodSettings, type RuleSettings } from '../../core/job/index.js';
import { METHODS } from '../../core/methods/index.js';
import { pathTexts } from '../support/shapes.js';

const fileOf = (name: string) => join(import.meta.dirname, `${name}.geojson`);
const sizes = (paths: string[]) => paths.map((path) => path.split(',').length);
const THREADING = { tolerance: 50, context: [{ file: fileOf('threading-context') }] };

/** The paths that are left, and their faults under the rules, even if it was run without them. */
async function run(name: string, given: MethodSettings & RuleSettings) {
  const settings = { inputs: [fileOf(name)], tolerance: 20, ...given };
  const { scene, crs, rules } = await openJob(settings);
  const { keep } = await simplifyScene(scene, simplifyOptions(settings, crs));
  const { faults } = await audit(scene, keep, { ...rules, scope: 'all', tolerance: Number(settings.tolerance) });
  return { paths: pathTexts(scene.layers[0].shapes, keep[0]), faults };
}

describe.each(METHODS.map(({ name }) => name))('%s', (method) => {
  async function simplified(name: string, settings: MethodSettings & RuleSettings = {}) {
    const { paths, faults } = await run(name, { method, ...settings });
    expect(faults).toEqual([]);
    return paths;
  }

  test('hole-in-bump: the bump stays, since it holds the hole', async () => {
    expect((await simplified('hole-in-bump'))[0]).toContain('100 118');
  });

  test('enclave: so it does when it is a shared border', async () => {
    const [owner, , neighbour] = await simplified('enclave');
    for (const ring of [owner, neighbour]) expect(ring).toContain('100 118');
  });

  test('ring-start: the first vertex, in the middle of an edge, goes', async () => {
    expect(await simplified('ring-start')).toEqual(['100 0, 100 100, 0 100, 0 0, 100 0']);
  });

  test('islet: it remains as a triangle', async () => {
    expect(sizes(await simplified('islet'))).toEqual([5, 4]);
  });

  test('holes-touch: they still do', async () => {
    const [, ...holes] = await simplified('holes-touch');
    expect(holes).toEqual([expect.stringContaining('150 150'), expect.stringContaining('150 150')]);
  });

  test('junction: it stays on both roads', async () => {
    expect(await simplified('junction')).toEqual(['0 0, 100 8, 200 0', '100 8, 100 120']);
  });

  test('overpass: the segments that cross stay, unless the crossing may move', async () => {
    const fixed = await simplified('overpass');
    expect(fixed).toEqual(['0 0, 80 14, 120 15, 200 0', '100 6, 102 12, 98 20, 100 120']);
    expect(String(await simplified('overpass', { relax: 5 })).length).toBeLessThan(String(fixed).length);
  });

  test('vertex-on-edge: the neighbours still share their edge', async () => {
    const [below, above] = await simplified('vertex-on-edge');
    expect(below).toContain('140 110, 60 110');
    expect(above).toMatch(/80 110, (100 110, )?120 110/);
  });

  test('repeats: they go, and the junction stays', async () => {
    expect(await simplified('repeats')).toEqual(['0 0, 50 1, 100 0, 100 100', '50 1, 50 -80']);
  });

  test('threading: the line still weaves between the points', async () => {
    expect(sizes(await simplified('threading', THREADING))[0]).toBeGreaterThan(4);
  });

  test('far-north: a bend of 15 m goes and one of 45 m stays, though both are 0.0004°', async () => {
    expect(sizes(await simplified('far-north'))).toEqual([2, 3]);
  });

  test('overshoot: distance is to the segment', async () => {
    expect(await simplified('overshoot')).toEqual(['0 0, 150 1, 100 0']);
  });
});

test.each([
  ['hole-in-bump', 'invalid', {}],
  ['enclave', 'side', {}],
  ['holes-touch', 'junction-dropped', {}],
  ['junction', 'junction-dropped', {}],
  ['overpass', 'crossing-lost', {}],
  ['vertex-on-edge', 'crossing-lost', {}],
  ['threading', 'side', THREADING],
])('without the rules, the audit finds in %s: %s', async (name, kind, settings) => {
  const { faults } = await run(name, { ...settings, scope: 'unconstrained' });
  expect(faults.map((fault) => fault.kind)).toContain(kind);
});
