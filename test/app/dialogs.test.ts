import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { tautlineJson } from '../support/command.js';
import { tempFolder } from '../support/folder.js';
import { line } from '../support/shapes.js';
import { eventually, inChromium, openApp } from './support/app.js';
import { at, namedLayer, parcels, write, writeEstate } from './support/layers.js';

const it = inChromium();

it('asks again how to read tracks, with what was typed and the control that is wanting', async () => {
  const file = join(tempFolder(), 'fixes.csv');
  writeFileSync(file, 'boat,lon,lat,seen\na,3,45,01/02/2024 10:00\na,3.1,45,01/02/2024 10:05');
  const app = await openApp();
  await app.menu('File', 'Add tracks…');
  await app.chooseFile(file);
  await app.control('Track id').fill('boat');
  await app.button('Read').click();
  await app.page.getByRole('dialog').getByText('Set “Dates: Day, month, year” for 2024-02-01').waitFor();
  expect(await app.control('Track id').inputValue()).toBe('boat');
  await app.control('Dates').selectOption('dmy');
  await app.button('Read').click();
  expect(await app.vertices()).toEqual([2, 2]);
});

it('offers only the formats that can hold the export', async () => {
  const folder = tempFolder();
  const app = await openApp([await writeEstate(folder)]);
  const formats = () => app.control('Format').locator('option').allTextContents();
  await app.tab('Detail slider');
  await app.settled();
  await app.page.keyboard.press('Control+e');
  await eventually(formats).toContain('GeoJSON (.geojson)');
  await app.control('Contents').selectOption('rank');
  expect((await formats()).join()).toMatch(/^GeoPackage[^,]*,Shapefile[^,]*,Lists.*\(\.json\)$/);
  await app.button('Cancel').click();

  await app.menu('File', 'Add layers…');
  await app.chooseFile(await write(join(folder, 'road.shp'), namedLayer('road', { a: line(at(0, -9), at(9, -9)) })));
  await app.button(/^road/).waitFor();
  await app.page.keyboard.press('Control+e');
  await eventually(formats).toEqual(['GeoPackage (.gpkg)']);
});

it('keeps the Identify card off both maps in a small window', async () => {
  const app = await openApp([await writeEstate(tempFolder())]);
  await app.page.setViewportSize({ width: 900, height: 600 });
  await app.settled();
  await app.map('Left').click();
  const [card, map] = [await app.control('Identified features').boundingBox(), await app.map('Left').boundingBox()];
  expect(Number(card?.x) + Number(card?.width)).toBeLessThanOrEqual(Number(map?.x));
});

it('takes land that is added to tracks for a constraint, and warns of tracks that are added to land', async () => {
  const folder = tempFolder();
  const [ship, land] = [join(folder, 'ship.gpkg'), await write(join(folder, 'land.shp'), parcels())];
  const fixes = [0, 1, 2].map((i) => `a,${at(100 * i, -50)},${1_700_000_000 + i}`);
  writeFileSync(join(folder, 'ship.csv'), ['id,x,y,time', ...fixes].join('\n'));
  const reading = ['--crs', 'EPSG:32631', '--measure', 'sed', '--tolerance', 0];
  await tautlineJson(['simplify', join(folder, 'ship.csv'), '-o', ship, ...reading]);

  const app = await openApp([ship]);
  async function add(file: string, name: RegExp) {
    await app.menu('File', 'Add layers…');
    await app.chooseFile(file);
    await app.button(name).waitFor();
  }
  await app.settled();
  await add(land, /^land/);
  expect(await app.verdicts()).toEqual(['No faults', expect.any(String)]);

  await app.page.keyboard.press('Control+z');
  await app.page.keyboard.press('Control+z');
  await add(land, /^land/);
  await add(ship, /^ship/);
  await app.told('The tracks lose their timing');
});
