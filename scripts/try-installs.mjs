// Installs Tautline into empty projects, from `npm pack` and from a git URL, and tries the command, the library, its types
// and the app in each. `node scripts/try-installs.mjs pack` tries one way. Needs git, a POSIX system and the npm registry.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { ROOT } from './stamps.mjs';

const NOT_SOURCE = ['.git', '.cache', 'node_modules', 'dist', 'release'];
const ROAD = '{"type":"LineString","coordinates":[[0,0],[0.001,0.0001],[0.002,0]]}';
const CONSUMER = `
import type { LineString } from 'geojson';
import { simplify } from 'tautline';

const road: LineString = ${ROAD};
const { output } = await simplify(road, { tolerance: 20 });
console.log(output.coordinates.length);
// @ts-expect-error The types must know the methods.
export const wrong = () => simplify(road, { tolerance: 20, method: 'none' });
`;

const scratch = mkdtempSync(join(tmpdir(), 'tautline installs '));
// Whatever reaches for a compiler fails.
const env = {
  ...process.env,
  CC: 'false',
  CXX: 'false',
  TAUTLINE_HOME: join(scratch, 'home'),
  DISPLAY: '',
  WAYLAND_DISPLAY: '',
};
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 2] });

function folder(...names) {
  mkdirSync(join(scratch, ...names), { recursive: true });
  return join(scratch, ...names);
}

/** Each gives what to pass to `npm install`. */
const WAYS = {
  pack() {
    const file = run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch);
    return join(scratch, file.trim());
  },
  /** A repository of the files as they are now, committed or not. */
  git() {
    const repository = folder('repository');
    cpSync(ROOT, repository, { recursive: true, filter: (path) => !NOT_SOURCE.includes(relative(ROOT, path)) });
    const git = (...args) =>
      run(repository, 'git', '-c', 'user.name=Tautline', '-c', 'user.email=tautline@localhost', ...args);
    git('init', '--quiet');
    git('add', '--all');
    git('commit', '--quiet', '--no-gpg-sign', '--message', 'Try an install');
    return `git+${pathToFileURL(repository)}`;
  },
};

function tryCommand(tautline, elsewhere) {
  assert.match(run(elsewhere, tautline, '--version'), /gdal3\.js/);
  // SQLite and GDAL each load WebAssembly from their own package.
  for (const output of ['road.shp', 'road.gpkg', 'road.fgb']) {
    const summary = run(elsewhere, tautline, 'simplify', 'road.geojson', '-o', output, '--tolerance', '20', '--json');
    assert.equal(JSON.parse(summary).after, 2);
    run(elsewhere, tautline, 'check', 'road.geojson', output, '--tolerance', '20');
  }
}

function tryLibrary(project) {
  writeFileSync(join(project, 'consumer.mts'), CONSUMER);
  const tsc = join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
  console.error(
    run(project, process.execPath, tsc, '--strict', '--module', 'nodenext', '--target', 'es2022', 'consumer.mts'),
  );
  assert.equal(run(project, process.execPath, 'consumer.mjs').trim(), '2');
}

async function tryApp(tautline, elsewhere) {
  const app = spawn(tautline, ['app', '--port', '0'], { cwd: elsewhere, env, stdio: ['ignore', 'pipe', 2] });
  const closed = once(app, 'close');
  try {
    const [line] = await once(createInterface(app.stdout), 'line', { signal: AbortSignal.timeout(60_000) });
    const url = new URL(/http:\/\/\S+/.exec(line)[0]);
    const entry = await fetch(url, { redirect: 'manual' });
    const headers = {
      cookie: entry.headers
        .getSetCookie()
        .map((cookie) => cookie.split(';')[0])
        .join('; '),
    };
    const get = async (path) => {
      const response = await fetch(new URL(path, url), { headers });
      assert.equal(response.status, 200, path);
      return response.text();
    };
    await get(/<script[^>]* src="([^"]+)"/.exec(await get('/'))[1]);
  } finally {
    app.kill();
    await closed;
  }
}

try {
  for (const way of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(WAYS)) {
    const project = folder(way, 'project');
    writeFileSync(join(project, 'package.json'), '{}');
    run(project, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error', WAYS[way]());

    const tautline = join(project, 'node_modules', '.bin', 'tautline');
    const elsewhere = folder(way, 'elsewhere');
    writeFileSync(join(elsewhere, 'road.geojson'), ROAD);
    tryLibrary(project);
    tryCommand(tautline, elsewhere);
    await tryApp(tautline, elsewhere);
    console.log(`Installed by ${way}: the command, the library, its types and the app work.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
