import { constants, existsSync, realpathSync, statSync } from 'node:fs';
import { copyFile, mkdir, open, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../model/errors.js';
import { claimPath } from './sole-user.js';

/** Where the header of a SQLite file says, twice, whether it has a write-ahead log (2) or not (1). */
const LOG_MODE_OFFSET = 18;

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

/**
 * A SQLite file that others may read while it is written. The WebAssembly SQLite cannot take the locks that QGIS and
 * GDAL respect: they would read half-written pages, and remove a journal that is in use. So the writer works on a live
 * database in the folder FILE-live, and FILE is only ever replaced by a whole copy of it. While that folder exists, it
 * is the truth.
 */
export class LiveFile {
  /** The database to work on. */
  readonly live: string;
  private readonly folder: string;
  /** It was left by a server that did not stop in order, and may hold what the file lacks. */
  private recovered = false;

  private constructor(
    private readonly path: string,
    /** Lets another server have the file. */
    readonly release: () => void,
  ) {
    this.folder = `${path}-live`;
    this.live = join(this.folder, 'store.sqlite');
  }

  static async open(given: string, warn: (message: string) => void): Promise<LiveFile> {
    if (!existsSync(dirname(resolve(given))))
      throw new InputError(`The folder of ${given} does not exist. Create it first.`);
    const path = existsSync(given) ? realpathSync(given) : join(realpathSync(dirname(given)), basename(given));
    const release = await claimPath(path);
    if (!release) throw new InputError(`Another server is using ${given}. Stop it, or let both share a PostGIS store.`);
    const file = new LiveFile(path, release);
    await file.prepare(warn).catch((error) => {
      release();
      throw error;
    });
    return file;
  }

  get exists(): boolean {
    return sizeOf(this.path) > 0;
  }

  /** Makes the names of the live database and its log survive a power cut. */
  async settle(): Promise<void> {
    await syncFolder(this.folder);
    await syncFolder(dirname(this.folder));
  }

  /** Replaces the file by a copy of the live database, which has nothing in its log and must not change meanwhile. */
  async publish(): Promise<void> {
    const copy = join(this.folder, 'copy');
    try {
      await copyFile(this.live, copy, constants.COPYFILE_FICLONE);
      await this.replaceBy(copy, false);
    } finally {
      await rm(copy, { force: true });
    }
  }

  /** Makes the live database, which is closed, the file. */
  async finish(): Promise<void> {
    if (sizeOf(`${this.live}-wal`) > 0) throw new Error('Its log could not be written back.');
    await this.replaceBy(this.live, true);
    await syncFolder(dirname(this.path));
    await rm(this.folder, { recursive: true, force: true });
  }

  /** For a file that turned out to be of no use: leaves it as it was found. */
  async abandon(): Promise<void> {
    if (!this.recovered) await rm(this.folder, { recursive: true, force: true });
    this.release();
  }

  private async prepare(warn: (message: string) => void): Promise<void> {
    const { path, folder, live } = this;
    if (existsSync(live) && !existsSync(path)) {
      const aside = `${folder}-${Date.now()}`;
      await rename(folder, aside);
      warn(`${path} is gone, so a new store is started. What its last server left was moved to ${aside}.`);
    }
    this.recovered = existsSync(live);
    if (this.recovered) return rm(`${live}.lock`, { recursive: true, force: true });

    if (sizeOf(`${path}-journal`) > 0)
      throw new InputError(
        `Another program is changing ${path}, or crashed while it did. Open and close it there first.`,
      );
    await rm(folder, { recursive: true, force: true });
    await mkdir(folder);
    // Left to SQLite, a new file would be readable by its owner alone.
    if (sizeOf(path) === 0) return writeFile(live, '');
    const copy = join(folder, 'copy');
    if (sizeOf(`${path}-wal`) > 0) await copyFile(`${path}-wal`, `${live}-wal`);
    await copyFile(path, copy, constants.COPYFILE_FICLONE);
    await sync(copy, 'r+');
    await rename(copy, live);
  }

  private async replaceBy(database: string, durable: boolean): Promise<void> {
    const handle = await open(database, 'r+');
    try {
      await handle.write(Uint8Array.of(1, 1), 0, 2, LOG_MODE_OFFSET);
      if (durable) await handle.sync();
    } finally {
      await handle.close();
    }
    // A reader's log belongs to the copy that is replaced, and would garble this one.
    for (const suffix of ['-wal', '-shm']) await rm(this.path + suffix, { force: true });
    await rename(database, this.path);
  }
}

async function sync(path: string, mode: string): Promise<void> {
  const handle = await open(path, mode);
  await handle.sync().finally(() => handle.close());
}

/** Windows and some network drives cannot do this, and need not. */
const syncFolder = (folder: string): Promise<void> => sync(folder, 'r').catch(() => {});
