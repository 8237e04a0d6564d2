import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { ROOT, startTautline } from '../support/command.js';
import { tempFolder, writeGeoJson } from '../support/folder.js';
import { line } from '../support/shapes.js';
import { eventually, inChromium, openApp } from './support/app.js';
import { at, namedLayer, parcels, write, writeEstate } from './support/layers.js';

const it = inChromium();

it('shows the point with the sample, over a basemap that is off until asked for', async () => {
  const tiles: string[] = [];
  const app = await openApp([], (context) =>
    context.route('https://tile.openstreetmap.org/**', (route) => {
      tiles.push(route.request().url());
      return route.fulfill({
        path: join(ROOT, 'resources', 'icon.png'),
        headers: { 'Access-Control-Allow-Origin': '*' },
      });
    }),
  );
  await app.button('Open the sample').click();
  expect(await app.verdicts()).toEqual(['No faults', expect.stringMatching(/\d faults$/)]);
  expect(tiles).toEqual([]);

  await app.button('OpenStreetMap basemap').click();
  await eventually(() => tiles.length).toBeGreaterThan(0);
  await app.map('Left').getByText('OpenStreetMap').waitFor();

  await app.menu('Help', 'About Tautline');
  expect(await app.page.getByRole('dialog').textContent()).toMatch(/File driver.*gdal/i);
});

it('takes dropped files, lines up other CRSs, and survives a bad file', async () => {
  const folder = tempFolder();
  await write(join(folder, 'parcels.shp'), parcels());
  const app = await openApp();
  const { page } = app;
  async function drop(...names: string[]) {
    const files = names.map((name) => ({ name, bytes: [...readFileSync(join(folder, name))] }));
    const dataTransfer = await page.evaluateHandle((dropped) => {
      const data = new DataTransfer();
      for (const { name, bytes } of dropped) data.items.add(new File([new Uint8Array(bytes)], name));
      return data;
    }, files);
    await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
  }

  await drop('parcels.shp', 'parcels.shx', 'parcels.dbf', 'parcels.prj');
  await app.type('Tolerance value', '100');
  expect(await app.vertices()).toEqual([10, 10]);

  writeFileSync(join(folder, 'broken.gpkg'), 'not a database');
  await drop('broken.gpkg');
  await app.told('broken.gpkg');

  // The town of the estate, in longitude and latitude.
  writeGeoJson(join(folder, 'town.geojson'), [{ type: 'Point', coordinates: [3.006616, 45.157978] }], 4326);
  await drop('town.geojson');
  await eventually(() => app.vertices()).toEqual([12, 10]);
  const town = (await app.view('Left')).pixelOf(at(520, 500));
  expect(await app.paintAt('Left', town)).toEqual([0x37, 0x41, 0x51, 255]);

  // Visibility, colour and order.
  await app.control('Show town').uncheck();
  await app.settled();
  expect((await app.paintAt('Left', town))[3]).toBeLessThan(100);
  await app.control('Show town').check();
  await app.button(/^town/).click();
  await app.control('Colour').fill('#ff0000');
  await app.settled();
  expect(await app.paintAt('Left', town)).toEqual([255, 0, 0, 255]);
  await app.type('Min. distance', '600 m');
  // Without its bend, the west edge would come nearer to the town.
  expect(await app.vertices()).toEqual([13, 10]);
  await app.button(/^parcels/).dragTo(app.button(/^town/));
  expect(await page.locator('.layer-name .clipped').allTextContents()).toEqual(['parcels', 'town']);
  await app.button(/^town/).click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Remove layer' }).click();
  await eventually(() => app.vertices()).toEqual([10, 10]);
});

it('goes on after work is cancelled or its worker is killed', async () => {
  const lap = Array.from({ length: 2500 }, (_, i) => at(i, 300 * Math.sin(i / 40) + (i % 7)));
  const file = await write(join(tempFolder(), 'long.gpkg'), namedLayer('long', { wave: line(...lap) }));
  const app = await openApp([file]);
  const before = await app.vertices();

  await app.tab('Detail slider');
  await app.control('Algorithm').selectOption('exact');
  const setbacks = () => app.page.locator('.setback').allTextContents();
  await app.button('Cancel').click();
  await eventually(setbacks).toEqual([expect.stringContaining('cancelled'), expect.stringContaining('cancelled')]);

  await app.button('Run again').first().click();
  await app.page.getByText('Left map: Planning').waitFor();
  const workers = execFileSync('pgrep', ['-P', String(app.pid)], { encoding: 'utf8' });
  for (const pid of workers.trim().split('\n')) process.kill(Number(pid), 'SIGKILL');
  await eventually(setbacks).toEqual([
    expect.stringMatching(/process .* stopped/),
    expect.stringContaining('cancelled'),
  ]);
  await app.tab('Simplify');
  expect(await app.vertices()).toEqual(before);
});

