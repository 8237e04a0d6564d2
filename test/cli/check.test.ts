import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listLayers, readLayer } from '../../core/io/index.js';
import { tautline, tautlineJson } from '../support/command.js';
import { tempFolder, writeGeoJson } from '../support/folder.js';

const road = (properties: object, ...flat: number[]) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'LineString', coordinates: flat.flatMap((x, i) => (i % 2 ? [] : [[x, flat[i + 1]]])) },
});
const MAIN = road({ name: 'Main', lanes: 2 }, 0, 0, 100, 8, 200, 0);
const SIDE = road({ name: 'Side', lanes: 1 }, 100, 8, 100, 60, 100, 60, 100, 120);
const CUT = road(MAIN.properties, 0, 0, 200, 0);

function files(result = [CUT, SIDE], epsg?: number) {
  const cwd = tempFolder();
  writeGeoJson(join(cwd, 'roads.geojson'), [MAIN, SIDE]);
  writeGeoJson(join(cwd, 'result.geojson'), result, epsg);
  return {
    cwd,
    check: (...args: string[]) => tautline(['check', 'roads.geojson', 'result.geojson', ...args], { cwd }),
  };
}

test('our own result is found among the layers of a file, and has no fault though the original has a flaw', async () => {
  const { cwd } = files();
  await tautlineJson(
    [
      'simplify',
      'result.geojson',
      'roads.geojson',
      '--independent',
      '--pin',
      '100,8',
      '-o',
      'ours.gpkg',
      '--tolerance',
      '20',
    ],
    { cwd },
  );
  expect(await tautlineJson(['check', 'roads.geojson', 'ours.gpkg', '--scale', '1:100000'], { cwd })).toMatchObject({
    before: 7,
    after: 5,
    tolerance: 20,
    faults: [],
    flawCounts: { 'repeated-vertex': 1 },
  });
});

test('the table lists each fault with its kind, features and place', async () => {
  const { code, stdout } = await files().check('--tolerance', '0.005km');
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /Tolerance exceeded \(always\): 1\n +roads 0 +100, 8 +A vertex lies 8 m from the result; the tolerance is 5/,
  );
  expect(stdout).toMatch(/Junction dropped \(shared\): 1\n +roads 0, 1 +100, 8 /);
  expect(stdout).toMatch(/Faults +2\n$/);
});

test('the rule options say what is asked', async () => {
  const { cwd, check } = files();
  expect((await check('--ignore', 'shared')).code).toBe(0);
  writeGeoJson(join(cwd, 'towns.geojson'), [{ type: 'Point', coordinates: [50, -1] }]);
  const { stdout } = await check('--independent', '--context', 'towns.geojson', '--min-distance', '2m', '--json');
  expect(JSON.parse(stdout).faults).toMatchObject([
    {
      kind: 'min-distance',
      x: 50,
      y: -1,
      features: [
        { layer: 'roads', fid: 0 },
        { layer: 'towns', fid: 0, context: true },
      ],
    },
  ]);
});

test('changed attributes, CRS and feature counts are faults', async () => {
  const { stdout } = await files([{ ...SIDE, properties: { name: 'Lane' } }], 32632).check('--json');
  expect(JSON.parse(stdout).faults.map(({ message }: { message: string }) => message)).toEqual([
    'The feature, or all its geometry, is gone.',
    'The field lanes is gone.',
    'The field name was "Side" and is "Lane".',
    expect.stringMatching(/^The CRS was .*31N, and is .*32N/),
  ]);
});

test('-o and --report write the findings, and replace nothing unasked', async () => {
  const { cwd, check } = files();
  expect((await check('-o', 'faults.gpkg', '--report', 'check.html')).code).toBe(1);
  expect(
    (await listLayers(join(cwd, 'faults.gpkg'))).map(({ name, features }) => `${name} ${features}`).sort(),
  ).toEqual(['faults 1', 'flaws 1']);
  const faults = await readLayer(join(cwd, 'faults.gpkg:faults'));
  expect([[...faults.shapes.xy], faults.crs?.code]).toEqual([[100, 8], 'EPSG:32631']);
  expect((await faults.table()).row(0).slice(0, 5)).toEqual(['junction-dropped', 'shared', 'roads', 0, 'roads 0, 1']);
  expect(readFileSync(join(cwd, 'check.html'), 'utf8')).toContain('Junction dropped');
  expect(await check('-o', 'faults.gpkg')).toMatchObject({ code: 2, stderr: expect.stringContaining('--overwrite') });
});

test('several layers are checked together', async () => {
  const cwd = tempFolder();
  const paths = [MAIN, CUT, SIDE, SIDE].map((feature, i) => writeGeoJson(join(cwd, `${i}.geojson`), [feature]));
  expect(JSON.parse((await tautline(['check', ...paths, '--json'])).stdout).faultCounts).toEqual({
    'junction-dropped': 1,
  });
});

test.each([
  [['third.geojson'], 'in pairs'],
  [['--tolerance', 'wide'], 'not a distance'],
  [['--tolerance', '5', '--scale', '1:500'], 'cannot be used with'],
  [['--measure', 'frechet'], 'hausdorff, sed'],
  [['--measure', 'sed'], 'has no time'],
  [['--context', 'missing.shp'], 'missing.shp'],
])('%j is refused', async (args, cause) => {
  const { cwd, check } = files();
  expect(await check(...args, '-o', 'faults.gpkg')).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(cause),
  });
  expect(existsSync(join(cwd, 'faults.gpkg'))).toBe(false);
});
