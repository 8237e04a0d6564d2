import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tautline, tautlineJson } from '../support/command.js';
import { tempFolder } from '../support/folder.js';

const NOON = Date.UTC(2024, 5, 1, 12) / 1000;
/** Straight to the east, with a stop. At a steady speed it would be at x = 80 when it arrives at 200. */
const FIXES = [
  [0, 0],
  [100, 10],
  [200, 20],
  [200, 50],
  [200, 80],
  [300, 90],
  [400, 100],
];
const READING = ['--id', 'boat', '--time', 'seen', '--crs', 'EPSG:32631'];
const SED = ['--measure', 'sed', '--tolerance', '5'];

function folder() {
  const cwd = tempFolder();
  const rows = FIXES.map(([x, t]) => `Ægir,${x},0,${NOON + t}`);
  writeFileSync(join(cwd, 'fixes.csv'), ['boat,x,y,seen', ...rows].join('\n'));
  const simplify = (...args: string[]) => tautlineJson(['simplify', ...args], { cwd });
  const check = async (...args: string[]) => JSON.parse((await tautline(['check', ...args, '--json'], { cwd })).stdout);
  return { cwd, simplify, check };
}

test('a result that lies on its track but lost a stop is a fault under sed alone', async () => {
  const { simplify, check } = folder();
  await simplify('fixes.csv', '-o', 'plain.csv', '--tolerance', '5', ...READING);
  const files = ['fixes.csv', 'plain.csv', ...READING];
  expect(await check(...files, '--tolerance', '5')).toMatchObject({ after: 2, maxError: 0, faultCount: 0 });
  expect(await check(...files, ...SED)).toMatchObject({ maxError: 120, faults: [{ kind: 'tolerance', x: 200, y: 0 }] });
  expect(await check(...files, '--measure', 'sed', '--tolerance', '120')).toMatchObject({ faultCount: 0 });
});

test('a stop is no flaw of a track', async () => {
  const { check } = folder();
  const files = ['fixes.csv', 'fixes.csv', ...READING];
  expect((await check(...files, ...SED)).flawCounts).toEqual({});
  expect((await check(...files)).flawCounts).toEqual({ 'repeated-vertex': 2 });
});

test.each(['thin.csv', 'thin.gpkg', 'thin.geojson'])('our own %s has no fault', async (result) => {
  const { simplify, check } = folder();
  await simplify('fixes.csv', '-o', result, ...SED, ...READING);
  expect(await check('fixes.csv', result, ...SED, ...READING)).toMatchObject({ after: 4, maxError: 0, faults: [] });
});

test('the report of a timed run gives the error in time', async () => {
  const { cwd, simplify } = folder();
  await simplify(
    'fixes.csv',
    '-o',
    'thin.csv',
    '--measure',
    'sed',
    '--tolerance',
    '150',
    '--report',
    'r.html',
    ...READING,
  );
  expect(readFileSync(join(cwd, 'r.html'), 'utf8')).toMatch(/Largest distance<\/th><td>120 m</);
});

test('rows in any order have no fault, though another track now comes first', async () => {
  const { cwd, simplify, check } = folder();
  const rows = ['a,10,0,1', 'b,0,9,0', 'b,20,9,2', 'a,0,0,0', 'a,20,0,2'];
  writeFileSync(join(cwd, 'mixed.csv'), ['boat,x,y,seen', ...rows].join('\n'));
  await simplify('mixed.csv', '-o', 'thin.csv', ...SED, ...READING);
  expect(await check('mixed.csv', 'thin.csv', ...SED, ...READING)).toMatchObject({ after: 4, faults: [] });
});

test('a list of times may be thinned, but no time may change', async () => {
  const { cwd, simplify, check } = folder();
  await simplify('fixes.csv', '-o', 'all.geojson', '--spare', 'boat=Ægir', ...SED, ...READING);
  await simplify('all.geojson', '-o', 'thin.geojson', ...SED);
  expect(await check('all.geojson', 'thin.geojson', ...SED)).toMatchObject({ before: 7, after: 4, faults: [] });
  const thin = readFileSync(join(cwd, 'thin.geojson'), 'utf8');
  writeFileSync(join(cwd, 'late.geojson'), thin.replace(String(NOON + 80), String(NOON + 81)));
  expect((await check('all.geojson', 'late.geojson', ...SED)).faultCounts).toMatchObject({ 'vertex-moved': 1 });
});
