import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { tautline } from '../support/command.js';
import { tempFolder, writeGeoJson } from '../support/folder.js';
import { ALL, setupOf, simplifyTask, startService, UNCONSTRAINED } from './harness.js';

/** Where the equator meets the central meridian of UTM zone 31, which is at 3° east. */
const [X, Y] = [500_000, 0];
const BOX = [X - 48, Y - 1024, X + 2000, Y + 1024];
const at = (...points) => points.map(([x, y]) => [X + x, Y + y]);
const feature = (type, coordinates, properties) => ({ type: 'Feature', properties, geometry: { type, coordinates } });

/** The river bends round the town by 40 m, and wobbles by less elsewhere. */
const RIVER = at([0, 0], [200, 17], [500, 40], [800, 13], [1000, 0]);
const BROOK = at([0, 500], [300, 502], [600, 510], [1000, 500]);

let folder, service, rivers, towns;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'tautline-test-'));
  service = startService(folder);
  const lines = [
    feature('LineString', RIVER, { name: '<b>Ebro</b>', km: 930 }),
    feature('LineString', BROOK, { name: 'Ésera', km: null }),
  ];
  rivers = await service.open(writeGeoJson(join(folder, 'rivers.geojson'), lines));
  const town = feature('Point', [3 + 500 / 111_275, 20 / 110_530], { name: 'Tortosa' });
  towns = await service.open(writeGeoJson(join(folder, 'towns.geojson'), [town], 4326));
});
afterAll(() => {
  service.close();
  rmSync(folder, { recursive: true });
});

const simplify = (approach, tolerance = 50, slot = 'left') =>
  service.run(simplifyTask(setupOf([rivers], [towns], approach), tolerance), slot);
const drawn = async (result, cut = 0) =>
  (await service.tile({ layer: rivers.id, box: BOX, result, cut })).map(({ coordinates }) => coordinates);
const written = (path) => JSON.parse(readFileSync(path, 'utf8')).features.map(({ geometry }) => geometry.coordinates);

/** Runs a copied command line whose words need no more than single quotes. */
async function paste(task, output) {
  const [, ...words] = (await service.call('commandLine', { task, output })).match(/'[^']*'|\S+/g);
  return tautline(words.map((word) => word.replaceAll("'", '')));
}

describe('a layer', () => {
  it('is described, with a first tolerance between its detail and its size', () => {
    expect(rivers).toMatchObject({
      name: 'rivers',
      geometry: 'line',
      features: 2,
      vertices: 9,
      crs: { code: 'EPSG:32631' },
    });
    expect(rivers.extent).toEqual([X, Y, X + 1000, Y + 510]);
    expect(rivers.tolerance).toEqual({ suggested: 20, min: 0.2, max: 200 });
  });

  it('in another CRS lines up', async () => {
    const [{ coordinates }] = await service.tile({ layer: towns.id, frame: rivers.id, box: BOX });
    expect(coordinates).toEqual([X + 500, Y + 20]);
  });

  it('is identified, with the nearest vertex on the map and in its own CRS', async () => {
    const request = { frame: rivers.id, layers: [towns.id, rivers.id], at: [X + 498, Y + 30], radius: 15 };
    const [town, river] = await service.call('identify', request);
    expect([town.label, town.vertex.own[0], Math.round(town.vertex.at[0])]).toEqual([
      'Tortosa',
      3 + 500 / 111_275,
      X + 500,
    ]);
    expect(river).toMatchObject({ cells: ['<b>Ebro</b>', 930], vertex: { index: 2, own: RIVER[2] } });
  });

  it('gives its rows in pages, sorted with empty cells last, and searched', async () => {
    const features = async (order) =>
      (await service.call('rows', { layer: rivers.id, offset: 0, limit: 9, ...order })).rows.map((row) => row.feature);
    expect(await features({ offset: 1 })).toEqual([1]);
    expect(await features({ sort: { field: 0, descending: true } })).toEqual([1, 0]);
    expect(await features({ sort: { field: 1, descending: true } })).toEqual([0, 1]);
    expect(await features({ search: 'ÉSE' })).toEqual([1]);
    expect(await service.call('rowOf', { layer: rivers.id, search: 'ÉSE', feature: 0 })).toBeNull();
  });

  it('is listed once for a shapefile and its sidecars, beside the files that failed', async () => {
    const drop = tempFolder();
    await service.run({ kind: 'export', result: (await simplify(ALL)).id, path: join(drop, 'a.shp') });
    for (const name of ['alone.dbf', 'bad.gpkg']) writeFileSync(join(drop, name), 'nonsense');
    const paths = ['a.dbf', 'a.prj', 'alone.dbf', 'bad.gpkg'].map((name) => join(drop, name));
    expect(await service.call('listLayers', { paths })).toMatchObject({
      layers: [{ spec: join(drop, 'a.shp'), features: 2 }],
      errors: [expect.stringMatching(/alone\.dbf.*\.shp is missing/), expect.stringContaining('bad.gpkg')],
    });
  });

  it('is refused once its file has changed, and gone once closed', async () => {
    const path = writeGeoJson(join(tempFolder(), 'a.geojson'), [feature('LineString', RIVER, {})]);
    const layer = await service.open(path);
    writeGeoJson(path, [feature('LineString', BROOK, {})]);
    await expect(service.run(simplifyTask(setupOf([layer]), 5))).rejects.toThrow(/changed since it was opened/);
    await service.call('closeLayer', { layer: layer.id });
    expect(await service.tile({ layer: layer.id, box: BOX })).toEqual([]);
  });
});

