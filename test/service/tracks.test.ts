import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { startTautline } from '../support/command.js';
import { tempFolder } from '../support/folder.js';
import { setupOf, simplifyTask, startService } from './harness.js';

const NOON = Date.UTC(2024, 5, 1, 12) / 1000;
/** Straight to the east, with a stop of a minute. */
const FIXES = [
  [0, 0],
  [100, 10],
  [200, 20],
  [200, 80],
  [300, 90],
  [400, 100],
].map(([x, t]) => ({ id: 'a/1', x, y: 0, t: NOON + t }));
const BOX = [-512, -512, 512, 512];

let home, service;
beforeAll(() => void (service = startService((home = mkdtempSync(join(tmpdir(), 'tautline-test-'))))));
afterAll(() => {
  service.close();
  rmSync(home, { recursive: true });
});

const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 50 });

describe('a table', () => {
  function table(header, rows) {
    const path = join(tempFolder(), 'table.csv');
    writeFileSync(path, [header, ...rows].join('\n'));
    return path;
  }

  it('of fixes opens as tracks, whose simplified position keeps time only under sed', async () => {
    const path = table(
      'id,x,y,time',
      FIXES.map(({ id, x, y, t }) => [id, x, y, t]),
    );
    expect((await service.call('listLayers', { paths: [path] })).layers).toMatchObject([
      { geometry: 'line', features: 1 },
    ]);
    const layer = await service.open(path, { track: { crs: 'EPSG:3857' } });
    expect(layer.time).toEqual([NOON, NOON + 100]);
    const task = (measure) => simplifyTask(setupOf([layer], [], { scope: 'context-only', measure }), 5);
    const results = [(await service.run(task('sed'))).id, (await service.run(task('hausdorff'))).id];
    const at = (time) => service.call('positions', { frame: layer.id, layer: layer.id, time, results });
    expect(await at(NOON + 25)).toEqual([
      {
        feature: 0,
        original: [200, 0],
        simplified: [
          [200, 0],
          [100, 0],
        ],
      },
    ]);
    expect(await at(NOON + 101)).toEqual([]);

    const output = join(tempFolder(), 'kept.csv');
    await service.run({ kind: 'export', result: results[0], path: output });
    expect(readFileSync(output, 'utf8').match(/^a\/1,\d+/gm)).toEqual(['a/1,0', 'a/1,200', 'a/1,200', 'a/1,400']);
    expect(await service.call('commandLine', { task: task('sed') })).toContain('--crs EPSG:3857');
  });

  it('is read in a copied command as in the app, or the app says that it cannot be', async () => {
    const path = table(
      'id,x,y,time',
      FIXES.map(({ id, x, y, t }) => [id, x, y, t]),
    );
    const track = { crs: 'EPSG:3857' };
    const [layer, alike] = [await service.open(path, { track }), await service.open(path, { track })];
    const ungrouped = await service.open(path, { track: { ...track, id: 'none' } });
    const encoded = await service.open(path, { track, encoding: 'windows-1252' });
    const line = (inputs, context) => service.call('commandLine', { task: simplifyTask(setupOf(inputs, context), 5) });
    expect(await line([layer, alike])).toContain('--crs EPSG:3857');
    await expect(line([layer, ungrouped])).rejects.toThrow('different track options');
    await expect(line([layer, encoded])).rejects.toThrow('different encodings');
    expect(await line([encoded])).toContain('--encoding windows-1252');
    expect(await line([layer], [encoded])).not.toContain('--encoding');
    const task = { kind: 'check', setup: setupOf([layer]), simplified: [alike.id] };
    expect(await service.call('commandLine', { task })).toMatch(/^tautline check \S+ \S+ --all-rules --crs EPSG:3857$/);
  });

  it('of towns opens as points', async () => {
    const layer = await service.open(table('name,lon,lat', ['Vic,2.25,41.93', 'Olot,2.49,42.18']));
    expect(layer).toMatchObject({ name: 'table', geometry: 'point', features: 2, crs: { code: 'EPSG:4326' } });
    expect(layer.warnings.join()).not.toContain('tracks');
  });

  it('with ambiguous dates opens as points, and says what would make it tracks', async () => {
    const path = table('lon,lat,time', ['2.25,41.93,01/02/2024 10:00', '2.49,42.18,03/04/2024 10:00']);
    expect(await service.open(path)).toMatchObject({
      geometry: 'point',
      warnings: expect.arrayContaining([expect.stringMatching(/not as tracks.*date-order/)]),
    });
    expect((await service.open(path, { track: { dateOrder: 'dmy' } })).time[0]).toBe(Date.UTC(2024, 1, 1, 10) / 1000);
  });
});

