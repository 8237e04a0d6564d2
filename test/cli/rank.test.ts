import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readLayer } from '../../core/io/index.js';
import { rankArguments } from '../../core/job/rank.js';
import { tautline, tautlineJson } from '../support/command.js';
import { tempFolder, writeGeoJson } from '../support/folder.js';
import { feature, line, polygon } from '../support/geojson.js';

function workshop() {
  const cwd = tempFolder();
  writeGeoJson(join(cwd, 'road.json'), [line('0 0, 25 8, 50 10, 75 1, 100 0')]);
  return { cwd, run: (text: string) => tautline(['rank', ...text.split(' ')], { cwd }) };
}

it.each(['gpkg', 'shp'])('writes the steps as M to .%s, and replaces M only when told to', async (extension) => {
  const { cwd, run } = workshop();
  const summary = await tautlineJson(['rank', 'road.json', '-o', `out.${extension}`], { cwd });
  expect(summary).toMatchObject({ before: 5, after: 2, steps: 3, objective: 'sum', algorithm: 'greedy' });
  const measures = async (file: string) => [...((await readLayer(join(cwd, file))).shapes.m ?? [])];
  expect(await measures(`out.${extension}`)).toEqual([4, 1, 3, 2, 4]);

  const again = await run(`out.${extension} -o again.gpkg`);
  expect(again).toMatchObject({ code: 2, stderr: expect.stringMatching(/has M values.*--replace-m/) });
  const settings = { inputs: [`out.${extension}`], output: 'again.gpkg', algorithm: 'in-order', replaceM: true };
  expect((await tautline(rankArguments(settings), { cwd })).stdout).toMatch(/M > 3 +5 → 2 \(40%\), within 10 m/);
  expect(await measures('again.gpkg')).toEqual([4, 1, 2, 3, 4]);
});

it('writes JSON that still holds all that version 1 did', async () => {
  const { cwd, run } = workshop();
  writeGeoJson(join(cwd, 'in.geojson'), [
    line('0 0, 4 3, 8 0'),
    feature(null),
    polygon('20 0, 60 0, 60 30, 40 31, 20 30, 20 0', '50 5, 50 10, 55 10, 55 5, 50 5'),
  ]);
  const { stdout } = await run('in.geojson -o order.json');
  expect(stdout).toMatch(/^Step \d+ /);
  expect(stdout).not.toContain('M >');
  const read = (path: string) => JSON.parse(readFileSync(path, 'utf8'));
  expect(read(join(cwd, 'order.json'))).toMatchObject(read(join(import.meta.dirname, 'samples', 'rank-1.json')));
});

it.each([
  ['-o out.geojson', /Name a \.gpkg, \.shp or \.json/],
  ['-o road.json --overwrite', /is an input/],
  ['-o out.json --algorithm exact --objective sum-sum-total', /does not serve.*--algorithm dnc/],
])('refuses %s', async (text, message) => {
  expect(await workshop().run(`road.json ${text}`)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});
