import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import type { Crs } from '../io/layer.js';
import { InputError } from '../model/errors.js';
import { isLoopback } from './access.js';
import { Events } from './events.js';
import type { Policy } from './legs.js';
import { routes } from './routes.js';
import { adoptSettings } from './settings.js';
import { openStore } from './stores/index.js';
import { Writer } from './writer.js';

const REQUEST_MS = 60_000;
/** For the answers that are on their way when the server is told to stop. */
const GRACE_MS = 2000;
const REPEAT_WARNING_MS = 60_000;

export interface ServerOptions {
  /** A GeoPackage's path, or a postgres:// URL. */
  store: string;
  crs: Crs;
  policy: Policy;
  host: string;
  /** 0 picks a free one. */
  port: number;
  token?: string;
  /** Simplify the store's fixes again if it was made with other settings. */
  rebuild?: boolean;
  warn(message: string): void;
}

export interface StreamServer {
  url: string;
  /** Finishes the batches in hand, and closes the store. */
  close(): Promise<void>;
}

export async function startServer(options: ServerOptions): Promise<StreamServer> {
  const { policy, host, port, token } = options;
  if (token === undefined && !isLoopback(host))
    throw new InputError(
      `--host ${host} lets other machines in, so the server needs a token. Set TAUTLINE_TOKEN, or give --token.`,
    );
  const warn = withoutRepeats(options.warn);

  // The port is taken first, so that a mistake in it leaves no new store behind.
  const server = createServer({ requestTimeout: REQUEST_MS }, (_, response) =>
    response.writeHead(503, { 'Retry-After': 1 }).end('{"error":"The server is starting."}'),
  );
  await once(server.listen(port, host), 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'it is in use' : error.message;
    throw new InputError(
      `Cannot listen on ${host}, port ${port}: ${cause}. Change --host or --port; 0 picks a free port.`,
    );
  });
  const stopListening = async (): Promise<void> => {
    const timer = setTimeout(() => server.closeAllConnections(), GRACE_MS);
    await once(server.close(), 'close');
    clearTimeout(timer);
  };

  let store;
  try {
    store = await openStore(options.store, options.crs, warn);
    await adoptSettings(store, policy, options.rebuild);
  } catch (error) {
    await Promise.all([stopListening(), store?.close()]);
    throw error;
  }

  const events = (store.listener = new Events());
  const writer = new Writer(store, policy);
  const app = routes({ store, policy, writer, events, token, warn });
  server.removeAllListeners('request').on('request', getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  const { address, family, port: bound } = server.address() as AddressInfo;
  return {
    url: `http://${family === 'IPv6' ? `[${address}]` : address}:${bound}`,
    async close() {
      events.close();
      await stopListening();
      await writer.idle();
      await store.close();
    },
  };
}

/** While a store is down, every request would say so. */
function withoutRepeats(warn: (message: string) => void): (message: string) => void {
  let last = { message: '', at: 0 };
  return (message) => {
    if (message === last.message && Date.now() - last.at < REPEAT_WARNING_MS) return;
    last = { message, at: Date.now() };
    warn(message);
  };
}
