import type { HttpBindings } from '@hono/node-server';
import { Hono, type Context } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { streamSSE } from 'hono/streaming';
import type { Box } from '../geometry/cells.js';
import { access } from './access.js';
import type { Health, Refusal, TrackPage } from './api.js';
import { Bodies } from './bodies.js';
import type { Events } from './events.js';
import { featurePage, rawFeature, simplifiedFeature } from './features.js';
import type { Policy } from './legs.js';
import { LIMITS } from './limits.js';
import { BadRequest, isStorable, parseBatch, parseTime } from './parse.js';
import { checkSettings } from './settings.js';
import { Unavailable, type Store } from './stores/store.js';
import type { Extent } from './stores/tables.js';
import type { Writer } from './writer.js';

const DEFAULT_PAGE = 100;

export interface Parts {
  store: Store;
  policy: Policy;
  writer: Writer;
  events: Events;
  token?: string;
  warn(message: string): void;
}

export function routes({ store, policy, writer, events, token, warn }: Parts): Hono<{ Bindings: HttpBindings }> {
  const app = new Hono<{ Bindings: HttpBindings }>({ strict: false });
  const bodies = new Bodies();
  const crs = String(policy.settings.crs);
  const quarterTurn = policy.ellipsoid && Math.round(Math.PI / 2 / policy.ellipsoid.radiansPerUnit);
  // GeoJSON is longitude/latitude unless it says otherwise, in the member that GDAL and QGIS read.
  const crsMember =
    crs === 'EPSG:4326'
      ? {}
      : { crs: { type: 'name', properties: { name: `urn:ogc:def:crs:${crs.replace(':', '::')}` } } };
  const geoJson = (context: Context, value: object): Response =>
    context.json({ ...crsMember, ...value }, 200, { 'Content-Type': 'application/geo+json' });

  app.use(access(token));

  app.post('/fixes', (context) =>
    bodies.read(context.env.incoming, async (body) => context.json(await writer.write(parseBatch(body, quarterTurn)))),
  );

  app.get('/tracks/:id', async (context) => {
    const id = context.req.param('id');
    const { raw = 'false', ...query } = queryOf(context, ['from', 'to', 'raw']);
    if (raw !== 'true' && raw !== 'false') throw new BadRequest(`raw is "${raw}". Give true or false.`);
    const period = extentOf(query);
    const feature = await store.read(async (tables) => {
      const track = isStorable(id, LIMITS.idLength) && (await tables.track(id));
      return track && (raw === 'true' ? rawFeature : simplifiedFeature)(tables, track, period);
    });
    if (!feature) throw new HTTPException(404, { message: `There is no track ${JSON.stringify(id)}.` });
    return geoJson(context, feature);
  });

  app.get('/tracks', async (context) => {
    const query = queryOf(context, ['bbox', 'from', 'to', 'limit', 'after']);
    const { after = '', limit = String(DEFAULT_PAGE) } = query;
    if (!/^[1-9]\d*$/.test(limit)) throw new BadRequest(`limit is "${limit}". Give a whole number above 0.`);
    if (!isStorable(after, LIMITS.idLength)) throw new BadRequest('after is not the id of a track.');
    const [extent, size] = [extentOf(query), Math.min(Number(limit), LIMITS.tracksInPage)];
    const { features, more } = await store.read((tables) => featurePage(tables, after, extent, size));
    const next = more ? `/tracks?${new URLSearchParams({ ...query, after: features[features.length - 1].id })}` : null;
    return geoJson(context, { type: 'FeatureCollection', features, next } satisfies TrackPage);
  });

  app.get('/events', (context) => {
    // Nothing would ever read the stream, or end it.
    if (context.req.method === 'HEAD') return context.body(null);
    if (events.full) throw new HTTPException(503, { message: `${LIMITS.listeners} clients are listening already.` });
    return streamSSE(context, (stream) => events.serve(stream));
  });

  app.get('/health', async (context) => {
    const health: Health = { status: 'ok', store: store.kind, crs, tolerance: policy.tolerance };
    try {
      await store.read((tables) => checkSettings(tables, policy));
      return context.json(health);
    } catch (error) {
      if (error instanceof Unavailable) return context.json({ ...health, status: 'unavailable' }, 503);
      throw error;
    }
  });

  app.notFound((context) =>
    context.json({ error: 'The routes are POST /fixes and GET /tracks, /tracks/:id, /events and /health.' }, 404),
  );

  app.onError((error, context) => {
    const refusal: Refusal = { error: error.message };
    if (error instanceof BadRequest) return context.json({ ...refusal, line: error.line }, 400);
    const status = error instanceof Unavailable ? 503 : error instanceof HTTPException ? error.status : 500;
    if (status === 503) context.header('Retry-After', '1');
    if (status === 401) context.header('WWW-Authenticate', 'Bearer');
    if (error instanceof Unavailable) warn(error.message);
    if (status !== 500) return context.json(refusal, status);
    if (!context.env.incoming.errored) warn(`${context.req.method} ${context.req.path} failed: ${error.stack}`);
    return context.json({ error: "The request failed. The cause is in the server's log." }, 500);
  });
  return app;
}

/** A misspelt filter would otherwise give more than was asked for, in silence. */
function queryOf(context: Context, names: string[]): Record<string, string> {
  const entries = Object.entries(context.req.query()).filter(([name, value]) => name !== 'token' && value !== '');
  const unknown = entries.find(([name]) => !names.includes(name));
  if (unknown) throw new BadRequest(`"${unknown[0]}" is not a parameter here. Use ${names.join(', ')}.`);
  return Object.fromEntries(entries);
}

function extentOf({ bbox, from, to }: Partial<Record<string, string>>): Extent {
  // The + of an offset arrives as a space unless the client escaped it.
  const time = (text: string | undefined, name: string): number | undefined =>
    text === undefined ? undefined : parseTime(text.replace(/(?<=T[\d:.]+) /, '+'), name);
  const box = bbox?.split(',').map((part) => (part.trim() === '' ? NaN : Number(part)));
  if (box && !(box.length === 4 && box.every(Number.isFinite) && box[0] <= box[2] && box[1] <= box[3]))
    throw new BadRequest(`bbox is "${bbox}". Give minX,minY,maxX,maxY in the server's CRS.`);
  const extent = { box: box as Box | undefined, from: time(from, 'from'), to: time(to, 'to') };
  if ((extent.from ?? -Infinity) > (extent.to ?? Infinity)) throw new BadRequest('from is later than to. Swap them.');
  return extent;
}
