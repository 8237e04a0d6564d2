import {
  closeSync,
  openSync,
  constants,
  copyFileSync,
  chmodSync,
  existsSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type Sqlite from 'node-sqlite3-wasm';
import { InputError } from '../../model/errors.js';
import { readStart, stampOf } from '../disk/files.js';
import { makeScratchFolder, removeFolder } from '../disk/scratch.js';
import { Damage } from '../problems.js';

export type Database = Sqlite.Database;

const LOGS = ['-wal', '-journal'];
const MAGIC = 'SQLite format 3\0';
const COPY_ATTEMPTS = 5;

export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export const isSqliteError = (error: unknown): error is Error =>
  error instanceof Error && error.name === 'SQLite3Error';

export const isSqliteFile = (path: string): boolean =>
  existsSync(path) && readStart(path, MAGIC.length).toString('latin1') === MAGIC;

let sqlite: typeof Sqlite | undefined;

function loadSqlite(): typeof Sqlite {
  if (sqlite) return sqlite;
  const require = createRequire(import.meta.url);
  const { setFlagsFromString } = process.getBuiltinModule('v8');
  // V8 would optimise SQLite's huge functions, which takes longer than it saves, and a process cannot end meanwhile.
  setFlagsFromString('--no-wasm-dynamic-tiering --no-wasm-tier-up');
  try {
    return (sqlite = require('node-sqlite3-wasm') as typeof Sqlite);
  } finally {
    setFlagsFromString('--wasm-dynamic-tiering');
  }
}

/**
 * Opens or creates a database that this process alone uses. While it is open, a folder PATH.lock lies beside it, and
 * outlives a killed process.
 */
export function openDatabase(path: string, readOnly = false): Database {
  // SQLite would create the file for its owner alone.
  if (!readOnly) closeSync(openSync(path, 'a'));
  const database = new (loadSqlite().Database)(path, { readOnly });
  try {
    // This build has no shared memory, without which a write-ahead log needs the exclusive mode.
    database.exec('PRAGMA locking_mode = EXCLUSIVE');
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

export const hasTable = (database: Database, name: string): boolean =>
  database.get("SELECT 1 FROM sqlite_master WHERE name = ? COLLATE NOCASE AND type IN ('table', 'view')", [name]) !==
  null;

const logsOf = (path: string): string[] =>
  LOGS.filter((suffix) => (statSync(path + suffix, { throwIfNoEntry: false })?.size ?? 0) > 0);

/** Changes whenever the contents of a database do. */
export const databaseStamp = (path: string): string => ['', ...LOGS].map((suffix) => stampOf(path + suffix)).join();

/** Copies a database with its logs, as they were at one moment. */
export function copyDatabase(path: string, copy: string): void {
  for (let attempt = 0; attempt < COPY_ATTEMPTS; attempt++) {
    const before = databaseStamp(path);
    for (const suffix of LOGS) rmSync(copy + suffix, { force: true });
    for (const suffix of ['', ...logsOf(path)]) {
      copyFileSync(path + suffix, copy + suffix, constants.COPYFILE_FICLONE);
      chmodSync(copy + suffix, 0o644);
    }
    if (databaseStamp(path) === before) return;
  }
  throw new InputError(`${path} keeps changing while it is read. Wait until the other program has saved it.`);
}

/**
 * Gives a database a second name in a private folder, where SQLite may put its lock: the user's folder may be
 * read-only, and others may be reading there. A database with a log is copied, since reading the log means writing.
 */
export function privateName(given: string, folder: string): string {
  const path = realpathSync(given);
  const alias = join(folder, 'source.gpkg');
  if (logsOf(path).length === 0) {
    try {
      symlinkSync(path, alias);
      return alias;
    } catch {
      // Windows allows symbolic links only to some users.
    }
  }
  copyDatabase(path, alias);
  settleLogs(alias);
  return alias;
}

/** Works the logs of a private copy into it. */
export function settleLogs(path: string): void {
  const database = openDatabase(path);
  try {
    database.exec('PRAGMA journal_mode = DELETE');
  } finally {
    database.close();
  }
}

/** Reads a database without changing or locking it, with whatever another program has saved to its log. */
export function openSnapshot(path: string): { database: Database; close(): void } {
  if (!isSqliteFile(path)) throw new Damage('it does not start as a GeoPackage does');
  const folder = makeScratchFolder();
  try {
    const database = openDatabase(privateName(path, folder), true);
    return {
      database,
      close: () => {
        database.close();
        removeFolder(folder);
      },
    };
  } catch (error) {
    removeFolder(folder);
    throw asDamage(error);
  }
}

/** Reads from a snapshot of a database. What SQLite complains of is thrown as Damage. */
export function readDatabase<T>(path: string, read: (database: Database) => T): T {
  const { database, close } = openSnapshot(path);
  try {
    return read(database);
  } catch (error) {
    throw asDamage(error);
  } finally {
    close();
  }
}

export const asDamage = (error: unknown): unknown => (isSqliteError(error) ? new Damage(error.message) : error);

/** The rows of a query, one at a time. */
export function* rowsOf(database: Database, sql: string): Generator<Record<string, Sqlite.SQLiteValue>> {
  const statement = database.prepare(sql);
  try {
    yield* statement.iterate() as Iterable<Record<string, Sqlite.SQLiteValue>>;
  } finally {
    statement.finalize();
  }
}

/** A program that has a database open would apply its log to the file that took its place, and ruin it. */
export function checkNotInUse(path: string): void {
  const log = existsSync(`${path}-wal`) ? '-wal' : logsOf(path)[0];
  if (log)
    throw new InputError(
      `Cannot write ${path}: another program, such as QGIS, has it open (${path}${log} exists). Close it there, or choose another name.`,
    );
}
