import { lstatSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { systemCode } from '../problems.js';

const OWNED = /^\.tautline-([\w-]*)-(\d+)-\w{6}$/;
const HOST = hostname()
  .replace(/[^\w-]/g, '_')
  .slice(0, 40);
/** On a shared drive, only its age shows that the folder of another machine was abandoned. */
const FOREIGN_LIFE_MS = 24 * 60 * 60 * 1000;
const held = new Set<string>();
const cache = new Map<string, Promise<string>>();
let swept = false;

export function removeFolder(folder: string): void {
  rmSync(folder, { recursive: true, force: true });
  held.delete(folder);
}

/** A hidden folder in `parent`, named for this machine and process, and removed when it exits. */
export function makeOwnedFolder(parent: string): string {
  if (!process.listeners('exit').includes(removeHeld)) process.on('exit', removeHeld);
  const folder = mkdtempSync(join(parent, `.tautline-${HOST}-${process.pid}-`));
  held.add(folder);
  return folder;
}

/** Lets a folder outlive this process. */
export function keepFolder(folder: string): void {
  held.delete(folder);
}

function removeHeld(): void {
  for (const folder of held) removeFolder(folder);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}

/** The folders that makeOwnedFolder made in `parent`, and whether the process that made each has gone. */
export function ownedFolders(parent: string): { folder: string; abandoned: boolean }[] {
  let names: string[];
  try {
    names = readdirSync(parent);
  } catch {
    return [];
  }
  return names.flatMap((name) => {
    const [, host, pid] = OWNED.exec(name) ?? [];
    if (!pid) return [];
    const folder = join(parent, name);
    const age = Date.now() - (lstatSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    return { folder, abandoned: host === HOST ? !isRunning(Number(pid)) : age > FOREIGN_LIFE_MS };
  });
}

/** Removes what a killed process left. It may be another user's, and is then left alone. */
export function removeAbandoned(folder: string): void {
  try {
    removeFolder(folder);
  } catch (error) {
    if (!['EACCES', 'EPERM', 'EROFS', 'EBUSY'].includes(systemCode(error))) throw error;
  }
}

/** A private folder for working files, which lasts until it is removed or the process ends. */
export function makeScratchFolder(): string {
  const prefixed = join(tmpdir(), `tautline-${process.getuid?.() ?? 'work'}`);
  mkdirSync(prefixed, { recursive: true, mode: 0o700 });
  // Somebody else may have made that folder first.
  const parent = !process.getuid || lstatSync(prefixed).uid === process.getuid() ? prefixed : tmpdir();
  if (!swept && parent === prefixed)
    for (const { folder, abandoned } of ownedFolders(parent)) if (abandoned) removeAbandoned(folder);
  swept = true;
  return makeOwnedFolder(parent);
}

export async function withScratchFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = makeScratchFolder();
  try {
    return await use(folder);
  } finally {
    removeFolder(folder);
  }
}

/** A scratch folder that is filled once for each key, and lasts as long as the process, since layers read from it lazily. */
export function cachedFolder(key: string, fill: (folder: string) => Promise<void>): Promise<string> {
  const make = async (): Promise<string> => {
    const folder = makeScratchFolder();
    try {
      await fill(folder);
      return folder;
    } catch (error) {
      cache.delete(key);
      removeFolder(folder);
      throw error;
    }
  };
  const folder = cache.get(key) ?? make();
  cache.set(key, folder);
  return folder;
}
