// Installs and builds whatever is missing or stale. Says nothing on standard output, which belongs to the command.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { npm } from './npm.mjs';
import { isStale, PARTS, ROOT } from './stamps.mjs';

const CACHE = join(ROOT, '.cache');
/** Holds the id of the process that is setting up. */
const LOCK = join(CACHE, 'set-up.lock');
/** Outlives an installation that was cut short. */
const UNFINISHED = join(CACHE, 'installing');

const readJson = (...path) => JSON.parse(readFileSync(join(ROOT, ...path), 'utf8'));

function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

function checkNode() {
  const oldest = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(oldest, 'en', { numeric: true }) < 0)
    fail(`Tautline needs Node.js ${oldest} or later, and this is ${process.versions.node}. See https://nodejs.org.`);
}

function needsInstall() {
  // A link is someone else's installation.
  if (lstatSync(join(ROOT, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()) return false;
  if (existsSync(UNFINISHED)) return true;
  return Object.entries(readJson('package-lock.json').packages).some(([folder, { version, optional, devOptional }]) => {
    if (folder === '' || optional || devOptional) return false;
    return !existsSync(join(ROOT, folder, 'package.json')) || readJson(folder, 'package.json').version !== version;
  });
}

function install() {
  console.error('Installing packages, once…');
  writeFileSync(UNFINISHED, '');
  if (!npm(['ci', '--include=dev'], ROOT)) fail('The packages could not be installed: see what npm says above.');
  rmSync(UNFINISHED);
}

function build(parts) {
  console.error('Building…');
  const { status } = spawnSync(process.execPath, [join(ROOT, 'scripts', 'build.mjs'), ...parts], { stdio: [0, 2, 2] });
  if (status !== 0) fail('The build failed: see above.');
}

function isLockHeld() {
  try {
    const holder = Number(readFileSync(LOCK, 'utf8'));
    return holder > 0 && holder !== process.pid && process.kill(holder, 0);
  } catch {
    return false;
  }
}

/** Waits until no other process is setting up this folder. */
async function takeLock() {
  mkdirSync(CACHE, { recursive: true });
  for (let waits = 0; ; waits++) {
    try {
      return writeFileSync(LOCK, String(process.pid), { flag: 'wx' });
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
    }
    if (waits === 10)
      console.error(`Waiting for another start to finish setting up. If there is none, delete ${LOCK}.`);
    await sleep(100);
    if (!isLockHeld()) rmSync(LOCK, { force: true });
  }
}

export async function setUp(parts = PARTS) {
  checkNode();
  if (!needsInstall() && !parts.some(isStale)) return;
  await takeLock();
  if (needsInstall()) install();
  const stale = parts.filter(isStale);
  if (stale.length > 0) build(stale);
  rmSync(LOCK);
}

if (realpathSync(process.argv[1]) === fileURLToPath(import.meta.url))
  await setUp(process.argv.length > 2 ? process.argv.slice(2) : PARTS);
