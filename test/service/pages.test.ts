import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { tempFolder, writeGeoJson } from '../support/folder.js';
import { startService } from './harness.js';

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