it('pages, sorts and searches a long table, and reads a layer again in another encoding', async () => {
  const folder = tempFolder();
  const names = Array.from({ length: 20_000 }, (_, i) => (i === 0 ? 'é' : `road ${i}`));
  const roads = names.map((name, i) => [name, line(at(i, 0), at(i, 10))]);
  const file = await write(join(folder, 'roads.shp'), namedLayer('roads', Object.fromEntries(roads)));
  rmSync(join(folder, 'roads.prj'));
  const app = await openApp([file]);
  await app.settled();
  expect(await app.page.locator('.crs').textContent()).toBe('No CRS');

  await app.tab('Attributes');
  const rows = app.rows('Attributes');
  await eventually(() => rows.first().textContent()).toBe('0é');
  await app.page.getByRole('grid').press('End');
  await eventually(() => rows.last().textContent()).toBe('19999road 19999');
  expect(await rows.count()).toBeLessThan(50);

  await app.control('Search the table').fill('ROAD 1234');
  await eventually(() => rows.count()).toBe(11);
  await app.button('name').click();
  await app.button('name').click();
  await eventually(() => rows.first().textContent()).toBe('12349road 12349');

  await app.control('Search the table').fill('');
  await app.button(/^roads/).click();
  await app.type('Encoding', 'windows-1252');
  await eventually(() => rows.first().textContent()).toBe('0Ã©');
});

it('moves tracks with the time slider, and follows a stream', async () => {
  const folder = tempFolder();
  const fixes = ['a,3.00,45.00,0', 'a,3.01,45.00,100', 'a,3.02,45.00,200', 'a,3.03,45.00,1000'];
  writeFileSync(join(folder, 'ship.csv'), ['id,lon,lat,time', ...fixes].join('\n'));
  const app = await openApp([join(folder, 'ship.csv')]);
  await app.type('Tolerance value', '50');
  // The line is straight, so only its timing keeps the third fix.
  expect(await app.vertices()).toEqual([3, 3]);
  expect(await app.control('Left measure').inputValue()).toBe('sed');

  const answer = app.page.waitForResponse((response) => response.request().postData()?.includes('"time":100') ?? false);
  await app.control('Time').fill('100');
  const [{ original, simplified }] = (await (await answer).json()).value;
  expect([original[0], simplified[0][0]]).toEqual([expect.closeTo(3.01, 6), expect.closeTo(3.01, 6)]);
  await app.page.getByText('1970-01-01 00:01:40 UTC').waitFor();

  const server = startTautline(['stream', '--store', join(folder, 'fleet.gpkg'), '--tolerance', 20, '--port', 0]);
  onTestFinished(async () => {
    server.child.kill();
    await server.ended;
  });
  const [url] = await server.waitFor(/http:\S+/);
  await app.menu('File', 'Follow a stream…');
  await app.control('Address').fill(url);
  await app.button('Follow').click();
  await eventually(() => app.page.locator('.layer').count()).toBe(2);
  const body = [3, 3.03].map((x, i) => JSON.stringify({ id: 'b', x, y: 45.005, t: 2000 + i })).join('\n');
  expect((await fetch(new URL('fixes', url), { method: 'POST', body })).ok).toBe(true);
  await eventually(() => app.control('Time').getAttribute('max')).toBe('2001');
  const { pixelOf } = await app.view('Left');
  const [x, y] = pixelOf([3.01, 45.005]);
  const column = await Promise.all([-2, -1, 0, 1, 2].map((dy) => app.paintAt('Left', [x, y + dy])));
  expect(Math.max(...column.map((paint) => paint[3]))).toBeGreaterThan(100);
});

it('uses the menus and dialogs of the desktop shell when there is one', async () => {
  const estate = await writeEstate(tempFolder());
  const app = await openApp([], (context) =>
    context.addInitScript((path) => {
      const shell = Object.assign(window, { menus: [], unsaved: false, pick: (id: string) => void id });
      Object.assign(window, {
        tautline: {
          chooseFiles: async () => [path],
          setMenu: (menus: never[]) => (shell.menus = menus),
          setUnsaved: (unsaved: boolean) => (shell.unsaved = unsaved),
          onMenu: (listener: () => undefined) => (shell.pick = listener),
          onOpenFiles: () => undefined,
        },
      });
    }, estate),
  );
  const undo = () => app.page.evaluate(`menus.find(({ id }) => id === 'edit').items[0]`);
  expect(await app.page.getByRole('menubar').count()).toBe(0);
  expect(await undo()).toMatchObject({ label: 'Undo', accelerator: 'CmdOrCtrl+Z', enabled: false });

  await app.page.evaluate(`pick('addLayers')`);
  await app.button('Add 2 layers').click();
  await app.settled();
  expect(await undo()).toMatchObject({ label: 'Undo adding of layers', enabled: true });
  expect(await app.page.evaluate('unsaved')).toBe(true);
});
