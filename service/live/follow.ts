import { setTimeout as sleep } from 'node:timers/promises';
import { crsFromCode } from '../../core/io/crs.js';
import type { Change, Health } from '../../core/stream/api.js';
import type { LayerId } from '../api.js';
import { store } from '../disk/results.js';
import { isExpected } from '../failures.js';
import { describe } from '../map/describe.js';
import { Outline } from '../tiles/outline.js';
import type { Call } from '../workers/channel.js';
import { stocked } from '../workers/layers.js';
import { Fleet } from './fleet.js';
import { liveLayer } from './live-layer.js';
import { StreamClient } from './stream-client.js';

const REDRAW_MS = 500;
const RECONNECT_MS = 2000;

/**
 * Keeps a snapshot of a stream server's tracks on disk, and notes each new state of the layer. It fails only before the
 * layer's first state: after that, a lost connection is a warning on the layer until the server is back.
 */
export async function follow({ layer: id }: { layer: LayerId }, call: Call): Promise<never> {
  const { source, revision } = stocked(id, call);
  const { signal } = call;
  const client = new StreamClient(source, signal);
  const fleet = new Fleet(client);
  let publish: ((...warnings: string[]) => Promise<void>) | undefined;
  let complaint: string | undefined;

  for (;;) {
    try {
      const health = await client.get<Health | null>('/health');
      if (typeof health?.crs !== 'string') throw client.stranger();
      const crs = await crsFromCode(health.crs);
      await mirror(client, fleet, signal, () => {
        complaint = undefined;
        publish = async (...warnings) => {
          const snapshot = { ...fleet.flatten(), crs };
          await store(call.stock.folder, id, 'snapshot', snapshot);
          const layer = { ...liveLayer(source, snapshot), warnings: [...warnings, ...fleet.warnings] };
          call.notify({ outcome: describe(id, source, layer, new Outline(snapshot.shapes)) });
        };
        return publish();
      });
    } catch (error) {
      if (signal.aborted || (!publish && revision === 0)) throw error;
      const message = isExpected(error) ? error.message : `The connection to ${client.address} broke.`;
      if (message !== complaint) await publish?.(`${message} Tautline keeps trying.`);
      complaint = message;
    }
    await sleep(RECONNECT_MS, undefined, { signal });
  }
}

/** Applies the server's events to the fleet, a batch at a time, until the connection fails. */
async function mirror(
  client: StreamClient,
  fleet: Fleet,
  signal: AbortSignal,
  onChange: () => Promise<void>,
): Promise<never> {
  const connection = new AbortController();
  const changedFrom = new Map<string, number>();
  let reset = false;
  let failure: unknown;

  async function listen(): Promise<never> {
    for await (const { event, data } of await client.events(connection.signal)) {
      if (event === 'reset') reset = true;
      if (event !== 'change') continue;
      const { id, from }: Change = JSON.parse(data);
      changedFrom.set(id, Math.min(from, changedFrom.get(id) ?? from));
    }
    throw new Error('The server closed the connection.');
  }
  listen().catch((error) => (failure = error));

  try {
    while (!failure) {
      await sleep(REDRAW_MS, undefined, { signal });
      const [all, changes] = [reset, [...changedFrom]];
      reset = false;
      changedFrom.clear();
      if (all) await fleet.fetchAll();
      else for (const [id, from] of changes) await fleet.fetchChange(id, from);
      if (all || changes.length > 0) await onChange();
    }
    throw failure;
  } finally {
    connection.abort();
  }
}
