import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { _electron } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { electronBinary, surroundings } from '../../service/launcher.js';
import { ROOT } from '../support/command.js';
import { tempFolder } from '../support/folder.js';
import { exportFromSystemMenu, SAMPLE } from './steps.js';

const executablePath = electronBinary(surroundings());

// No package registry has the binary, so TAUTLINE_NO_SKIPS does not ask for it.
it('on the real Electron, the sample is simplified, drawn, and exported from the native menu', async ({ skip }) => {
  if (!executablePath && process.env.TAUTLINE_NEEDS_ELECTRON) throw new Error('The Electron binary is missing.');
  skip(!executablePath, 'there is no Electron binary: `node node_modules/electron/install.js` fetches it');

  execFileSync(process.execPath, [join(ROOT, 'scripts', 'build.mjs'), '--stale', 'renderer']);
  const folder = tempFolder();
  const app = await _electron.launch({
    executablePath,
    args: [join(ROOT, 'dist', 'desktop.js'), SAMPLE],
    env: { ...process.env, TAUTLINE_HOME: folder },
  });
  onTestFinished(() => app.close());
  // FlatGeobuf is written by GDAL, so this also loads WebAssembly in a utility process.
  const output = join(folder, 'simple.fgb');
  await app.evaluate(({ dialog }, filePath) => {
    Object.assign(dialog, { showSaveDialog: async () => ({ canceled: false, filePath }), showMessageBoxSync: () => 1 });
  }, output);
  const page = await app.firstWindow();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));

  const choose = (id) => app.evaluate(({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(), id);
  await exportFromSystemMenu(page, choose, output);
  expect(await page.evaluate('typeof require')).toBe('undefined');
  expect(errors).toEqual([]);
});
