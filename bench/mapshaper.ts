import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Skip } from './suite.js';

export const MAPSHAPER_VERSION = '0.8.14';

const tried = new Set<string>();

/** mapshaper is no dependency of ours: it is installed into a folder of its own when a row first needs it. */
export function mapshaperScript(folder: string): string {
  const home = join(folder, 'node_modules', 'mapshaper');
  const manifest = join(home, 'package.json');
  if (!existsSync(manifest) && !tried.has(folder)) {
    tried.add(folder);
    console.error(`Installing mapshaper ${MAPSHAPER_VERSION} into ${folder}`);
    mkdirSync(folder, { recursive: true });
    const install = `npm install --prefix . --no-audit --no-fund --loglevel=error mapshaper@${MAPSHAPER_VERSION}`;
    spawnSync(install, { cwd: folder, shell: true, stdio: ['ignore', 2, 2] });
  }
  if (!existsSync(manifest)) throw new Skip('mapshaper could not be installed.');
  const { version } = JSON.parse(readFileSync(manifest, 'utf8'));
  if (version !== MAPSHAPER_VERSION) throw new Skip(`The mapshaper found is ${version}, not ${MAPSHAPER_VERSION}.`);
  return join(home, 'bin', 'mapshaper');
}
