/** Browser mode: the handler on a loopback port, for whoever holds its token. */
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';
import { timingSafeEqual } from 'hono/utils/buffer';
import { InputError } from '../core/model/errors.js';

export interface Loopback {
  /** Carries the token. */
  url: string;
  close(): Promise<void>;
}

type Handler = (request: Request) => Response | Promise<Response>;

function guarded(handler: Handler, port: number, token: string): Hono {
  const hosts = ['127.0.0.1', 'localhost'].map((name) => new URL(`http://${name}:${port}`).host);
  // Browsers share cookies between the ports of a host.
  const cookie = `tautline-${port}`;
  return new Hono().all('*', async (context) => {
    const { req } = context;
    const host = req.header('host') ?? '';
    if (!hosts.includes(host)) return context.text('Tautline answers only at its own address.', 403);

    const given = req.query('token') ?? req.header('authorization')?.replace(/^Bearer /i, '');
    if (!(await timingSafeEqual(given ?? getCookie(context, cookie) ?? '', token)))
      return context.text('Open the address that Tautline printed when it started, with its token.', 401);

    // A page on another port of this host is the same site, so the browser adds the cookie to its requests.
    const foreignOrigin = (req.header('origin') ?? `http://${host}`) !== `http://${host}`;
    const foreignSite = given === undefined && req.header('sec-fetch-site') === 'same-site';
    if (foreignOrigin || foreignSite) return context.text('Tautline answers only its own page.', 403);

    context.res = await handler(req.raw);
    if (req.query('token')) setCookie(context, cookie, token, { httpOnly: true, sameSite: 'Strict' });
    return context.res;
  });
}

/** Port 0 picks a free one. */
export async function listenOnLoopback(handler: Handler, wanted: number): Promise<Loopback> {
  // An upload of a large layer may take longer than Node allows by default.
  const server = createServer({ requestTimeout: 0 }).listen(wanted, '127.0.0.1');
  await once(server, 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'it is in use' : error.message;
    throw new InputError(
      `Cannot listen on port ${wanted}: ${cause}. Choose another with --port, or 0 for any free one.`,
    );
  });
  const { port } = server.address() as AddressInfo;
  const token = randomBytes(24).toString('base64url');
  server.on('request', getRequestListener(guarded(handler, port, token).fetch, { overrideGlobalObjects: false }));
  return {
    url: `http://127.0.0.1:${port}/?token=${token}`,
    close: () => new Promise((closed) => server.close(() => closed()).closeAllConnections()),
  };
}
