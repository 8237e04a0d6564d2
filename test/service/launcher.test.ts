/** The electron package, its installer, its binary and its mirror are all stand-ins here. */
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { runDesktop } from '../../service/launcher.js';
import { tempFolder } from '../support/folder.js';

const installerOf = (binary) => `
  const fs = require('node:fs');
  fs.mkdirSync(__dirname + '/dist');
  fs.writeFileSync(__dirname + '/dist/electron', ${JSON.stringify(`#!/bin/sh\n${binary}`)}, { mode: 0o755 });
  fs.writeFileSync(__dirname + '/path.txt', 'electron');`;

async function mirror(respond = (_request, response) => response.writeHead(404).end()) {
  const server = createServer(respond).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const close = () => server.close().closeAllConnections();
  onTestFinished(close);
  return { url: `http://127.0.0.1:${server.address().port}/`, close };
}

function machine(installer, { url }, env = {}) {
  const electronFolder = tempFolder();
  writeFileSync(join(electronFolder, 'install.js'), installer);
  const said = [];
  const say = (message) => said.push(message);
  return {
    platform: 'linux',
    asRoot: false,
    electronFolder,
    env: { DISPLAY: ':0', ELECTRON_MIRROR: url, ...env },
    say,
    said,
  };
}

describe.skipIf(process.platform === 'win32')('the launcher', () => {
  it('downloads once, and starts the app with its files and as Electron', async () => {
    const host = await mirror();
    const log = join(tempFolder(), 'log');
    const around = machine(installerOf(`echo "$@ [$ELECTRON_RUN_AS_NODE]" >> ${log}`), host, {
      ELECTRON_RUN_AS_NODE: '1',
    });
    expect(await runDesktop(['/maps/a.shp'], around)).toEqual({ code: 0 });
    host.close();
    expect(await runDesktop([], around)).toEqual({ code: 0 });
    expect(readFileSync(log, 'utf8')).toMatch(/dist\/desktop\.js \/maps\/a\.shp \[\]\n.*desktop\.js \[\]\n$/);
    expect(around.said).toHaveLength(1);
  });

  it.each([
    [/no display/, { env: {} }],
    [/as root/, { asRoot: true }],
    [/not installed/, { electronFolder: undefined }],
  ])('says %s, and downloads nothing', async (why, difference) => {
    const around = machine(installerOf('true'), await mirror());
    expect((await runDesktop([], { ...around, ...difference })).why).toMatch(why);
    expect(existsSync(join(around.electronFolder, 'path.txt'))).toBe(false);
  });

  it.each(['refuses', 'stays silent'])('does not start the installer if the mirror %s', async (manner) => {
    const host = await mirror(() => {});
    if (manner === 'refuses') host.close();
    const around = machine(installerOf('true'), host);
    expect((await runDesktop([], around)).why).toContain(`${host.url} does not answer`);
    expect(existsSync(join(around.electronFolder, 'path.txt'))).toBe(false);
  });

  it('passes on why the installer failed', async () => {
    const around = machine(`throw new Error('Response code 403')`, await mirror());
    expect((await runDesktop([], around)).why).toBe('Electron could not be downloaded (Error: Response code 403)');
  });

  it('notices a binary that stops as it starts', async () => {
    const around = machine(installerOf('exit 133'), await mirror());
    expect((await runDesktop([], around)).why).toBe('Electron stopped as it started (exit code 133)');
  });
});