describe('the two sides', () => {
  it('show what the rules kept and why, and what went wrong without them', async () => {
    const [left, right] = await Promise.all([simplify(ALL), simplify(UNCONSTRAINED, 50, 'right')]);
    expect([left.after, left.audit.faultCount, right.after, right.audit.faultCounts]).toEqual([5, 0, 4, { side: 1 }]);
    expect((await drawn(left.id))[0]).toEqual([RIVER[0], RIVER[2], RIVER[4]]);

    const vertices = await service.tile({ layer: rivers.id, box: BOX, result: left.id }, 'vertices');
    expect(vertices[1]).toMatchObject({ vertex: 2, reason: 'sides' });
    const why = await service.call('explain', { result: left.id, layer: rivers.id, vertex: 2 });
    expect(why).toMatchObject({ reason: 'sides', cause: { layer: towns.id, label: 'Tortosa' } });

    const selection = { result: right.id, frame: towns.id, offset: 0, limit: 9 };
    const { findings } = await service.call('findings', selection);
    expect(findings[0].features.map(({ label }) => label)).toEqual(['<b>Ebro</b>', 'Tortosa']);
    expect(findings[0].at[0]).toBeCloseTo(3.0045, 3);
    expect((await service.call('findings', { ...selection, kinds: ['new-crossing'] })).total).toBe(0);
    expect(await service.tile({ result: right.id, frame: rivers.id, box: BOX }, 'faults')).toMatchObject([
      { kind: 'side', count: 1 },
    ]);
  });

  it('can be drawn before the faults are counted', async () => {
    const events = await service.listen();
    const { id } = await simplify(ALL);
    const told = () => events.filter(({ job }) => job?.id === id && job.outcome).map(({ job }) => job);
    await vi.waitUntil(() => told().at(-1)?.state === 'done');
    expect([events[0].type, told()[0].state, told()[0].outcome.audit]).toEqual(['hello', 'running', undefined]);
  });

  it('take any method, budget and least area', async () => {
    const setup = setupOf(
      [rivers],
      [towns],
      { scope: 'all', method: 'optimal', measure: 'frechet' },
      { minArea: '1ha', relax: '' },
    );
    const result = await service.run(simplifyTask(setup, 6, 'keep'));
    expect(result).toMatchObject({ after: 6, tolerance: result.maxError, audit: { faultCount: 0 } });
    await expect(service.run(simplifyTask(setup, '2 furlongs'))).rejects.toThrow(/not a distance/);
  });

  it('are swept for the charts', async () => {
    const task = {
      kind: 'sweep',
      setup: setupOf([rivers], [towns]),
      approaches: [ALL, UNCONSTRAINED],
      tolerances: [0, 50],
    };
    const { points } = await service.run(task);
    expect(points.map(({ vertices, faults }) => [vertices, faults])).toEqual([
      [9, 0],
      [5, 0],
      [9, 0],
      [4, 1],
    ]);
  });

  it('can show another tool’s result', async () => {
    const path = join(tempFolder(), 'other.geojson');
    await service.run({ kind: 'export', result: (await simplify(UNCONSTRAINED)).id, path });
    const simplified = [(await service.open(path)).id];
    const task = { kind: 'check', setup: setupOf([rivers], [towns], UNCONSTRAINED), simplified, tolerance: '20m' };
    const checked = await service.run(task);
    expect(checked.audit.faultCounts).toEqual({ side: 1, tolerance: 1 });
    expect(await drawn(checked.id)).toEqual(written(path));
    expect((await paste(task)).code).toBe(1);
  });
});

