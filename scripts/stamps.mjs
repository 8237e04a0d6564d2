// Tells whether a part of dist/ was built from the sources as they now are. Uses nothing but Node, as it runs before installing.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

const COMMON_SOURCES = [
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'scripts/build.mjs',
  'scripts/code-cache.mjs',
];
const SOURCES = {
  node: ['core', 'service', 'cli', 'electron'],
  renderer: ['renderer', 'resources'],
  types: ['core'],
};
export const PARTS = Object.keys(SOURCES);

const stampFile = (part) => join(ROOT, 'dist', '.stamps', part);

export function fingerprint(part) {
  const hash = createHash('sha1');
  for (const source of [...COMMON_SOURCES, ...SOURCES[part]]) {
    const path = join(ROOT, source);
    if (!existsSync(path)) continue;
    for (const name of statSync(path).isDirectory() ? readdirSync(path, { recursive: true }).sort() : ['']) {
      const stats = statSync(join(path, name));
      if (stats.isFile()) hash.update(`${source}/${name} ${stats.size} ${stats.mtimeMs}\n`);
    }
  }
  return hash.digest('hex');
}

export function isStale(part) {
  return !existsSync(stampFile(part)) || readFileSync(stampFile(part), 'utf8') !== fingerprint(part);
}

/** Runs a part's build, and stamps it only if that ends well. */
export async function stamped(part, build) {
  const sources = fingerprint(part);
  rmSync(stampFile(part), { force: true });
  await build();
  mkdirSync(dirname(stampFile(part)), { recursive: true });
  writeFileSync(stampFile(part), sources);
}
