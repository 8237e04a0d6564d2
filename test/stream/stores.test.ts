/** What both stores must do alike. */
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { crsFromCode } from '../../core/io/crs.js';
import { openDatabase } from '../../core/io/geopackage/sqlite.js';
import { openStore } from '../../core/stream/stores/index.js';
import { NO_POSTGIS, startCluster, type Cluster } from '../support/postgis.js';
import {
  chunks,
  islandsFile,
  largestSed,
  launch,
  listenTo,
  METRES,
  newFile,
  outline,
  PATIENTLY,
  seeded,
  serve,
  sketch,
  triangle,
  unless,
  voyage,
  type Sent,
} from './support.js';

describe('GeoPackage', () =>
  behavesAsAStore(newFile, async (store, sql) => {
    const database = openDatabase(store);
    database.exec(sql);
    database.close();
  }));

const given = process.env.TAUTLINE_TEST_POSTGIS;
describe(...unless(given ? undefined : NO_POSTGIS, 'PostGIS'), () => {
  let cluster: Cluster | undefined;
  beforeAll(async () => void (cluster = given ? undefined : await startCluster()));
  afterAll(() => cluster?.remove());
  const newSchema = () => `${given ?? cluster?.url}?schema=${randomUUID()}`;

  async function runInSchema(store: string, sql: string) {
    const schema = `"${new URL(store).searchParams.get('schema')}"`;
    const client = new pg.Client(store);
    await client.connect();
    await client.query(`CREATE EXTENSION IF NOT EXISTS postgis; CREATE SCHEMA IF NOT EXISTS ${schema}`);
    await client.query(`SET search_path = ${schema}, public; ${sql}`);
    await client.end();
  }

  behavesAsAStore(newSchema, runInSchema);

  test('two servers on one database give the tracks that one gives', async () => {
    const fixes = ['a', 'b', 'c']
      .flatMap((id, seed) => voyage(id, 200, seed, { stays: true }))
      .sort((a, b) => a.t - b.t);
    const settings = { context: [{ file: islandsFile(triangle(10.5, 10.5, 3), triangle(25.5, 20.5, 2)) }] };
    const shared = newSchema();
    const [alone, ...pair] = await Promise.all([
      serve(newFile(), settings),
      serve(shared, settings),
      serve(shared, settings),
    ]);
    const heard = await listenTo(pair[1].url);
    await alone.post(fixes);
    for (const round of chunks(chunks(fixes, 15), 4))
      await Promise.all(round.map((batch, i) => pair[i % 2].post(batch)));
    for (const server of pair) expect(await server.get('/tracks')).toEqual(await alone.get('/tracks'));

    await pair[0].post(sketch('elsewhere', '0 0'));
    await expect.poll(() => heard.at(-1)?.data.id, PATIENTLY).toBe('elsewhere');
  });

  test('a store of version 1 opens, and its tracks go on', async () => {
    const store = newSchema();
    await runInSchema(store, readFileSync(join(import.meta.dirname, 'samples', 'version-1.sql'), 'utf8'));
    const server = await serve(store);
    expect(await server.post(sketch('a', '0 0, 5 1, 10 0, 10 10, 10 20'))).toEqual({ received: 5, stored: 1 });
    expect(outline(await server.track('a'))).toBe('0 0, 10 0, 10 20');
  });

  test('a server whose store was rebuilt by another stops taking fixes', async () => {
    const store = newSchema();
    const old = await serve(store);
    await serve(store, { tolerance: 9, rebuild: true });
    expect((await old.send(sketch('a', '0 0'))).status).toBe(503);
  });
});

describe(...unless(NO_POSTGIS, 'a database that goes down'), () => {
  test('gets 503 while it is away, and is taken up again with nothing lost', async ({ onTestFinished }) => {
    const cluster = await startCluster();
    onTestFinished(cluster.remove);
    const fixes = voyage('a', 90, 1);
    const [server, reference] = [await serve(cluster.url), await serve(newFile())];
    const heard = await listenTo(server.url);
    await server.post(fixes.slice(0, 30));

    await cluster.crash();
    const refused = await server.send(fixes.slice(30, 60));
    expect([refused.status, refused.headers.get('retry-after')]).toEqual([503, '1']);
    for (const path of ['/health', '/tracks', '/tracks/a']) expect((await fetch(server.url + path)).status).toBe(503);
    await expect(serve(cluster.url.replace('postgres@', 'postgres:secret@'))).rejects.toThrow(
      /^(?!.*secret).*cannot be opened/,
    );

    await cluster.start();
    expect(await server.post(fixes)).toEqual({ received: 90, stored: 60 });
    await reference.post(fixes);
    expect(await server.track('a')).toEqual(await reference.track('a'));
    await expect.poll(() => heard.filter(({ event }) => event === 'reset').length, PATIENTLY).toBe(2);
  });
});

