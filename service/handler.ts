/** The routes that api.ts describes. Who may call them is for the host to decide: see loopback.ts. */
import { readFile } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { Hono, type Context } from 'hono';
import { secureHeaders } from 'hono/secure-headers';
import { streamSSE } from 'hono/streaming';
import { getMimeType } from 'hono/utils/mime';
import { ZodError, type z } from 'zod';
import type { Answer, Calls, Question, Reply, ServiceEvent } from './api.js';
import { isExpected, messageOf } from './failures.js';
import { PAGE_FOLDER, RESOURCES } from './installation.js';
import { complaint, faultTileQuery, REQUESTS, tileQuery } from './schemas.js';

/** A call that answers null need not return anything. */
type Given<Value> = [Value] extends [null] ? unknown : Value | Promise<Value>;
type Answers = { [Name in keyof Calls]: (request: Question<Name>) => Given<Answer<Name>> };

export interface Backend {
  answers: Answers;
  tile(query: z.output<typeof tileQuery>): Promise<Uint8Array>;
  faultTile(query: z.output<typeof faultTileQuery>): Promise<Uint8Array>;
  upload(drop: string, name: string, body: ReadableStream | null): Promise<string>;
  /** Sends the opening events at once. Returns what unsubscribes. */
  subscribe(listener: (event: ServiceEvent) => void): () => void;
}

const BASEMAP = 'https://tile.openstreetmap.org';
const SELF = "'self'";
const NONE = "'none'";

const HEADERS = secureHeaders({
  contentSecurityPolicy: {
    defaultSrc: [SELF],
    styleSrc: [SELF, "'unsafe-inline'"],
    imgSrc: [SELF, 'data:', 'blob:', BASEMAP],
    connectSrc: [SELF, BASEMAP],
    workerSrc: [SELF, 'blob:'],
    objectSrc: [NONE],
    baseUri: [NONE],
    formAction: [NONE],
    frameAncestors: [NONE],
  },
  // OpenStreetMap's tile servers ask for a referrer. The origin alone does not give the token away.
  referrerPolicy: 'strict-origin',
  strictTransportSecurity: false,
});

export function createHandler(backend: Backend): Hono {
  let lastTile: Promise<unknown> = Promise.resolve();

  /** Tiles take turns, so that one that the page has given up on is never cut. */
  async function sendTile(context: Context, cut: () => Promise<Uint8Array>): Promise<Response> {
    const turn = lastTile.then(() => (context.req.raw.signal.aborted ? undefined : cut()));
    lastTile = turn.catch(() => undefined);
    const tile = await turn.catch((error) => (isExpected(error) ? undefined : Promise.reject(error)));
    return new Response(tile ?? '', { headers: { 'Content-Type': 'application/vnd.mapbox-vector-tile' } });
  }

  return new Hono()
    .use(HEADERS, async (context, next) => {
      await next();
      // Ids start again with each run of the service, whose address may be the same.
      context.header('Cache-Control', 'no-store');
    })
    .get('/api/tile', (context) => {
      const query = tileQuery.parse(context.req.query());
      return sendTile(context, () => backend.tile(query));
    })
    .get('/api/faults', (context) => {
      const query = faultTileQuery.parse(context.req.query());
      return sendTile(context, () => backend.faultTile(query));
    })
    .get('/api/events', (context) =>
      streamSSE(context, async (stream) => {
        const unsubscribe = backend.subscribe((event) => void stream.write(`data: ${JSON.stringify(event)}\n\n`));
        await new Promise<void>((ended) => stream.onAbort(ended));
        unsubscribe();
      }),
    )
    .put('/api/upload', (context) => {
      const { drop = '', name = '' } = context.req.query();
      return reply(context, () => backend.upload(drop, name, context.req.raw.body));
    })
    .post('/api/:name', async (context) => {
      const name = context.req.param('name') as keyof Calls;
      if (!Object.hasOwn(REQUESTS, name)) return context.notFound();
      const request = REQUESTS[name].parse(await context.req.json().catch(() => undefined));
      return reply(context, () => backend.answers[name](request as never));
    })
    .on('GET', ['/icon.svg', '/favicon.ico'], (context) => sendFile(context, RESOURCES, 'icon.svg'))
    .get('/', (context) => sendFile(context, PAGE_FOLDER, 'index.html'))
    .get('*', (context) => sendFile(context, PAGE_FOLDER, context.req.path))
    .onError((error, context) => {
      if (error instanceof ZodError) return context.json({ error: `Bad request: ${complaint(error)}` }, 400);
      console.error(error);
      return context.json({ error: messageOf(error) }, 500);
    });
}

async function reply(context: Context, answer: () => unknown): Promise<Response> {
  let body: Reply<unknown>;
  try {
    body = { value: (await answer()) ?? null };
  } catch (error) {
    if (!isExpected(error)) throw error;
    body = { error: messageOf(error) };
  }
  return context.json(body);
}

async function sendFile(context: Context, folder: string, name: string): Promise<Response> {
  const path = join(folder, name);
  const bytes = path.startsWith(folder + sep) ? await readFile(path).catch(() => undefined) : undefined;
  if (!bytes) return context.notFound();
  return new Response(bytes, { headers: { 'Content-Type': getMimeType(path) ?? 'application/octet-stream' } });
}
