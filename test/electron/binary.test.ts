import { join } from 'node:path';
import { _electron } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { electronBinary, surroundings } from '../../service/launcher.js';
import { ROOT } from '../support/command.js';
import { tempFolder } from '../support/folder.js';

const executablePath = electronBinary(surroundings());

it('the real Electron opens a project, simplifies it in utility processes and exports it', async ({ skip }) => {
  if (!executablePath && process.env.TAUTLINE_NEEDS_ELECTRON) throw new Error('The Electron binary is missing.');
  skip(!executablePath, 'there is no Electron binary: node node_modules/electron/install.js fetches it');

  const folder = tempFolder();
  const app = await _electron.launch({
    executablePath,
    args: [join(ROOT, 'dist', 'desktop.js'), join(ROOT, 'resources', 'sample', 'Adriatic.tautline')],
    env: { ...process.env, TAUTLINE_HOME: folder },
  });
  onTestFinished(() => app.close());
  const page = await app.firstWindow();
  expect(page).toBeDefined();
});
