/** The real service with real workers, driven as the page drives it. */
import { onTestFinished, vi } from 'vitest';
import { createService } from '../../service/service.js';
import { forkWorker } from '../../service/workers/fork.js';
import { readTile } from './read-tile.js';

export const ALL = { scope: 'all' };
export const UNCONSTRAINED = { scope: 'unconstrained' };

export const setupOf = (inputs, context = [], approach = ALL, rules = {}) => ({
  inputs: inputs.map(({ id, pins, spared }) => ({ layer: id, pins, spared })),
  context: context.map(({ id, minDistance }) => ({ layer: id, minDistance })),
  rules,
  approach,
});

export const simplifyTask = (setup, value, kind = 'tolerance') => ({
  kind: 'simplify',
  setup,
  goal: { kind, value: String(value) },
});

export function startService(home) {
  const workers = [];
  const spawn = (listener) => {
    workers.push(forkWorker(listener));
    return workers.at(-1);
  };
  const service = createService({ spawn, home });
  const request = async (path, init) => service.fetch(new Request(`tautline://app/${path}`, init));

  async function call(name, body = {}) {
    const reply = await (await request(`api/${name}`, { method: 'POST', body: JSON.stringify(body) })).json();
    if ('error' in reply) throw new Error(reply.error);
    return reply.value;
  }

  async function ended({ id }) {
    const poll = async () => {
      const job = await call('job', { id });
      return job.state !== 'running' && job;
    };
    return vi.waitUntil(poll, { timeout: 100_000, interval: 10 });
  }

  /** The outcome, with the id of the job or layer. */
  async function run(task, slot = 'left') {
    const job = await ended(await call('startJob', { task, slot }));
    if (job.state !== 'done') throw new Error(job.error ?? job.state);
    return { id: job.id, ...job.outcome };
  }

  const open = (spec, reading = {}) => run({ kind: 'open', source: { spec, ...reading } }, `open ${spec}`);

  async function tile(query, layer = 'shapes') {
    const route = layer === 'faults' ? 'faults' : 'tile';
    const response = await request(`api/${route}?${new URLSearchParams({ frame: query.layer, ...query })}`);
    if (response.status !== 200) throw new Error(await response.text());
    return readTile(await response.arrayBuffer(), query.box, layer);
  }

  /** A list that grows as events come, until the calling test ends. */
  async function listen() {
    const events = [];
    const controller = new AbortController();
    onTestFinished(() => controller.abort());
    const write = (text) => void events.push(...text.match(/^data: .*/gm).map((line) => JSON.parse(line.slice(6))));
    const { body } = await request('api/events');
    body
      .pipeThrough(new TextDecoderStream())
      .pipeTo(new WritableStream({ write }), controller)
      .catch(() => {});
    return events;
  }

  return { close: service.close, workers, request, call, ended, run, open, tile, listen };
}
