import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { InputError } from '../../core/model/errors.js';
import type { Folder } from '../api.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such folder',
  ENOTDIR: 'it is not a folder',
  EACCES: 'you are not allowed to read it',
  EPERM: 'you are not allowed to read it',
};

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** A leading `~` is the user's home. */
export async function listFolder(typed: string): Promise<Folder> {
  const path = resolve(typed.replace(/^~(?=$|[\\/])/, () => homedir()));
  const names = await readdir(path).catch((error: NodeJS.ErrnoException) => {
    throw new InputError(`Cannot list ${path}: ${CAUSES[error.code ?? ''] ?? error.message}. Choose another folder.`);
  });
  const found = await Promise.all(names.filter((name) => !name.startsWith('.')).map((name) => entryOf(path, name)));
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  const entries = found.flat().sort((a, b) => Number(b.folder) - Number(a.folder) || compare(a.name, b.name));
  const parent = dirname(path);
  return { path, parent: parent === path ? undefined : parent, separator: sep, entries, places: places() };
}

/** None for a broken link. */
async function entryOf(folder: string, name: string): Promise<Folder['entries']> {
  const path = join(folder, name);
  const stats = await stat(path).catch(() => undefined);
  return stats ? [{ name, path, folder: stats.isDirectory(), bytes: stats.size }] : [];
}

function places(): Folder['places'] {
  const drives = [...'CDEFGHIJKLMNOPQRSTUVWXYZ'].map((letter) => `${letter}:\\`);
  const roots = process.platform === 'win32' ? drives.filter(existsSync) : ['/'];
  return [
    { name: 'Home', path: homedir() },
    { name: 'Working folder', path: process.cwd() },
    ...roots.map((path) => ({ name: path, path })),
  ];
}
