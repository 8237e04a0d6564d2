import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Pace } from '../../core/model/pace.js';
import { StreamClient } from '../../core/stream/client.js';
import { replay } from '../../core/stream/replay.js';
import { tautline, tautlineJson } from '../support/command.js';
import { tempFolder } from '../support/folder.js';
import { newFile, serve } from './support.js';

test("sends a file in the server's CRS, with its ids and statuses", async () => {
  const file = join(tempFolder(), 'ships.csv');
  const rows = ['7,3,0,0,moored', '7,3.1,0,10,moored', '8,3,0,5,', '7,3,0,20,moored', '8,3,0.001,15,'];
  writeFileSync(file, ['MMSI,LON,LAT,time,Status', ...rows].join('\n'));
  const server = await serve(newFile(), { token: 'key' });
  const refused = await tautline(['replay', file, '--to', server.url]);
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining('token') });

  const sent = await tautlineJson(['replay', file, '--to', server.url, '--batch', 2], {
    env: { TAUTLINE_TOKEN: 'key' },
  });
  expect(sent).toEqual({ sent: 5, stored: 5 });
  const [moored, sailing] = (await server.get('/tracks?token=key')).features;
  expect(moored.properties).toEqual({ id: '7', fixes: 3, times: [0, 20] });
  expect(sailing.geometry.coordinates[1]).toEqual([expect.closeTo(500_000), expect.closeTo(110.53)]);
});

test('sends no fix early, and sends a batch again after 503', async () => {
  const arrivals: [body: string, at: number][] = [];
  const server = createServer(async (request, response) => {
    arrivals.push([(await request.toArray()).join(''), performance.now()]);
    response.writeHead(arrivals.length === 2 ? 503 : 200).end('{"received":1,"stored":1}');
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const client = new StreamClient(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);

  const began = performance.now();
  const feed = { times: Float64Array.of(1000, 1030), line: String };
  expect(await replay(feed, client, { speed: 100, batch: 1, pace: new Pace() })).toEqual({ received: 2, stored: 2 });
  expect(arrivals.map(([body]) => body)).toEqual(['0', '1', '1']);
  expect(arrivals[1][1] - began).toBeGreaterThan(290);
});
