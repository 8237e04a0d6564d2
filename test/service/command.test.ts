import { join } from 'node:path';
import { readdirSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { startTautline } from '../support/command.js';
import { tempFolder } from '../support/folder.js';

// With no display the launcher never looks for Electron. Other systems always have one.
it.runIf(process.platform === 'linux')(
  'with no display, says so, serves a browser, and leaves nothing behind',
  async () => {
    const [cwd, temporary] = [tempFolder(), tempFolder()];
    const env = { DISPLAY: '', WAYLAND_DISPLAY: '', TAUTLINE_HOME: cwd, TMPDIR: temporary };
    const { child, ended, waitFor } = startTautline(['app', 'map.gpkg:roads'], { cwd, env });
    onTestFinished(() => child.kill());
    const url = new URL((await waitFor(/http:\S+/))[0]);
    const session = await fetch(new URL(`api/session${url.search}`, url), { method: 'POST' });
    expect((await session.json()).value.files).toEqual([join(cwd, 'map.gpkg:roads')]);

    child.kill('SIGINT');
    expect(await ended).toMatchObject({
      code: 0,
      stdout: `${url}\n`,
      stderr: expect.stringMatching(/^There is no display/),
    });
    expect(readdirSync(temporary, { recursive: true }).filter((name) => name.includes('.tautline'))).toEqual([]);
  },
);