function behavesAsAStore(newStore: () => string, runSql: (store: string, sql: string) => Promise<void>) {
  test('a track runs from its first fix to its latest at any moment, within the tolerance', async () => {
    const server = await serve(newStore());
    const fixes = voyage('a', 60, 3);
    for (let count = 1; count <= fixes.length; count++) {
      await server.post([fixes[count - 1]]);
      const track = await server.track('a');
      expect([track.properties.times[0], track.properties.times.at(-1)]).toEqual([fixes[0].t, fixes[count - 1].t]);
      expect(largestSed(fixes.slice(0, count), track)).toBeLessThanOrEqual(2);
    }
    expect((await server.track('a')).properties.times.length).toBeLessThan(20);
  });

  test('a batch sent again changes nothing, and every raw fix comes back bit for bit', async () => {
    const server = await serve(newStore());
    const id = `Ægir "7"/ü'; --\\ {a,b}`;
    const fixes = voyage(id, 50, 4).map((fix) => ({ ...fix, x: fix.x + 0.1 + 0.2, y: fix.y / 3, t: fix.t + 1 / 7 }));
    expect(await server.post([...fixes, fixes[0]])).toEqual({ received: 51, stored: 50 });
    const before = await server.track(id);
    expect(await server.post(fixes)).toEqual({ received: 50, stored: 0 });
    expect(await server.track(id)).toEqual(before);
    const raw = await server.track(id, '?raw=true');
    expect(raw.geometry.coordinates).toEqual(fixes.map(({ x, y }) => [x, y]));
    expect(raw.properties).toEqual({ id, fixes: 50, times: fixes.map(({ t }) => t) });
  });

  test('a late fix is placed by its time', async () => {
    const server = await serve(newStore());
    const fixes = sketch('a', '-9 9, 0 0, 10 0, 20 30, 30 0, 40 0');
    await server.post([1, 2, 4, 5].map((i) => fixes[i]));
    expect(outline(await server.track('a'))).toBe('0 0, 40 0');
    await server.post([fixes[3], fixes[0]]);
    expect(await server.track('a')).toMatchObject({ geometry: { coordinates: fixes.map(({ x, y }) => [x, y]) } });
  });

  test.each([
    { window: 'nopw', scope: 'context-only' },
    { window: 'bopw', scope: 'context-only' },
    { window: 'nopw', scope: 'independent' },
  ] as const)(
    'tracks depend on the fixes alone, not on batches, order or restarts: $window, $scope',
    async (options) => {
      const settings = {
        ...options,
        context: [{ file: islandsFile(triangle(10.5, 10.5, 3), triangle(25.5, 20.5, 2)), minDistance: 1 }],
      };
      const { shuffled, below } = seeded(7);
      const fixes = [0, 1, 2].flatMap((seed) =>
        voyage(`v${seed}`, 400, seed, { ties: true, stays: seed > 0, size: 40 + 60 * seed }),
      );
      const reference = await serve(newFile(), settings);
      await reference.post(fixes);

      const store = newStore();
      const late = new Set(fixes.filter(() => below(25) === 0));
      const onTime = fixes.filter((fix) => !late.has(fix)).sort((a, b) => a.t - b.t);
      const batches = [...chunks(chunks(onTime, 37), 3).flatMap(shuffled), ...chunks(shuffled([...late]), 3)];
      let server = await serve(store, settings);
      for (const [i, batch] of batches.entries()) {
        if (i === 10) server = await server.close().then(() => serve(store, settings));
        await server.post(shuffled(batch));
      }
      expect(await server.get('/tracks')).toEqual(await reference.get('/tracks'));
    },
  );

  test('late fixes move the cuts of full windows, under way and in a stay', async () => {
    const fixes = Array.from({ length: 12_300 }, (_, t) => ({
      id: 'a',
      x: t,
      y: 0,
      t,
      status: t < 2200 ? undefined : 'moored',
    }));
    const server = await serve(newStore());
    await server.post(fixes.filter(({ t }) => t !== 5 && t !== 3000));
    expect((await server.track('a')).properties.times).toEqual([0, 1001, 2001, 2200, 12_201, 12_299]);
    await server.post([fixes[5], fixes[3000]]);
    expect((await server.track('a')).properties.times).toEqual([0, 1000, 2000, 2200, 12_200, 12_299]);
  });

  test('lists tracks by place and time, in pages', async () => {
    const server = await serve(newStore());
    await server.post([
      ...sketch('diagonal', '0 0, 100 100'),
      ...sketch('south', '0 0, 50 0, 50 9, 100 0'),
      ...sketch('Spot', '90 5'),
    ]);
    const ids = async (query: string) => (await server.get(`/tracks?${query}`)).features.map(({ id }: Sent) => id);
    expect(await ids('bbox=80,0,100,10')).toEqual(['Spot', 'south']);
    expect(await ids('bbox=40,40,60,60')).toEqual(['diagonal']);
    expect(await ids('bbox=40,40,60,60&to=3')).toEqual([]);
    expect(await ids('from=1970-01-01T00:00:15Z')).toEqual(['south']);
    expect(outline(await server.track('south', '?from=12&to=18'))).toBe('50 0, 50 9');
    expect(outline(await server.track('south', '?from=10&to=20&raw=true'))).toBe('50 0, 50 9');

    const first = await server.get('/tracks?limit=1&bbox=80,0,100,10');
    expect(first.features).toMatchObject([{ id: 'Spot' }]);
    expect(await server.get(first.next)).toMatchObject({ features: [{ id: 'south' }], next: null });
  });

  test('tells listeners what changed', async () => {
    const server = await serve(newStore());
    await server.post(sketch('a', '0 0, 10 0, 10 10'));
    const heard = await listenTo(server.url);
    const fleet = Array.from({ length: 300 }, (_, i) => ({ id: `ship ${i}`, x: 1, y: 1, t: 1 }));
    await server.post([...fleet, { id: 'a', x: 10, y: 20, t: 30 }]);
    await expect
      .poll(() => heard.at(-1), PATIENTLY)
      .toEqual({ event: 'change', data: { id: 'a', from: 10, fixes: 4, latest: [10, 20, 30] } });
    expect(new Set(heard.map(({ data }) => data.id).filter(Boolean)).size).toBe(301);
  });

  test('work that fails leaves nothing behind', async () => {
    const store = await openStore(newStore(), await crsFromCode(METRES), () => {});
    const fix = { id: 'a', t: 0, x: 0, y: 0, status: null };
    const failing = store.write((tables) => tables.addFixes([fix]).then(() => Promise.reject(new Error('stop'))));
    await expect(failing).rejects.toThrow('stop');
    expect([...(await store.write((tables) => tables.addFixes([fix])))]).toEqual([1]);
    await store.close();
  });

  test('other settings are refused, or with --rebuild applied to every stored fix', async () => {
    const store = newStore();
    const first = await serve(store);
    await first.post(sketch('a', '0 0, 10 5, 20 0'));
    await first.close();
    await expect(serve(store, { tolerance: 6 })).rejects.toThrow('--tolerance was 2 and is now 6');
    await expect(serve(store, { crs: 'EPSG:4326', rebuild: true })).rejects.toThrow(`holds fixes in ${METRES}`);
    expect(outline(await (await serve(store, { tolerance: 6, rebuild: true })).track('a'))).toBe('0 0, 20 0');
  });

  test('a store from a later release is refused', async () => {
    const store = newStore();
    await (await serve(store)).close();
    await runSql(store, 'UPDATE tautline_store SET version = 2');
    await expect(serve(store)).rejects.toThrow(/version 2 .* Update Tautline/);
  });

  test('kill -9 in mid-stream loses no acknowledged fix, and splits no batch', async () => {
    const store = newStore();
    const ids = ['a', 'b', 'c', 'd'];
    const voyages = ids.map((id, seed) => voyage(id, 3000, seed));
    const acknowledged = ids.map(() => 0);
    const feed = (server: Awaited<ReturnType<typeof launch>>, afterEach = () => {}) =>
      voyages.map(async (fixes, i) => {
        for (; acknowledged[i] < fixes.length; afterEach()) {
          await server.post(fixes.slice(acknowledged[i], acknowledged[i] + 100));
          acknowledged[i] += 100;
        }
      });

    let server = await launch(store);
    for (const delay of [0, 3, 9]) {
      const { stop } = server;
      let batches = 0;
      await Promise.allSettled(feed(server, () => void (++batches === 6 && setTimeout(stop, delay, 'SIGKILL'))));
      expect((await stop('SIGKILL')).signal).toBe('SIGKILL');
      server = await launch(store);
      for (const [i, id] of ids.entries()) {
        if (acknowledged[i] === 0) continue;
        const { times } = (await server.track(id, '?raw=true')).properties;
        expect([acknowledged[i], acknowledged[i] + 100]).toContain(times.length);
      }
    }
    await Promise.all(feed(server));
    const reference = await serve(newFile());
    await reference.post(voyages.flat());
    expect(await server.get('/tracks')).toEqual(await reference.get('/tracks'));
  });
}