describe('a live layer', () => {
  async function streamServer(store, port = 0) {
    const args = [
      'stream',
      '--store',
      store,
      '--tolerance',
      5,
      '--crs',
      'EPSG:3857',
      '--port',
      port,
      '--token',
      'secret',
    ];
    const { child, ended, waitFor } = startTautline(args);
    const stop = () => (child.kill(), ended);
    onTestFinished(stop);
    const url = new URL((await waitFor(/http:\S+/))[0]);
    const post = (fixes) =>
      fetch(`${url.origin}/fixes`, {
        method: 'POST',
        headers: { authorization: 'Bearer secret' },
        body: fixes.map((fix) => JSON.stringify(fix)).join('\n'),
      });
    return { url, post, stop };
  }

  it('follows its server, through a late fix and a restart', async () => {
    const store = join(tempFolder(), 'fleet.gpkg');
    const first = await streamServer(store);
    await first.post([FIXES[0], FIXES[2]]);
    await expect(service.open(first.url.origin, { live: {} })).rejects.toThrow(/wants its token/);

    const events = await service.listen();
    const { id, vertices } = await service.open(first.url.host, { live: { token: 'secret' } });
    const latest = () => events.findLast(({ type }) => type === 'layer')?.layer;
    const eastings = async (query) =>
      (await service.tile({ layer: id, box: BOX, ...query }, 'vertices')).map(({ coordinates }) => coordinates[0]);
    expect(vertices).toBe(2);

    await first.post([FIXES[3], FIXES[1]]);
    await eventually(() => latest()?.vertices).toBe(4);
    await first.stop();
    await eventually(() => latest().warnings.join()).toMatch(/keeps trying/);
    await (await streamServer(store, first.url.port)).post(FIXES.slice(4));
    await eventually(latest).toMatchObject({ vertices: 6, warnings: [], time: [NOON, NOON + 100] });
    expect(await eastings()).toEqual([0, 100, 200, 200, 300, 400]);
    expect(await eastings({ result: 'live' })).toEqual([0, 200, 200, 400]);
    expect((await service.call('rows', { layer: id, offset: 0, limit: 1 })).rows[0].cells.slice(0, 3)).toEqual([
      'a/1',
      6,
      4,
    ]);
    await expect(service.run(simplifyTask(setupOf([{ id }]), 5))).rejects.toThrow(/only be a backdrop/);
    await service.call('closeLayer', { layer: id });
  });

  it('is refused for what is no stream server, and follows no redirect', async () => {
    const asked = [];
    const server = createServer((request, response) => {
      asked.push(request.url);
      response.writeHead(302, { location: '/elsewhere' }).end();
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const address = `127.0.0.1:${server.address().port}`;
    await expect(service.open(address, { live: {} })).rejects.toThrow(/not a Tautline stream server/);
    expect(asked).toEqual(['/health']);
    await new Promise((closed) => server.close(closed));
    await expect(service.open(address, { live: {} })).rejects.toThrow(/does not answer/);
    await expect(service.open('file:///maps', { live: {} })).rejects.toThrow(/not the address/);
  });
});
