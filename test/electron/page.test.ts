import { join } from 'node:path';
import { expect } from 'vitest';
import { inChromium, openApp } from '../app/support/app.js';
import { tempFolder } from '../support/folder.js';
import { exportFromSystemMenu, SAMPLE } from './steps.js';

const it = inChromium();

function standIn({ output, sample }) {
  window.tautline = {
    platform: 'linux',
    chooseTarget: async () => output,
    setMenu: (menus) => (window.menus = menus),
    setUnsaved() {},
    onMenu: (listener) => (window.choose = listener),
    onOpenFiles: (listener) => listener([sample]),
  };
}

it('given a bridge, the page takes its files, menus and dialogs from the system', async () => {
  const output = join(tempFolder(), 'simple.gpkg');
  const { page } = await openApp([], (context) => context.addInitScript(standIn, { output, sample: SAMPLE }));
  await exportFromSystemMenu(page, (id) => page.evaluate(`choose('${id}')`), output);
  const menus = await page.evaluate('menus');
  expect(menus[0].items).toContainEqual(expect.objectContaining({ id: 'export', enabled: true }));
  expect(menus.map(({ id }) => id)).toEqual(expect.arrayContaining(['edit', 'help']));
});
