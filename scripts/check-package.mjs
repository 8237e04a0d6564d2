// Packs the built app around a stand-in for Electron, then runs what was packed under Node, away from the repository.
// This shows that the package has every file and module that the app needs. It shows nothing about Electron itself.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const folder = mkdtempSync(join(tmpdir(), 'tautline-package-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

function pack() {
  const standIn = join(folder, 'electron');
  mkdirSync(join(standIn, 'resources'), { recursive: true });
  writeFileSync(join(standIn, 'electron'), '', { mode: 0o755 });
  const builder = createRequire(import.meta.url).resolve('electron-builder/cli.js');
  const places = [`-c.electronDist=${standIn}`, `-c.directories.output=${folder}`];
  execFileSync(process.execPath, [builder, '--linux', '--x64', '--dir', '--publish', 'never', ...places], {
    cwd: join(import.meta.dirname, '..'),
    stdio: 'inherit',
  });
  return join(folder, 'linux-unpacked', 'resources', 'app');
}

function checkLayout(app) {
  const { main } = JSON.parse(readFileSync(join(app, 'package.json'), 'utf8'));
  assert.equal(main, 'dist/desktop.js');
  for (const file of [main, 'dist/preload.cjs', 'resources/icon.png', '../../tautline-app'])
    assert(existsSync(join(app, file)), `${file} is missing`);
  for (const file of ['core', 'test', 'node_modules/electron', 'node_modules/gdal-async'])
    assert(!existsSync(join(app, file)), `${file} should not be packed`);
}

/** The sample goes through the packed service, its workers and GDAL. */
async function checkService(app) {
  const server = spawn(process.execPath, [join(app, 'dist', 'cli.js'), 'app', '--browser'], {
    cwd: folder,
    env: { ...process.env, TAUTLINE_HOME: folder },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  process.on('exit', () => server.kill());
  const url = new URL(String((await once(server.stdout, 'data'))[0]));
  const ask = (path, init) => fetch(new URL(path + url.search, url), init);

  async function call(name, request = {}) {
    const { value, error } = await (await ask(`api/${name}`, { method: 'POST', body: JSON.stringify(request) })).json();
    assert.ifError(error);
    return value;
  }

  async function run(task) {
    let job = await call('startJob', { task });
    while (job.state === 'running') job = await sleep(100).then(() => call('job', job));
    assert.ifError(job.error);
    return { id: job.id, ...job.outcome };
  }

  const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await ask('')).text());
  assert.equal((await ask(script)).status, 200);
  const { project } = await call('openProject', (await call('session')).sample);
  const layer = await run({ kind: 'open', source: project.layers.find(({ role }) => role === 'simplify').source });
  const setup = { inputs: [{ layer: layer.id }], context: [], rules: {}, approach: project.sides[0] };
  const result = await run({ kind: 'simplify', setup, goal: project.goal });
  const { files } = await run({ kind: 'export', result: result.id, path: join(folder, 'simple.fgb') });
  assert.equal((await run({ kind: 'open', source: { spec: files[0] } })).vertices, result.after);
  server.kill();
  await once(server, 'exit');
  console.log(`The packed app took the sample from ${result.before} to ${result.after} vertices.`);
}

const app = pack();
checkLayout(app);
await checkService(app);
