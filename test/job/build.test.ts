import { describe, expect, it } from 'vitest';
import { crsFromCode } from '../../core/io/crs.js';
import { createLayer } from '../../core/io/index.js';
import { buildJob, layerNames, spareById } from '../../core/job/index.js';
import { KEPT } from '../../core/model/result.js';
import { shapesOf } from '../support/shapes.js';

const UTM = await crsFromCode('EPSG:32631');
const DEGREES = await crsFromCode('EPSG:4326');
const FEET = { ...UTM, metresPerUnit: 1200 / 3937, unitName: 'US survey foot' };

const layer = (name, crs, wkts: string[], fields = [], rows = wkts.map(() => [])) =>
  createLayer({ name, crs, shapes: shapesOf(...wkts), fields, rows });
const job = (loaded, settings = {}) => buildJob({ context: [], pins: [], ...loaded }, { inputs: [], ...settings });
const LINE = 'LINESTRING (499000 0, 500000 0, 501000 0)';

describe('CRSs', () => {
  it('reprojects context and pins, and leaves the layers as they were', async () => {
    const town = layer('towns', DEGREES, ['POINT (3 0)']);
    const { scene, warnings } = await job({ inputs: [layer('roads', UTM, [LINE])], context: [town], pins: [town] });
    expect(scene.context[0].shapes.xy[0]).toBeCloseTo(500000, 3);
    expect([...scene.layers[0].held]).toEqual([0, KEPT.pin, 0]);
    expect([...town.shapes.xy]).toEqual([3, 0]);
    expect(warnings).toEqual([]);
  });

  it('computes in the CRS of the first input, and says so', async () => {
    const inputs = [layer('a', UTM, [LINE]), layer('b', DEGREES, ['LINESTRING (3 0, 3 1)'])];
    const first = await job({ inputs });
    expect(first.scene.layers[1].shapes.xy[0]).toBeCloseTo(500000, 3);
    expect(first.warnings).toEqual([expect.stringContaining('like the first input')]);
    expect((await job({ inputs })).scene.layers[1].shapes).toBe(first.scene.layers[1].shapes);
  });

  it('warns of context that has no place in it, and refuses such an input', async () => {
    const near = layer('near', UTM, [LINE]);
    const far = layer('far', DEGREES, ['LINESTRING (3 0, 3 1)', 'LINESTRING (92 0, 93 0)']);
    const loss = /has 1 feature with no place in .*31N, such as feature 2\./;
    const { scene, warnings } = await job({ inputs: [near], context: [far] });
    expect([...scene.context[0].shapes.featureStart]).toEqual([0, 1, 1]);
    expect(warnings).toEqual([expect.stringMatching(loss)]);
    await expect(job({ inputs: [near, far] })).rejects.toThrow(loss);
  });

  it('says what it assumes of a layer that has none', async () => {
    const [known, unknown] = [layer('a', UTM, [LINE]), layer('b', undefined, [LINE])];
    expect((await job({ inputs: [known], context: [unknown] })).warnings).toEqual([expect.stringContaining('no CRS')]);
    expect((await job({ inputs: [unknown], context: [known] })).warnings).toEqual([expect.stringContaining('no CRS')]);
  });

  it('warns that the unit of a layer without one may be degrees', async () => {
    const warnings = async (wkt) => (await job({ inputs: [layer('a', undefined, [wkt])] })).warnings;
    expect(await warnings('LINESTRING (9.5215 47.141, 9.53 47.15)')).toEqual([expect.stringContaining('degrees')]);
    expect(await warnings('LINESTRING (539215.001 5220141, 539300 5220150)')).toEqual([]);
  });

  it('converts distances to the unit of the layer', async () => {
    const { scene, rules } = await job(
      { inputs: [layer('a', FEET, [LINE])], context: [layer('b', FEET, ['POINT (0 0)'])] },
      { context: [{ file: 'b', minDistance: '1200m' }], relax: 5 },
    );
    expect(scene.context[0].minDistance).toBeCloseTo(3937, 6);
    expect(rules.relax).toBe(5);
  });
});

describe('spares', () => {
  const lines = ['LINESTRING (0 0, 1 1)', 'LINESTRING (2 2, 3 3)'];
  const fields = [
    { name: 'Name:en', type: 'text' },
    { name: 'height', type: 'real' },
    { name: 'big', type: 'integer64' },
    { name: 'open', type: 'boolean' },
  ];
  const a = layer('a', UTM, lines, fields, [
    ['x=y', 1.5, 9007199254740993n, true],
    ['Genève', 0, null, false],
  ]);
  const b = layer('b', UTM, lines, [{ name: 'fid', type: 'integer' }], [[70], [a.fid(0)]]);
  const spared = async (spare, inputs = [a, b]) =>
    (await job({ inputs }, { spares: [spare] })).scene.layers.flatMap(({ held }, i) =>
      [0, 1].filter((feature) => held?.[2 * feature] === KEPT.spare).map((feature) => inputs[i].name + feature),
    );

  it.each([
    ['Name:en=x=y', ['a0']],
    ['name:EN=Gene\u0300ve', ['a1']],
    ['a:Name:en=Genève', ['a1']],
    ['height=1.50', ['a0']],
    ['height=', []],
    ['big=9007199254740993', ['a0']],
    ['big=9007199254740992', []],
    ['big=', ['a1']],
    ['open=TRUE', ['a0']],
    [`fid=${a.fid(0)}`, ['a0', 'b1']],
    [spareById('b', b.fid(0)), ['b0']],
  ])('%s', async (spare, expected) => expect(await spared(spare)).toEqual(expected));

  it('warns of a value that no feature has, and refuses a field that no layer has', async () => {
    expect((await job({ inputs: [a] }, { spares: ['height=7'] })).warnings).toEqual([
      '--spare height=7 matches no feature.',
    ]);
    await expect(spared('hieght=7')).rejects.toThrow(/no field "hieght".*fid, Name:en, height/);
  });
});

it('finds the time of a layer that was read as plain lines, once', async () => {
  const inputs = [layer('a', UTM, ['LINESTRING M (0 0 1600000000, 1 1 1600000060)'])];
  expect((await job({ inputs })).scene.layers[0].time).toBeUndefined();
  const { scene, rules } = await job({ inputs }, { measure: 'sed' });
  expect([...scene.layers[0].time, rules.scope]).toEqual([1600000000, 1600000060, 'context-only']);
  expect((await job({ inputs }, { measure: 'sed' })).scene.layers[0].time).toBe(scene.layers[0].time);
});

it('gives every input a name of its own', () => {
  const names = ['roads', 'Roads', 'roads_2', 'roads'].map((name) => ({ name }));
  expect(layerNames(names)).toEqual(['roads', 'Roads_3', 'roads_2', 'roads_4']);
});

it('refuses points, but not a layer that is empty or has some lines', async () => {
  await expect(job({ inputs: [layer('a', UTM, ['POINT (0 0)'])] })).rejects.toThrow(/only points/);
  const { names } = await job({ inputs: [layer('a', UTM, []), layer('b', UTM, ['POINT (0 0)', LINE])] });
  expect(names).toEqual(['a', 'b']);
});
