import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { featureCount } from '../../core/geometry/shapes.js';
import { readLayer } from '../../core/io/index.js';
import type { TrackPage } from '../../core/stream/api.js';
import { StreamClient } from '../../core/stream/client.js';
import { WINDOWS } from '../../core/stream/window.js';
import { NO_POSTGIS, startCluster } from '../../test/support/postgis.js';
import { atLeast, atMost, Skip, type Bench, type Suite } from '../suite.js';

const FILE = 'tracks/ais-chesapeake.gpkg';
const CLIENTS = 8;
const BATCH = 500;
const ROUND_SECONDS = 4 * 86_400;
const ROUNDS = 3;

interface Server {
  url: string;
  peakMegabytes(): number;
}

/** Sends the file once for each round from `first` up to `end`, each round later than the last. */
async function send(
  bench: Bench,
  { url }: Server,
  first: number,
  end: number,
): Promise<{ fixes: number; seconds: number }> {
  const { shapes } = await readLayer(bench.data(`${FILE}:tracks`));
  const { xy, m, pathStart } = shapes;
  const shares = Array.from({ length: CLIENTS }, () => [] as { start: string; t: number }[]);
  for (let track = 0; track < featureCount(shapes); track++) {
    const smallest = shares.reduce((a, b) => (b.length < a.length ? b : a));
    for (let v = pathStart[track]; v < pathStart[track + 1]; v++)
      smallest.push({ start: `{"id":"${track}","x":${xy[2 * v]},"y":${xy[2 * v + 1]},"t":`, t: m?.[v] ?? NaN });
  }
  for (const share of shares) share.sort((a, b) => a.t - b.t);

  const client = new StreamClient(url);
  let fixes = 0;
  const began = performance.now();
  await Promise.all(
    shares.map(async (share) => {
      for (let next = first * share.length; next < end * share.length;) {
        const lines: string[] = [];
        for (; lines.length < BATCH && next < end * share.length; next++) {
          const { start, t } = share[next % share.length];
          lines.push(`${start}${t + ROUND_SECONDS * Math.floor(next / share.length)}}`);
        }
        const { stored } = await client.post(lines);
        fixes += stored;
      }
    }),
  );
  return { fixes, seconds: (performance.now() - began) / 1000 };
}

let stores = 0;

async function withServer<T>(bench: Bench, options: string[], work: (server: Server) => Promise<T>): Promise<T> {
  const context = bench.data(`${FILE}:land`);
  const store = bench.scratch(`stream-${stores++}.gpkg`);
  const args = [
    'stream',
    '--store',
    store,
    '--tolerance',
    '50',
    '--crs',
    'EPSG:32618',
    '--context',
    context,
    '--port',
    '0',
  ];
  const child = spawn(process.execPath, [bench.cli, ...args, ...options], { stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(child, 'exit');
  const status = `/proc/${child.pid}/status`;
  const peakMegabytes = (): number => {
    if (!existsSync(status)) throw new Skip('it reads memory from /proc');
    return Math.round((Number(/VmHWM:\s*(\d+)/.exec(readFileSync(status, 'utf8'))?.[1]) * 1024) / 1e6);
  };
  try {
    const [printed] = await Promise.race([once(child.stdout, 'data'), ended]);
    return await work({ url: String(printed).trim(), peakMegabytes });
  } finally {
    child.kill();
    await ended;
  }
}

const rate = (bench: Bench, options: string[], rounds = ROUNDS): Promise<number> =>
  withServer(bench, options, async (server) => {
    const { fixes, seconds } = await send(bench, server, 0, rounds);
    return Math.round(fixes / seconds);
  });

export const suite: Suite = {
  title: 'Stream',
  method:
    `${CLIENTS} clients post the Chesapeake fixes in batches of ${BATCH}, each its own share of the tracks in the order of ` +
    `time, to a new store, at 50 m and with land as context. For speed the file goes ${ROUNDS} times, each four days ` +
    `after the last. The clients and the database share the server's machine.`,
  rows: [
    {
      name: 'stream to a GeoPackage',
      async run(bench) {
        const [free, ruled] = [await rate(bench, ['--unconstrained']), await rate(bench, [])];
        return {
          'fixes a second': atLeast(ruled, 10_000),
          unconstrained: free,
          'time with rules / without': atMost(free / ruled, 2),
        };
      },
    },
    {
      name: 'stream to PostGIS',
      async run(bench) {
        if (NO_POSTGIS) throw new Skip(NO_POSTGIS);
        const cluster = await startCluster();
        try {
          const free = await rate(bench, ['--store', `${cluster.url}?schema=free`, '--unconstrained']);
          const ruled = await rate(bench, ['--store', cluster.url]);
          return { 'fixes a second': ruled, unconstrained: free, 'time with rules / without': free / ruled };
        } finally {
          await cluster.remove();
        }
      },
    },
    {
      name: 'stream memory',
      run: (bench) =>
        withServer(bench, [], async (server) => {
          const { fixes } = await send(bench, server, 0, ROUNDS);
          const early = server.peakMegabytes();
          await send(bench, server, ROUNDS, 10 * ROUNDS);
          const late = server.peakMegabytes();
          return { fixes, 'peak MB': early, 'after ten times as many': late, growth: atMost(late / early, 1.25) };
        }),
    },
    {
      name: 'stream compression',
      async run(bench) {
        const lines = [];
        for (const window of WINDOWS)
          for (const rules of ['--unconstrained', '--context-only', '--independent'])
            lines.push(
              await withServer(bench, ['--window', window, rules], async (server) => {
                const { fixes, seconds } = await send(bench, server, 0, 1);
                const { features } = (await (await fetch(`${server.url}/tracks?limit=1000`)).json()) as TrackPage;
                const kept = features.reduce((sum, { properties }) => sum + properties.times.length, 0);
                return {
                  window,
                  rules,
                  kept,
                  '% dropped': 100 * (1 - kept / fixes),
                  'fixes a second': Math.round(fixes / seconds),
                };
              }),
            );
        return lines;
      },
    },
  ],
};
