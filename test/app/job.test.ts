import { mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { tautlineJson } from '../support/command.js';
import { tempFolder, writeGeoJson } from '../support/folder.js';
import { polygon } from '../support/shapes.js';
import { eventually, inChromium, openApp } from './support/app.js';
import { at, BEND, BULGE, EAST, MARKUP, namedLayer, TOWN, WEST, write, writeEstate } from './support/layers.js';

const it = inChromium();

it('does the whole job by mouse, and exports what the command writes', async () => {
  const folder = tempFolder();
  const estate = await writeEstate(folder);
  const app = await openApp();
  const { page } = app;

  await app.button('Add layers…').click();
  await app.chooseFile(estate);
  await app.button('Add 2 layers').click();
  await app.type('Tolerance value', '0.1 km');
  expect(await app.vertices()).toEqual([12, 10]);
  expect(await app.verdicts()).toEqual(['No faults', expect.stringMatching(/^\d faults?$/)]);

  // Roles and rules.
  await app.control('Role of towns').selectOption('Backdrop');
  expect(await app.vertices()).toEqual([10, 10]);
  await app.control('Role of towns').selectOption('Constraint');
  await app.control('Same side').click();
  await app.control('Same relations').click();
  expect(await app.vertices()).toEqual([10, 10]);
  await app.button('Undo').click();
  await app.button('Undo').click();
  expect(await app.vertices()).toEqual([12, 10]);

  // The vertex that a rule kept is marked on the left only, and says why.
  const whole = await app.view('Left');
  expect(await app.paintAt('Left', whole.pixelOf(BULGE))).toEqual([0xf0, 0xe4, 0x42, 255]);
  await page.mouse.move(...whole.pixelOf(BULGE));
  await eventually(() => page.getByRole('tooltip').textContent()).toMatch(/Kept: Same (side|relations).*Bulgeham/);
  expect(await page.locator('[data-side="1"] .mirrored').count()).toBe(1);
  expect(await app.paintAt('Right', (await app.view('Right')).pixelOf(BULGE))).not.toEqual([0xf0, 0xe4, 0x42, 255]);

  // Pin, undo and redo.
  await app.button('Pin vertices').click();
  await page.mouse.click(...whole.pixelOf(BEND));
  await eventually(() => app.vertices()).toEqual([13, 11]);
  const [pinX, pinY] = whole.pixelOf(BEND);
  await eventually(() => app.paintAt('Left', [pinX, pinY - 8], '.markers canvas')).toEqual([0x7b, 0x32, 0x94, 255]);
  await app.button('Undo').click();
  expect(await app.vertices()).toEqual([12, 10]);
  await app.button('Redo').click();
  expect(await app.vertices()).toEqual([13, 11]);

  // A fault takes both maps to it.
  await app.control('Kind').selectOption('side');
  await app.rows('Faults').filter({ hasText: 'Changed side' }).first().click();
  expect(await app.rows('Faults').allTextContents()).not.toContainEqual(expect.stringContaining('Context met'));
  for (const side of ['Left', 'Right'] as const) {
    const { center, resolution } = await app.view(side);
    expect(Math.hypot(center[0] - TOWN[0], center[1] - TOWN[1])).toBeLessThan(4);
    expect(resolution).toBeLessThan(whole.resolution);
  }

  // Export, beside the command with the same settings.
  mkdirSync(join(folder, 'command'));
  await app.button('Export…').click();
  await app.control('Format').selectOption({ index: await formatIndex('.shp') });
  await app.button('Choose file…').click();
  await app.chooseFile(join(folder, 'out'));
  await app.told('Exported');
  const pins = writeGeoJson(join(folder, 'pins.geojson'), [{ type: 'Point', coordinates: BEND }]);
  const settings = ['--tolerance', '0.1km', '--context', `${estate}:towns`, '--pin', pins];
  await tautlineJson(['simplify', `${estate}:parcels`, '-o', join(folder, 'command', 'out.shp'), ...settings]);
  for (const name of ['out.shp', 'out.shx', 'out.dbf', 'out.prj'])
    expect(readFileSync(join(folder, name))).toEqual(readFileSync(join(folder, 'command', name)));

  await app.menu('File', 'Copy command line');
  await app.told('Copied');
  expect(await page.evaluate('navigator.clipboard.readText()')).toMatch(
    /^tautline simplify .*parcels.* --tolerance 0\.1km/,
  );

  await app.menu('File', 'Save QA report…');
  await app.chooseFile(join(folder, 'qa.html'));
  await app.told('qa.html');
  expect(readFileSync(join(folder, 'qa.html'), 'utf8')).toContain('Changed side');
  expect(readFileSync(join(folder, 'qa.html'), 'utf8')).not.toContain(MARKUP);

  // Save, move the layers away, reopen, and locate them.
  await app.button('Save project').click();
  await app.chooseFile(join(folder, 'work'));
  await app.told('work.tautline');
  await app.menu('File', 'Close project');
  await app.button(/^work\.tautline/).click();
  expect(await app.vertices()).toEqual([13, 11]);
  expect((await app.view('Left')).resolution).toBeLessThan(whole.resolution);
  await app.menu('File', 'Close project');
  renameSync(estate, join(folder, 'command', 'moved.gpkg'));
  await app.button(/^work\.tautline/).click();
  await app.button('Locate…').first().click();
  await app.chooseFile(join(folder, 'command', 'moved.gpkg'));
  await eventually(() => app.vertices()).toEqual([13, 11]);

  async function formatIndex(extension: string) {
    const formats = await app.control('Format').locator('option').allTextContents();
    return formats.findIndex((format) => format.includes(extension));
  }
});

it('does the job by keyboard, from files named at start-up', async () => {
  const folder = tempFolder();
  const app = await openApp([await writeEstate(folder)]);
  const { keyboard } = app.page;
  expect(await app.vertices()).toHaveLength(2);

  await app.type('Tolerance value', '80');
  await app.map('Left').focus();
  await keyboard.press(']');
  expect(await app.control('Tolerance value').inputValue()).toBe('100');
  expect(await app.vertices()).toEqual([12, 10]);

  // The next fault puts the town under the cross, inside the west parcel.
  await app.control('Kind').selectOption('side');
  await app.map('Left').focus();
  await keyboard.press('n');
  await app.page.locator('.table-row[aria-selected=true]').waitFor();
  await keyboard.press('s');
  await keyboard.press('Enter');
  await eventually(() => app.vertices()).toEqual([17, 14]);
  await keyboard.press('Control+z');
  expect(await app.vertices()).toEqual([12, 10]);
  await keyboard.press('Escape');
  await keyboard.press('Enter');
  await eventually(() => app.control('Identified features').textContent()).toMatch(/Bulgeham.*West/);

  // The table follows the map, and its text stays text.
  await keyboard.press('F6');
  await eventually(() => app.page.locator('.table-row[aria-selected=true]').textContent()).toContain('West');
  await app.control('Attributes').last().focus();
  await keyboard.press('ArrowDown');
  await eventually(() => app.page.locator('.table-row[aria-selected=true]').textContent()).toContain(MARKUP);
  expect(await app.page.locator('img[src=x]').count()).toBe(0);

  await keyboard.press('2');
  await app.control('Swipe position').press('ArrowRight');
  expect(await app.control('Swipe position').getAttribute('aria-valuenow')).toBe('55');
  await keyboard.press('3');
  expect(await app.vertices()).toEqual([12]);
  await keyboard.press('x');
  expect(await app.vertices()).toEqual([10]);
  await keyboard.press('1');

  await keyboard.press('Control+k');
  await keyboard.type('dark theme');
  await keyboard.press('Enter');
  await eventually(() => app.page.locator('html').getAttribute('data-theme')).toBe('dark');

  await keyboard.press('F9');
  const chart = (title: string) => app.page.getByRole('img', { name: title }).getAttribute('aria-label');
  await eventually(() => chart('Vertices against tolerance')).toMatch(/Constrained: 17 at .*Unconstrained: 17 at/);
  expect(await chart('Conflicts left')).toMatch(/Constrained: [1-9]\d* at 1.* 0 at \d+$/);

  await keyboard.press('Control+e');
  await app.button('Choose file…').press('Enter');
  await app.chooseFile(join(folder, 'out.gpkg'));
  await app.told('Exported');
  const check = ['check', `${join(folder, 'estate.gpkg')}:parcels`, join(folder, 'out.gpkg'), '--tolerance', 100];
  expect(await tautlineJson(check)).toMatchObject({ before: 17, after: 12 });

  const unnamed = await app.page
    .locator('button, input, select')
    .evaluateAll(
      (all: HTMLInputElement[]) =>
        all.filter((one) => !one.ariaLabel && !one.textContent && !one.labels?.length).length,
    );
  expect(unnamed).toBe(0);
});

it('compares methods, budgets, levels, ranks and another tool’s result', async () => {
  const folder = tempFolder();
  const estate = await writeEstate(folder);
  const app = await openApp([estate]);
  const { page } = app;
  await app.type('Tolerance value', '100');

  await app.control('Right method').selectOption('optimal');
  await app.control('What the right map shows').selectOption('Constrained');
  await app.control('Right measure').selectOption('frechet');
  expect(await app.verdicts()).toEqual(['No faults', 'No faults']);
  expect(await app.header('Right').textContent()).toContain('Optimal, Fréchet');

  await page.getByRole('radio', { name: 'Budget' }).click();
  await app.control('Unit').selectOption('vertices');
  await app.type('Budget value', '13');
  expect(await app.vertices()).toEqual([13, 13]);
  await app.type('Budget value', '4');
  await eventually(() => page.locator('[data-side="0"] .setback').textContent()).toMatch(/\d+/);
  await page.getByRole('radio', { name: 'Map scale' }).click();
  await app.type('Map scale value', '1:500,000');
  expect(await app.vertices()).toEqual([12, 12]);

  // The other tool straightened the border in one parcel only.
  const straight = [EAST[0], EAST[1], at(500, 1000), at(500, 0)];
  const theirs = await write(
    join(folder, 'theirs.shp'),
    namedLayer('theirs', { a: polygon(WEST), b: polygon(straight) }),
  );
  await app.control('What the right map shows').selectOption('Another tool’s result');
  await app.chooseFile(theirs);
  await eventually(() => app.vertices()).toEqual([12, 14]);
  await app.rows('Faults').filter({ hasText: 'Shared border split' }).first().waitFor();
  await app.control('What the right map shows').selectOption('Unconstrained');

  await app.tab('Scales');
  await app.type('Tolerances of the levels', '100, 1');
  await app.type('Scale of the view', '1:10,000');
  expect(await app.vertices()).toEqual([17, 17]);
  await app.type('Scale of the view', '1:1,000,000');
  expect(await app.vertices()).toEqual([12, 10]);
  await page.keyboard.press('Control+e');
  await app.button('Choose file…').click();
  await app.chooseFile(join(folder, 'levels.gpkg'));
  await app.told('Exported');
  expect(await tautlineJson(['check', `${estate}:parcels`, `${join(folder, 'levels.gpkg')}:level_2`])).toMatchObject({
    after: 12,
  });

  await app.tab('Detail slider');
  await app.button('Zoom to everything').click();
  await app.control('Detail').press('Home');
  expect(await app.vertices()).toEqual([17, 17]);
  const bend = (await app.view('Left')).pixelOf(at(-10, 500));
  expect((await app.paintAt('Left', bend))[3]).toBeGreaterThan(0);
  await app.control('Detail').press('End');
  expect((await app.vertices())[0]).toBeLessThan(12);
  expect((await app.paintAt('Left', bend))[3]).toBe(0);
});
