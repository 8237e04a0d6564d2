import { setImmediate as tick } from 'node:timers/promises';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { InputError } from '../../core/model/errors.js';
import { WorkerLost } from '../../service/failures.js';
import { Jobs } from '../../service/jobs.js';
import { Cache } from '../../service/workers/cache.js';
import { Worker } from '../../service/workers/worker.js';

describe('jobs', () => {
  function table() {
    const forgotten = [];
    const jobs = new Jobs({ onChange() {}, onForget: (id) => forgotten.push(id) });
    const started = [];
    const start = (slot) =>
      jobs.start(
        'simplify',
        slot,
        (assignment) => new Promise((finish, fail) => started.push({ ...assignment, finish, fail })),
      ).id;
    return { jobs, start, started, forgotten };
  }

  it('start only the newest of a slot, once the running one has stopped', async () => {
    const { jobs, start, started } = table();
    const [first, beside] = [start('left'), start('right')];
    await tick();
    const [skipped, newest] = [start('left'), start('left')];
    await tick();
    expect(started.map(({ signal }) => signal.aborted)).toEqual([true, false]);
    started[0].finish('too late');
    await tick();
    expect(started.map(({ id }) => id)).toEqual([first, beside, newest]);
    expect([first, skipped, newest].map((id) => jobs.get(id).state)).toEqual(['cancelled', 'cancelled', 'running']);
    expect(jobs.get(first).outcome).toBeUndefined();
  });

  it('tell bad input from a fault of ours', async () => {
    const { jobs, start, started } = table();
    const ids = [start(), start()];
    await tick();
    started[0].fail(new InputError('a.shp is cut short.'));
    started[1].fail(new TypeError('x is undefined'));
    await tick();
    expect(ids.map((id) => jobs.get(id).error)).toEqual(['a.shp is cut short.', expect.stringMatching(/report this/)]);
  });

  it('keep the result on show through any number of cancelled ones, and drop old results', async () => {
    const { start, started, forgotten } = table();
    const finished = async () => {
      const id = start('left');
      await tick();
      started.at(-1).finish({});
      await tick();
      return id;
    };
    const shown = await finished();
    for (let i = 0; i < 150; i++) start('left');
    for (let i = 0; i < 3; i++) await finished();
    expect(forgotten).not.toContain(shown);
    for (let i = 0; i < 2; i++) await finished();
    expect(forgotten).toContain(shown);
  });
});

describe('a worker', () => {
  afterEach(() => vi.useRealTimers());

  function fake() {
    const children = [];
    const spawn = (listener) => {
      children.push({ ...listener, send: vi.fn(), kill: vi.fn() });
      return children.at(-1);
    };
    return { worker: new Worker(spawn, () => ({})), children };
  }

  it('is killed only if it does not heed a cancellation', async () => {
    vi.useFakeTimers();
    const { worker, children } = fake();
    for (const heeds of [true, false]) {
      const controller = new AbortController();
      const failure = worker.call('about', {}, { signal: controller.signal }).catch((error) => error);
      controller.abort();
      const [{ id, cancel }] = children[0].send.mock.lastCall;
      expect(cancel).toBe(true);
      if (heeds) children[0].onMessage({ id, error: 'aborted', expected: false });
      vi.runAllTimers();
      expect((await failure) instanceof WorkerLost).toBe(!heeds);
      expect(children[0].kill).toHaveBeenCalledTimes(heeds ? 0 : 1);
    }
  });

  it('starts again after a loss, and takes no notice of the old process', async () => {
    const { worker, children } = fake();
    const lost = worker.call('about', {});
    children[0].onEnd();
    await expect(lost).rejects.toThrow(/project is unharmed/);
    const again = worker.call('about', {});
    children[0].onEnd();
    children[1].onMessage({ id: children[1].send.mock.lastCall[0].id, value: 7 });
    expect(await again).toBe(7);
  });
});

it('a cache forgets failures, and what was used longest ago', async () => {
  const cache = new Cache(2);
  await cache.get('a', () => Promise.reject(new Error())).catch(() => {});
  const made = [];
  for (const key of 'abacab') await cache.get(key, async () => made.push(key));
  expect(made.join('')).toBe('abcb');
});
