import { request } from 'node:http';
import { describe, expect, test } from 'vitest';
import { Events } from '../../core/stream/events.js';
import { LIMITS } from '../../core/stream/limits.js';
import { parseBatch } from '../../core/stream/parse.js';
import { newFile, outline, serve, sketch } from './support.js';

const fix = (changes: object = {}) => JSON.stringify({ id: 'a', x: 4, y: 52, t: 0, ...changes });

describe('a batch', () => {
  test.each([
    [1714564800.5, 1714564800.5],
    ['1714564800', 1714564800],
    ['2024-05-01T12:00:00Z', 1714564800],
    ['2024-05-01 14:00:00.25+02:00', 1714564800.25],
    ['2024-05-01T12:00', 1714564800],
    ['20240501T073000-0430', 1714564800],
  ])('may give the time as %j', (t, seconds) => {
    expect(parseBatch(Buffer.from(fix({ t })))[0].t).toBe(seconds);
  });

  test.each(['utf8', 'utf16le'] as const)(
    'may be saved by Windows as %s, with blank lines and other members',
    (encoding) => {
      const body = Buffer.from(
        `\uFEFF${fix({ id: 'é', speed: 3 })}\r\n\r\n${fix({ id: 7, status: 5, x: '4.5' })}\r\n`,
        encoding,
      );
      expect(parseBatch(body)).toEqual([
        { id: 'é', x: 4, y: 52, t: 0, status: null },
        { id: '7', x: 4.5, y: 52, t: 0, status: '5' },
      ]);
    },
  );

  test.each([
    ['{"id":', 'not JSON'],
    [`[${fix()}]`, 'not an object'],
    [fix({ id: undefined }), 'id is missing'],
    [fix({ id: 2 ** 53 }), 'id is 9007199254740992'],
    [fix({ id: 'a\0' }), 'control character'],
    [fix({ id: 'a'.repeat(201) }), '1 to 200 characters'],
    [fix({ x: null }), 'x is null'],
    [fix({ x: 'east' }), 'x is "east"'],
    [fix().replace(':4,', ':1e999,'), 'x is Infinity'],
    [fix({ y: 91 }), 'not a latitude'],
    [fix({ t: '01/02/2024' }), 't is "01/02/2024"'],
    [fix({ t: '2024-02-30T00:00:00Z' }), 't is "2024-02-30'],
    [fix({ t: 1714564800000 }), 'not milliseconds'],
    [fix({ status: {} }), 'status is {}'],
    [Buffer.from(fix({ id: 'é' }), 'latin1'), 'not valid UTF-8'],
  ])('is refused for the line %s', (line, cause) => {
    const body = Buffer.concat([Buffer.from(`${fix()}\n\n`), Buffer.from(line)]);
    expect(() => parseBatch(body, 90)).toThrow(
      expect.objectContaining({ line: 3, message: expect.stringContaining(cause) }),
    );
  });
});

test('a bad line gets 400 with its number and cause, and none of its batch is stored', async () => {
  const server = await serve(newFile());
  const response = await server.send(`${fix()}\n${fix({ t: undefined })}`);
  expect(response.status).toBe(400);
  expect(await response.json()).toEqual({ line: 2, error: expect.stringMatching(/^Line 2: t is missing/) });
  expect((await fetch(`${server.url}/tracks/a`)).status).toBe(404);
  expect(await server.post('')).toEqual({ received: 0, stored: 0 });
});

test('in longitude and latitude, the tolerance is in metres', async () => {
  const server = await serve(newFile(), { crs: 'EPSG:4326', tolerance: '0.06km' });
  await server.post([
    ...sketch('north', '0 60, 0.001 60.01, 0 60.02'),
    ...sketch('equator', '0 0, 0.001 0.01, 0 0.02'),
  ]);
  expect(outline(await server.track('north'))).toBe('0 60, 0 60.02');
  expect(outline(await server.track('equator'))).toBe('0 0, 0.001 0.01, 0 0.02');
  expect(await server.get('/health')).toEqual({ status: 'ok', store: 'geopackage', crs: 'EPSG:4326', tolerance: 60 });
});

