/** Runs the real start and set-up scripts in a toy project, with stand-ins for npm and for the build. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../support/command.js';
import { tempFolder } from '../support/folder.js';

const FILES = {
  'package.json': JSON.stringify({ type: 'module', engines: { node: '>=20.19' } }),
  'package-lock.json': JSON.stringify({
    packages: { '': {}, 'node_modules/a': { version: '2' }, 'node_modules/other-os': { version: '1', optional: true } },
  }),
  'core/a.ts': '',
  'bin/npm': `#!/bin/sh
    echo install >> log; echo noise; mkdir -p node_modules/a; echo '{"version":"2"}' > node_modules/a/package.json
    test -z "$OFFLINE"`,
  'scripts/build.mjs': `import fs from 'node:fs'; import { ROOT, stamped } from './stamps.mjs';
    for (const part of process.argv.slice(2)) await stamped(part, () => fs.appendFileSync(ROOT + 'log', part + '\\n'));
    console.log('noise');
    fs.writeFileSync(ROOT + 'dist/cli.js', 'console.log(JSON.stringify([process.cwd(), ...process.argv.slice(2)]))');`,
};

function project() {
  const root = join(tempFolder(), 'my project');
  cpSync(join(ROOT, 'scripts'), join(root, 'scripts'), { recursive: true });
  const write = (name: string, content: string) => {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content, { mode: 0o755 });
  };
  for (const [name, content] of Object.entries(FILES)) write(name, content);

  async function start(args = ['simplify'], env = {}) {
    const path = join(root, 'bin') + delimiter + process.env.PATH;
    const child = spawn(process.execPath, ['scripts/start.mjs', ...args], { cwd: root, env: { PATH: path, ...env } });
    const [[code], stdout, stderr] = await Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]);
    return { code, stdout, stderr };
  }
  /** What was installed and built since the last call. */
  function done() {
    const log = existsSync(join(root, 'log')) ? readFileSync(join(root, 'log'), 'utf8').trim().split('\n') : [];
    rmSync(join(root, 'log'), { force: true });
    return log;
  }
  return { root, write, start, done };
}

describe.skipIf(process.platform === 'win32')('npm start', () => {
  it('sets up a fresh clone, keeps standard output for the command, and runs it where the user stands', async () => {
    const { root, start, done } = project();
    const { stdout } = await start(['simplify', 'a b'], { npm_lifecycle_event: 'start', INIT_CWD: dirname(root) });
    expect(JSON.parse(stdout)).toEqual([dirname(root), 'simplify', 'a b']);
    expect(done()).toEqual(['install', 'node']);
  });

  it('redoes only what is missing or stale', async () => {
    const { write, start, done } = project();
    const after = async (args?: string[]) => (await start(args), done());
    await after();
    expect(await after()).toEqual([]);
    expect(await after([])).toEqual(['renderer']);
    write('core/a.ts', 'changed');
    expect(await after()).toEqual(['node']);
    write('node_modules/a/package.json', '{"version":"1"}');
    expect(await after()).toEqual(['install']);
  });

  it('never installs through a link', async () => {
    const { root, start, done } = project();
    symlinkSync(tempFolder(), join(root, 'node_modules'));
    await start();
    expect(done()).toEqual(['node']);
  });

  it('installs again after an installation that failed', async () => {
    const { start, done } = project();
    expect(await start(['simplify'], { OFFLINE: '1' })).toMatchObject({ code: 1, stdout: '' });
    expect(await start()).toMatchObject({ code: 0 });
    expect(done()).toEqual(['install', 'install', 'node']);
  });

  it('sets up once for two starts at the same time', async () => {
    const { start, done } = project();
    expect(await Promise.all([start(), start()])).toMatchObject([{ code: 0 }, { code: 0 }]);
    expect(done()).toEqual(['install', 'node']);
  });

  it('names the Node that it needs', async () => {
    const { write, start } = project();
    write('package.json', '{"engines":{"node":">=100.1"}}');
    expect((await start()).stderr).toMatch(/needs Node.js 100.1 or later/);
  });
});
