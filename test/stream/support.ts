import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { crsFromCode } from '../../core/io/crs.js';
import { sed } from '../../core/measures/sed.js';
import type { TrackFeature } from '../../core/stream/api.js';
import { loadPolicy, type StreamSettings } from '../../core/stream/policy.js';
import { startServer, type ServerOptions } from '../../core/stream/server.js';
import { startTautline } from '../support/command.js';
import { tempFolder, writeGeoJson } from '../support/folder.js';

export type Sent = { id: string; x: number; y: number; t: number; status?: string | number };

export const METRES = 'EPSG:32631';

/** Skips a suite under a name that says why, unless skips are forbidden: then the suite runs, and fails. */
export function unless(missing: string | undefined, name: string): [string, { skip: boolean }] {
  const skip = missing !== undefined && process.env.TAUTLINE_NO_SKIPS !== '1';
  if (skip) process.stderr.write(`Skipped "${name}": ${missing}.\n`);
  return [skip ? `${name} (skipped: ${missing})` : name, { skip }];
}

export function seeded(seed: number) {
  let state = seed + 1;
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const below = (limit: number) => Math.floor(next() * limit);
  const shuffled = <T>(items: T[]) =>
    items
      .map((item) => [next(), item] as const)
      .sort((a, b) => a[0] - b[0])
      .map(([, item]) => item);
  return { below, shuffled };
}

/** A walk on an integer grid that keeps its heading for a while, so that repeats, touches and crossings are common. */
export function voyage(
  id: string,
  length: number,
  seed: number,
  { ties = false, stays = false, size = 40 } = {},
): Sent[] {
  const { below } = seeded(seed);
  let [x, y, t, dx, dy, moored] = [below(size), below(size), 1_700_000_000, 1, 0, false];
  return Array.from({ length }, () => {
    if (below(7) === 0) [dx, dy] = [below(5) - 2, below(5) - 2];
    if (stays && below(15) === 0) moored = !moored;
    x = Math.max(0, Math.min(size, x + dx + Number(below(4) === 0)));
    y = Math.max(0, Math.min(size, y + dy - Number(below(4) === 0)));
    t += ties && below(8) === 0 ? 0 : 10;
    return { id, x, y, t, ...(moored && { status: 'moored' }) };
  });
}

/** Fixes ten seconds apart, from `x y` pairs with an optional status. */
export const sketch = (id: string, text: string): Sent[] =>
  text.split(',').map((fix, i) => {
    const [x, y, status] = fix.trim().split(' ');
    return { id, x: Number(x), y: Number(y), t: 10 * i, status };
  });

export const outline = ({ geometry }: TrackFeature) =>
  geometry.coordinates.map((position) => position.join(' ')).join(', ');

export const chunks = <T>(items: T[], size: number) =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));

/** The farthest that any fix is from where the line is at its time. */
export function largestSed(fixes: Sent[], { geometry: { coordinates }, properties: { times } }: TrackFeature): number {
  const errors = fixes.map(({ x, y, t }) => {
    const offsets = times.slice(1).map((end, i) => {
      if (t < times[i] || t > end) return Infinity;
      const [[ax, ay], [bx, by]] = [coordinates[i], coordinates[i + 1]];
      const share = end > times[i] ? (t - times[i]) / (end - times[i]) : Number(x === bx && y === by);
      return Math.hypot(x - ax - share * (bx - ax), y - ay - share * (by - ay));
    });
    return Math.min(...offsets);
  });
  return Math.max(...errors);
}

export const triangle = (x: number, y: number, size: number) => [
  [x, y],
  [x + size, y],
  [x, y + size],
  [x, y],
];

export const islandsFile = (...rings: number[][][]) =>
  writeGeoJson(
    join(tempFolder(), 'land.geojson'),
    rings.map((ring) => ({ type: 'Polygon', coordinates: [ring] })),
  );

export function clientOf(url: string) {
  const send = (body: string | Uint8Array | Sent[], headers = {}) =>
    fetch(`${url}/fixes`, {
      method: 'POST',
      headers,
      body: Array.isArray(body) ? body.map((fix) => JSON.stringify(fix)).join('\n') : body,
    });
  const succeeded = async (response: Response) => {
    const answer = await response.json();
    expect(response.status, JSON.stringify(answer)).toBe(200);
    return answer;
  };
  const get = async (path: string) => succeeded(await fetch(url + path));
  return {
    url,
    send,
    get,
    post: async (body: string | Uint8Array | Sent[]) => succeeded(await send(body)),
    track: (id: string, query = ''): Promise<TrackFeature> => get(`/tracks/${encodeURIComponent(id)}${query}`),
  };
}

/** Gathers the server-sent events of a server until the test ends. */
export async function listenTo(url: string) {
  const events: { event: string; data: Record<string, unknown> }[] = [];
  const leave = new AbortController();
  onTestFinished(() => leave.abort());
  const { body } = await fetch(`${url}/events`, { signal: leave.signal });
  let text = '';
  const gather = (chunk: string) => {
    const blocks = (text + chunk).split('\n\n');
    text = blocks.pop() ?? '';
    for (const [, event, data] of blocks.join('\n').matchAll(/event: (.*)\ndata: (.*)/g))
      events.push({ event, data: JSON.parse(data) });
  };
  body
    ?.pipeThrough(new TextDecoderStream())
    .pipeTo(new WritableStream({ write: gather }))
    .catch(() => {});
  await expect.poll(() => events[0]?.event, PATIENTLY).toBe('reset');
  return events;
}

export const PATIENTLY = { timeout: 60_000 };

export const newFile = () => join(tempFolder(), 'store.gpkg');

type Serving = Partial<StreamSettings> & Partial<Pick<ServerOptions, 'token' | 'host' | 'rebuild'>> & { crs?: string };

/** A server in this process, which is closed when the test ends if not before. */
export async function serve(
  store: string,
  { crs: code = METRES, token, host = '127.0.0.1', rebuild, ...settings }: Serving = {},
) {
  const crs = await crsFromCode(code);
  const { policy } = await loadPolicy({ tolerance: 2, ...settings }, crs, sed);
  const warnings: string[] = [];
  const server = await startServer({
    store,
    crs,
    policy,
    host,
    port: 0,
    token,
    rebuild,
    warn: (text) => warnings.push(text),
  });
  let closing: Promise<void> | undefined;
  const close = () => (closing ??= server.close());
  onTestFinished(close);
  return { ...clientOf(server.url), close, warnings };
}

/** A server in a process of its own. */
export async function launch(store: string, ...args: string[]) {
  const started = startTautline(['stream', '--store', store, '--tolerance', 2, '--crs', METRES, '--port', 0, ...args]);
  const stop = (signal: NodeJS.Signals) => (started.child.kill(signal), started.ended);
  onTestFinished(async () => void (await stop('SIGKILL')));
  const [url] = await started.waitFor(/http\S+(?=\n)/);
  return { ...clientOf(url), stop, pid: started.child.pid };
}