test('a track of one fix is a valid line, and names its CRS', async () => {
  const server = await serve(newFile());
  await server.post(fix({ t: 9 }));
  for (const query of ['', '?raw=true'])
    expect(await server.track('a', query)).toEqual({
      type: 'Feature',
      crs: { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::32631' } },
      id: 'a',
      geometry: {
        type: 'LineString',
        coordinates: [
          [4, 52],
          [4, 52],
        ],
      },
      properties: { id: 'a', fixes: 1, times: [9, 9] },
    });
});

test('a bad query gets 400', async () => {
  const server = await serve(newFile());
  for (const query of [
    'bbox=1,2,3',
    'bbox=3,0,1,1',
    'bbox=,,,',
    'from=soon',
    'from=9&to=1',
    'limit=0',
    'box=0,0,1,1',
    'after=%00',
  ])
    expect([query, (await fetch(`${server.url}/tracks?${query}`)).status]).toEqual([query, 400]);
  await server.get('/tracks?from=2024-05-01T14:00:00+02:00');
});

test('a body over the limit gets 413, with or without a length, and the server goes on', async () => {
  const server = await serve(newFile());
  const body = `${fix()}\n`.padEnd(LIMITS.bodyBytes + 1);
  expect((await server.send(body)).status).toBe(413);
  const streamed = { method: 'POST', body: new Blob([body]).stream(), duplex: 'half' } as RequestInit;
  expect((await fetch(`${server.url}/fixes`, streamed)).status).toBe(413);
  expect(await server.post(body.slice(0, -1))).toEqual({ received: 1, stored: 1 });
});

describe('access', () => {
  test('beyond loopback, the server does not start without a token', async () => {
    await expect(serve(newFile(), { host: '0.0.0.0' })).rejects.toThrow('needs a token');
  });

  test('a token is demanded of everything but the health check', async () => {
    const server = await serve(newFile(), { token: 'open sesame' });
    for (const path of ['/tracks', '/tracks/a', '/events']) expect((await fetch(server.url + path)).status).toBe(401);
    expect((await server.send(fix(), { Authorization: 'Bearer open' })).status).toBe(401);
    expect((await server.send(fix(), { Authorization: 'Bearer open sesame' })).status).toBe(200);
    await server.get('/tracks?token=open+sesame');
    await server.get('/health');
  });

  test('without a token, web pages are kept out', async () => {
    const server = await serve(newFile());
    expect((await server.send(fix(), { Origin: 'https://example.org' })).status).toBe(403);
    const status = await new Promise((resolve) =>
      request(`${server.url}/tracks`, { headers: { Host: 'example.org' } }, (response) =>
        resolve(response.resume().statusCode),
      ).end(),
    );
    expect(status).toBe(403);
  });
});

test('a slow listener hears of a track once, and starts again when it is too far behind', async () => {
  const events = new Events();
  const written: string[] = [];
  let drain = () => {};
  const write = (text: string) => new Promise((resolve) => (written.push(text), (drain = () => resolve(undefined))));
  void events.serve({ write, onAbort() {} } as never);
  const next = async () => (drain(), await new Promise(setImmediate), written.at(-1));
  const change = (id: unknown, from: number) => ({
    id: String(id),
    from,
    fixes: from,
    latest: [0, 0, from] as [number, number, number],
  });
  await next();
  events.changed([change('a', 1), change('a', 2)]);
  expect(await next()).toBe('event: change\ndata: {"id":"a","from":1,"fixes":2,"latest":[0,0,2]}\n\n');
  events.changed(Array.from({ length: LIMITS.unreadChanges + 1 }, (_, i) => change(i, 1)));
  expect(await next()).toBe('event: reset\ndata: {}\n\n');
});
