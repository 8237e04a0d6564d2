import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { tempFolder, writeGeoJson } from '../support/folder.js';
import { line } from '../support/geojson.js';
import { setupOf, simplifyTask, startService } from './harness.js';

it('a page that starts closes the layers of pages that have gone, and not of one that is still there', async () => {
  const home = tempFolder();
  const service = startService(home);
  onTestFinished(service.close);
  async function startPage() {
    await service.call('session');
    const { body } = await service.request('api/events');
    return { leave: () => body.cancel().then(() => setImmediate()) };
  }
  const first = await startPage();
  const { id } = await service.open(writeGeoJson(join(home, 'town.geojson'), [{ type: 'Point', coordinates: [1, 2] }]));
  const extent = () => service.call('extent', { frame: id, layer: id });

  await (await startPage()).leave();
  await service.call('session');
  expect(await extent()).toEqual([1, 2, 1, 2]);

  await first.leave();
  expect(await extent()).toEqual([1, 2, 1, 2]);
  await startPage();
  await expect(extent()).rejects.toThrow('no longer open');
});

it('two pages neither cancel each other’s jobs nor push out each other’s results', async () => {
  const home = tempFolder();
  const service = startService(home);
  onTestFinished(service.close);
  const road = await service.open(writeGeoJson(join(home, 'road.geojson'), [line('0 0, 50 10, 100 0')]));
  const run = (tolerance: number, page: string) =>
    service.run(simplifyTask(setupOf([road]), tolerance), `left@${page}`);

  const [first, second] = await Promise.all([run(5, 'a'), run(20, 'b')]);
  expect([first.after, second.after]).toEqual([3, 2]);
  for (let tolerance = 1; tolerance < 7; tolerance++) await run(tolerance, 'b');
  expect(await service.call('job', { id: first.id })).toMatchObject({ state: 'done' });

  await (await service.request('api/events')).body.cancel().then(() => setImmediate());
  await service.call('session');
  expect(await service.call('job', { id: first.id })).toBeNull();
});
