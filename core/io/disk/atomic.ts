/**
 * Files are written in a hidden folder beside their target, then renamed into place. Several files cannot be renamed at
 * once, so a journal is written first, and whoever next opens one of them finishes a swap that was interrupted.
 */
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { stemOf } from '../names.js';
import { stampOf } from './files.js';
import { keepFolder, makeOwnedFolder, ownedFolders, removeAbandoned, removeFolder } from './scratch.js';

interface Journal {
  version: 1;
  /** The files that go, each with its stamp. */
  outgoing: Record<string, string>;
  incoming: string[];
}

const JOURNAL = 'journal.json';
const PATIENCE_MS = 3000;

/**
 * Moves everything that `fill` writes in its folder into `folder`, and removes the `stale` files there, all or nothing.
 * Returns the paths written.
 */
export async function writeAtomically(
  folder: string,
  stale: string[],
  fill: (staging: string) => Promise<void> | void,
): Promise<string[]> {
  const work = makeOwnedFolder(folder);
  try {
    const staging = join(work, 'new');
    fs.mkdirSync(staging);
    await fill(staging);
    const incoming = fs.readdirSync(staging).sort();
    for (const name of incoming) settle(join(staging, name), join(folder, name));
    const alone = incoming.length === 1 && stale.length === 0 && fs.statSync(join(staging, incoming[0])).isFile();
    if (alone) fs.renameSync(join(staging, incoming[0]), join(folder, incoming[0]));
    else swap(work, incoming, stale);
    return incoming.map((name) => join(folder, name));
  } finally {
    if (!fs.existsSync(join(work, JOURNAL))) removeFolder(work);
  }
}

/** Writes one file, whole or not at all. `write` gets the path to write it at. */
export async function writeFileAtomically(
  path: string,
  write: (staged: string) => Promise<void> | void,
): Promise<void> {
  await finishInterruptedWrites(path);
  await writeAtomically(dirname(path), [], (staging) => write(join(staging, basename(path))));
}

/** Completes a swap of `path` that was interrupted, and clears away what killed processes left beside it. */
export async function finishInterruptedWrites(path: string): Promise<void> {
  for (const { folder: work, abandoned } of ownedFolders(dirname(path))) {
    const journal = readJournal(work);
    if (!fs.existsSync(join(work, JOURNAL))) {
      if (abandoned) removeAbandoned(work);
    } else if (journal?.incoming.some((name) => stemOf(name) === stemOf(path))) {
      // A swap takes a moment. If it lasts longer, its process is gone and another has its number.
      for (let waited = 0; !abandoned && waited < PATIENCE_MS && fs.existsSync(work); waited += 20) await sleep(20);
      if (!fs.existsSync(join(work, JOURNAL))) continue;
      if (!overtaken(work, journal)) rollForward(work, journal, []);
      removeFolder(work);
    }
  }
}

/** Puts a new file on the disk for good, with the permissions of the one that it replaces. */
function settle(path: string, replaced: string): void {
  if (fs.statSync(path).isDirectory()) return;
  const descriptor = fs.openSync(path, 'r+');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
  const before = fs.statSync(replaced, { throwIfNoEntry: false });
  if (before?.isFile()) fs.chmodSync(path, before.mode);
}

function swap(work: string, incoming: string[], stale: string[]): void {
  const stamps = [...incoming, ...stale.map((path) => basename(path))].map((name) => [
    name,
    stampOf(join(dirname(work), name)),
  ]);
  const journal: Journal = { version: 1, outgoing: Object.fromEntries(stamps.filter(([, stamp]) => stamp)), incoming };
  fs.mkdirSync(join(work, 'old'));
  const draft = join(work, 'journal.draft');
  fs.writeFileSync(draft, JSON.stringify(journal), { flush: true });
  fs.renameSync(draft, join(work, JOURNAL));
  keepFolder(work);
  const moves: [from: string, to: string][] = [];
  try {
    rollForward(work, journal, moves);
  } catch (error) {
    for (const [from, to] of moves.reverse()) fs.renameSync(to, from);
    fs.rmSync(join(work, JOURNAL));
    throw error;
  }
  fs.rmSync(join(work, JOURNAL));
}

/** Every old file leaves before a new one arrives, so that no program ever sees a mixture. Safe to repeat. */
function rollForward(work: string, { outgoing, incoming }: Journal, moves: [string, string][]): void {
  const move = (from: string, to: string): void => {
    if (!fs.existsSync(from) || fs.existsSync(to)) return;
    fs.renameSync(from, to);
    moves.push([from, to]);
  };
  // A shapefile without its .shp is plainly absent, whereas one without its .dbf looks whole.
  const mainLast = (names: string[]): string[] => names.toSorted((a, b) => +/\.shp$/i.test(a) - +/\.shp$/i.test(b));
  const folder = dirname(work);
  if (incoming.every((name) => fs.existsSync(join(work, 'new', name))))
    for (const name of mainLast(Object.keys(outgoing)).reverse()) move(join(folder, name), join(work, 'old', name));
  for (const name of mainLast(incoming)) move(join(work, 'new', name), join(folder, name));
}

/** Whether another program has written one of the files since the swap stopped. Its work then stands. */
function overtaken(work: string, { outgoing, incoming }: Journal): boolean {
  return incoming.some((name) => {
    const stamp = stampOf(join(dirname(work), name));
    return stamp !== '' && stamp !== outgoing[name] && fs.existsSync(join(work, 'new', name));
  });
}

function readJournal(work: string): Journal | undefined {
  try {
    const journal = JSON.parse(fs.readFileSync(join(work, JOURNAL), 'utf8')) as Journal;
    const names = [...journal.incoming, ...Object.keys(journal.outgoing)];
    const plain = names.every((name) => name === basename(name) && !/^\.*$/.test(name));
    return journal.version === 1 && plain ? journal : undefined;
  } catch {
    return undefined;
  }
}
