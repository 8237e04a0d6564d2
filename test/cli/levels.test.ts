import { join } from 'node:path';
import { expect, it } from 'vitest';
import { listLayers, readLayer } from '../../core/io/index.js';
import { levelsArguments } from '../../core/job/levels.js';
import { tautline, tautlineJson } from '../support/command.js';
import { tempFolder, writeGeoJson } from '../support/folder.js';
import { feature, line } from '../support/geojson.js';
import { pathTexts } from '../support/shapes.js';

const ROAD = '0 0, 25 8, 50 10, 100 0';

function workshop() {
  const cwd = tempFolder();
  writeGeoJson(join(cwd, 'road.geojson'), [feature(line(ROAD), { name: 'High Street' })]);
  const words = (text: string) => ['levels', ...text.split(' ')];
  return {
    cwd,
    run: (text: string) => tautline(words(text), { cwd }),
    json: (text: string) => tautlineJson(words(text), { cwd }),
    names: async (file: string) => (await listLayers(join(cwd, file))).map(({ name }) => name).sort(),
  };
}

it('writes one layer for each distinct tolerance, finest first, with the attributes', async () => {
  const { cwd, json, names } = workshop();
  const summary = await json('road.geojson -o out.gpkg --tolerances 0.02km,1,5,20');
  expect(summary).toMatchObject({ before: 4, after: 9, fallbacks: 0, strategy: 'optimal', unit: 'm' });
  expect(summary.levels.map(({ tolerance }) => tolerance)).toEqual([1, 5, 20]);
  expect(await names('out.gpkg')).toEqual(['level_1', 'level_2', 'level_3']);
  const layers = await Promise.all([1, 2, 3].map((level) => readLayer(join(cwd, `out.gpkg:level_${level}`))));
  expect(layers.map(({ shapes }) => pathTexts(shapes)[0])).toEqual([ROAD, '0 0, 50 10, 100 0', '0 0, 100 0']);
  expect((await layers[2].table()).row(0)).toEqual(['High Street']);
});

it('names the layers after several inputs, and reads scales with separators', async () => {
  const { cwd, json, names } = workshop();
  writeGeoJson(join(cwd, 'river.geojson'), [line('0 50, 50 60, 100 50')]);
  const { levels } = await json('road.geojson river.geojson -o out.gpkg --scales 1:25,000,1:100k');
  expect(levels.map(({ tolerance }) => tolerance)).toEqual([5, 20]);
  expect(await names('out.gpkg')).toEqual(['river_level_1', 'river_level_2', 'road_level_1', 'road_level_2']);
});

it.each([
  ['longitude/latitude at 60°', 4326, '10 59.9, 10.1 60.1', 38.3],
  ['UTM at 60°', 32631, '500000 6651000, 500100 6652000', 38.3],
  ['Web Mercator at 60°, whose units are half a metre', 3857, '0 8399000, 100 8400000', 76.44],
])('takes half a pixel at each zoom: %s', async (_, epsg, path, atZoom10) => {
  const { cwd, json } = workshop();
  writeGeoJson(join(cwd, 'in.geojson'), [line(path)], epsg);
  const { levels } = await json('in.geojson -o out.gpkg --zooms 9-10,12');
  [0.25, 1, 2].forEach((factor, i) => expect(levels[i].tolerance / factor).toBeCloseTo(atZoom10, 1));
});

it('runs what the app would copy, and warns of levels left from an earlier run', async () => {
  const { cwd, run } = workshop();
  await run('road.geojson -o out.gpkg --tolerances 1,5,20');
  const settings = {
    inputs: ['road.geojson'],
    output: 'out.gpkg',
    tolerances: [1, '5m'],
    weights: [1, 2],
    overwrite: true,
  };
  const { stdout, stderr } = await tautline(levelsArguments({ ...settings, maxCost: 0 }), { cwd });
  expect(stdout).toMatch(/^level_1 +4 → 4 .*within 1 m\nlevel_2 +4 → 3 .*within 5 m\nWrote +out.gpkg/);
  expect(stderr).toMatch(/fell back to bottom-up[^]*still holds level_3/);
});

it.each([
  ['-o out.gpkg', /Say which levels/],
  ['-o out.gpkg --tolerances 1 --zooms 3', /cannot be used together/],
  ['-o out.shp --tolerances 1,2', /Name a \.gpkg/],
  ['-o out.gpkg --tolerances 1,000', /thousands separator/],
  ['-o out.gpkg --zooms 8-99', /not a zoom from 0 to 30/],
  ['-o out.gpkg --tolerances 1,2 --weights 1,x', /"x" is not a number/],
])('refuses %s', async (text, message) => {
  expect(await workshop().run(`road.geojson ${text}`)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});