describe('what is written', () => {
  it('equals the file of the copied command, with pins and spared features', async () => {
    const out = tempFolder();
    const held = { ...rivers, pins: [RIVER[3]], spared: [1] };
    const task = simplifyTask(setupOf([held], [{ ...towns, minDistance: '2m' }]), '1:250000', 'scale');
    const exporting = { kind: 'export', result: (await service.run(task)).id, path: join(out, 'app.geojson') };
    await service.run(exporting, 'export');
    await paste(task, join(out, 'command.geojson'));
    expect(written(exporting.path)).toEqual([[RIVER[0], RIVER[2], RIVER[3], RIVER[4]], BROOK]);
    const text = (name) => readFileSync(join(out, `${name}.geojson`), 'utf8').replace(`"${name}"`, '');
    expect(text('app')).toBe(text('command'));
    await expect(service.run(exporting)).rejects.toThrow(/exists/);
  });

  it('includes a report on both sides', async () => {
    const [left, right] = [await simplify(ALL), await simplify(UNCONSTRAINED, 50, 'right')];
    const path = join(tempFolder(), 'report.html');
    await service.run({ kind: 'report', result: left.id, compared: right.id, path });
    expect(readFileSync(path, 'utf8')).toMatch(/Constrained[^]*Unconstrained[^]*Changed side/);
  });

  it('includes levels, each of which can be drawn', async () => {
    const task = {
      kind: 'levels',
      setup: setupOf([rivers], [towns]),
      levels: { by: 'tolerances', values: ['50', '0'] },
    };
    const { id, levels } = await service.run(task);
    expect(levels.map(({ after }) => after)).toEqual([9, 5]);
    expect([(await drawn(id, 0)).flat().length, (await drawn(id, 1)).flat().length]).toEqual([9, 5]);
    const paths = ['app.gpkg', 'command.gpkg'].map((name) => join(tempFolder(), name));
    await service.run({ kind: 'export', result: id, path: paths[0] });
    await paste(task, paths[1]);
    const { layers } = await service.call('listLayers', { paths });
    expect(layers.map(({ name }) => name)).toEqual(['level_1', 'level_2', 'level_1', 'level_2']);
  });

  it('includes any cut of a rank, as it is drawn', async () => {
    const { id, before, fewest } = await service.run({ kind: 'rank', setup: setupOf([rivers], [towns]), rank: {} });
    expect([before, fewest]).toEqual([9, 5]);
    const path = join(tempFolder(), 'cut.geojson');
    await service.run({ kind: 'export', result: id, path, vertices: 7 });
    expect(written(path).flat()).toHaveLength(7);
    expect(await drawn(id, 7)).toEqual(written(path));
  });
});

describe('the project stays usable', () => {
  it('after a bad file, and after a job that a newer one cancelled', async () => {
    const bad = join(tempFolder(), 'bad.shp');
    writeFileSync(bad, 'nonsense');
    await expect(service.open(bad)).rejects.toThrow(/bad\.shp/);
    const older = await service.call('startJob', { task: simplifyTask(setupOf([rivers]), 1), slot: 'left' });
    expect((await simplify(ALL)).after).toBe(5);
    expect((await service.ended(older)).state).toBe('cancelled');
  });

  it('after a long job is cancelled in its middle', async () => {
    const wander = Array.from({ length: 20_000 }, (_, i) => [X + i, Y + 90 * Math.sin(i / 50) + ((i * i) % 7)]);
    const layer = await service.open(
      writeGeoJson(join(tempFolder(), 'long.geojson'), [feature('LineString', wander, {})]),
    );
    const tolerances = Array.from({ length: 1000 }, (_, i) => i + 1);
    const task = { kind: 'sweep', setup: setupOf([layer]), approaches: [ALL], tolerances };
    const { id } = await service.call('startJob', { task, slot: 'left' });
    await vi.waitUntil(async () => (await service.call('job', { id })).progress, { timeout: 60_000 });
    await service.call('cancelJob', { id });
    expect((await service.call('job', { id })).state).toBe('cancelled');
    expect((await simplify(ALL)).after).toBe(5);
  });

  it('after every worker is killed in the middle of a job', async () => {
    const { id } = await simplify(ALL);
    const doomed = await service.call('startJob', { task: simplifyTask(setupOf([rivers]), 1), slot: 'other' });
    for (const worker of service.workers) worker.kill();
    expect((await service.ended(doomed)).error).toMatch(/stopped.*try again/);
    expect((await drawn(id)).flat()).toHaveLength(5);
    expect((await simplify(ALL)).after).toBe(5);
  });
});

describe('the handler', () => {
  it('names the driver, the methods and the formats', async () => {
    const { driver, methods, formats } = await service.call('about');
    expect([driver, methods[0], formats[0].extensions]).toEqual([expect.stringMatching(/gdal/), 'dp', ['gpkg']]);
  });

  it('refuses what the page would never ask', async () => {
    const post = { method: 'POST', body: '{"layer": 1}' };
    const requests = [
      ['api/rows', post],
      ['api/constructor', post],
      ['api/tile?layer=a&frame=a&box=0,0,0,0'],
      ['%2e%2e%2fcli.js'],
      ['..%5ccli.js'],
    ];
    const statuses = await Promise.all(requests.map(async (request) => (await service.request(...request)).status));
    expect(statuses).toEqual([400, 404, 400, 404, 404]);
  });

  it('offers a sample in which only the plain method loses towns and splits borders', async () => {
    const { project } = await service.call('openProject', (await service.call('session')).sample);
    const [places, countries] = await Promise.all(project.layers.map(({ source }) => service.open(source.spec)));
    const [left, right] = await Promise.all(
      project.sides.map((side, i) =>
        service.run(simplifyTask(setupOf([countries], [places], side), project.goal.value), ['left', 'right'][i]),
      ),
    );
    expect(left.audit.faultCount).toBe(0);
    for (const kind of ['relation', 'border-split', 'new-crossing'])
      expect(right.audit.faultCounts[kind]).toBeGreaterThan(5);
  });
});
