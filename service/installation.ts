/** Where the app's own files are. This module runs from service/ or from dist/, both one step below the root. */
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..');
export const PAGE_FOLDER = join(ROOT, 'dist', 'renderer');
export const WORKER_SCRIPT = join(ROOT, 'dist', 'app-worker.js');
export const RESOURCES = join(ROOT, 'resources');

export const version = (): string => JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version;

/** Where the user's recent files and preferences are kept. */
export function homeFolder(env = process.env, platform = process.platform): string {
  if (env.TAUTLINE_HOME) return env.TAUTLINE_HOME;
  if (platform === 'win32') return join(env.APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Tautline');
  if (platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Tautline');
  return join(env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'tautline');
}
