import { execFile, spawnSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { createLayer, readLayer, writeLayers } from '../../core/io/index.js';
import { pathTexts, shapesOf } from '../support/shapes.js';
import { launch, newFile, outline, PATIENTLY, serve, sketch, unless, voyage } from './support.js';

const CORNER = sketch('a', '0 0, 5 1, 10 0, 10 10');

test('the file holds the legs and the fixes while the server runs, and is all that is left when it stops', async () => {
  const store = newFile();
  const server = await launch(store);
  await server.post(CORNER);
  await expect
    .poll(async () => pathTexts((await readLayer(`${store}:legs`)).shapes), PATIENTLY)
    .toEqual(['0 0, 10 0', '10 0, 10 10']);
  await expect(serve(store)).rejects.toThrow('Another server is using');

  expect(await server.stop('SIGTERM')).toMatchObject({ code: 0, stderr: '' });
  expect(readdirSync(dirname(store))).toEqual(['store.gpkg']);
  expect([...((await readLayer(`${store}:legs`)).shapes.m ?? [])]).toEqual([0, 20, 20, 30]);
  const fixes = await readLayer(`${store}:fixes`);
  expect(fixes.crs?.code).toBe('EPSG:32631');
  expect((await fixes.table()).row(1)).toEqual(['a', 10, 5, 1, null, expect.stringMatching(/^1970-01-01T00:00:10/)]);
});

test('a store that was deleted after a crash stays deleted, and what was left of it is kept aside', async () => {
  const store = newFile();
  const first = await launch(store);
  await first.post(CORNER);
  await first.stop('SIGKILL');
  rmSync(store);
  const second = await serve(store);
  expect((await second.get('/tracks')).features).toEqual([]);
  expect(readdirSync(/moved to (.*)\.$/.exec(second.warnings[0])?.[1] ?? '')).toContain('store.sqlite');
});

test('a file that is no store is refused, and left as it was', async () => {
  const [layers, text] = [newFile(), newFile()];
  await writeLayers(layers, [{ layer: createLayer({ name: 'roads', shapes: shapesOf('LINESTRING (0 0, 1 1)') }) }]);
  writeFileSync(text, 'These are my notes.'.repeat(40));
  for (const file of [layers, text]) {
    const before = readFileSync(file);
    await expect(serve(file)).rejects.toThrow(/Give --store/);
    expect(readFileSync(file).equals(before)).toBe(true);
    expect(readdirSync(dirname(file))).toEqual(['store.gpkg']);
  }
  await expect(serve(join(dirname(text), 'missing', 'store.gpkg'))).rejects.toThrow('does not exist');
});

test('a store of version 1 opens, and its tracks go on', async () => {
  const store = newFile();
  copyFileSync(join(import.meta.dirname, 'samples', 'version-1.gpkg'), store);
  const server = await serve(store);
  expect(outline(await server.track('a'))).toBe('0 0, 10 0, 10 10');
  expect(await server.post([...CORNER, { id: 'a', x: 10, y: 20, t: 40 }])).toEqual({ received: 5, stored: 1 });
  expect(outline(await server.track('a'))).toBe('0 0, 10 0, 10 20');
});

const PYTHON = '/usr/bin/python3';
const noGdal =
  spawnSync(PYTHON, ['-c', 'import osgeo_utils']).status === 0 ? undefined : "it needs Debian's python3-gdal";

describe(...unless(noGdal, 'GDAL'), () => {
  const python = async (...args: string[]) => (await promisify(execFile)(PYTHON, args)).stdout;

  test('reads whole batches while they pour in, and can do the store no harm', async () => {
    const store = newFile();
    const server = await launch(store);
    // As QGIS does, it opens the file for writing, and turns a write-ahead log on.
    const reader = `
import sys, time
from osgeo import gdal, ogr
gdal.UseExceptions()
for turn in range(8):
    gdal.SetConfigOption('OGR_SQLITE_JOURNAL', 'WAL' if turn % 2 else None)
    source = ogr.Open(sys.argv[1], 1)
    print(sum(fix.GetGeometryRef() is not None for fix in source.GetLayer('fixes')))
    source = None
    time.sleep(0.1)`;
    let [reading, sent] = [true, 0];
    const counts = python('-c', reader, store).finally(() => (reading = false));
    while (reading) await server.post(voyage(String(sent++), 10, sent));
    expect(
      (await counts)
        .trim()
        .split('\n')
        .map((count) => Number(count) % 10),
    ).toEqual(Array(8).fill(0));

    await server.stop('SIGKILL');
    await (await serve(store)).close();
    expect((await readLayer(`${store}:fixes`)).shapes.pathKind.length).toBe(10 * sent);
    await python('-m', 'osgeo_utils.samples.validate_gpkg', store);
  });
});

describe(
  ...unless(spawnSync('prlimit', ['--version']).status === 0 ? undefined : 'it needs prlimit', 'a full disk'),
  () => {
    test('gets 503 and stores nothing, and the server goes on once there is room', async () => {
      const store = newFile();
      const server = await launch(store);
      const limitFiles = (bytes: number | string) => spawnSync('prlimit', [`--pid=${server.pid}`, `--fsize=${bytes}:`]);
      const fixes = voyage('a', 4000, 1);
      await server.post(fixes.slice(0, 10));
      limitFiles(250_000);
      expect((await server.send(fixes)).status).toBe(503);
      expect((await server.track('a')).properties.fixes).toBe(10);

      limitFiles('unlimited');
      expect(await server.post(fixes)).toEqual({ received: 4000, stored: 3990 });
      const reference = await serve(newFile());
      await reference.post(fixes);
      expect(await server.track('a')).toEqual(await reference.track('a'));
    });
  },
);
