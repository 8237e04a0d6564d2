import { setTimeout as sleep } from 'node:timers/promises';
import { hasTable, isSqliteError, openDatabase, type Database } from '../../io/geopackage/sqlite.js';
import type { Crs } from '../../io/layer.js';
import { explain } from '../../io/problems.js';
import { InputError } from '../../model/errors.js';
import { createTables, GeoPackageTables, UPDATE_CONTENTS } from './geopackage-tables.js';
import { LiveFile } from './live-file.js';
import { checkVersion, Unavailable, type Listener, type Store } from './store.js';
import type { Tables } from './tables.js';

const CACHE_KIB = 16_384;
const LOG_PAGES = 4000;
/** After copying itself for readers, the store rests this many times as long, and no less than the shortest rest. */
const REST_FACTOR = 20;
const SHORTEST_REST_MS = 200;
const DISK_TROUBLE = /disk is full|I\/O error|unable to open|readonly/;

class GeoPackageStore implements Store {
  readonly kind = 'geopackage';
  listener?: Listener;
  private readonly tables: GeoPackageTables;
  private readonly closing = new AbortController();
  private turn: Promise<unknown> = Promise.resolve();
  private publishing?: Promise<void>;
  private unpublished = false;

  constructor(
    readonly name: string,
    private readonly file: LiveFile,
    private readonly database: Database,
    private readonly warn: (message: string) => void,
  ) {
    this.tables = new GeoPackageTables(database);
  }

  read<T>(work: (tables: Tables) => Promise<T>): Promise<T> {
    return this.inTurn(() => work(this.tables));
  }

  write<T>(work: (tables: Tables) => Promise<T>): Promise<T> {
    return this.inTurn(async () => {
      this.tables.announced = [];
      this.database.exec('BEGIN');
      const result = await work(this.tables);
      this.database.exec('COMMIT');
      this.listener?.changed(this.tables.announced);
      this.unpublished = true;
      this.publishing ??= this.keepPublishing();
      return result;
    });
  }

  /** Commits go on meanwhile, to the log alone. */
  async publish(): Promise<void> {
    try {
      await this.inTurn(async () => {
        this.unpublished = false;
        this.database.exec(`${UPDATE_CONTENTS}; PRAGMA wal_checkpoint; PRAGMA wal_autocheckpoint = 0`);
      });
      await this.file.publish();
    } finally {
      this.database.exec(`PRAGMA wal_autocheckpoint = ${LOG_PAGES}`);
    }
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.publishing;
    try {
      await this.inTurn(async () => this.database.exec(UPDATE_CONTENTS)).finally(() => {
        this.tables.forgetStatements();
        this.database.close();
      });
      await this.file.finish();
    } catch (error) {
      this.warnOfStaleFile(error);
    } finally {
      this.file.release();
    }
  }

  /** There is one connection, so work on it takes turns. */
  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.turn.then(work).catch((error) => {
      this.tables.forgetStatements();
      if (this.database.isOpen && this.database.inTransaction) this.database.exec('ROLLBACK');
      if (!isSqliteError(error) || !DISK_TROUBLE.test(error.message)) throw error;
      throw new Unavailable(`The store's disk cannot be written: ${error.message}. Free some space.`);
    });
    this.turn = result.catch(() => {});
    return result;
  }

  private async keepPublishing(): Promise<void> {
    const { signal } = this.closing;
    do {
      const began = performance.now();
      await this.publish().catch((error) => {
        this.unpublished = true;
        this.warnOfStaleFile(error);
      });
      const rest = Math.max(SHORTEST_REST_MS, REST_FACTOR * (performance.now() - began));
      await sleep(rest, undefined, { signal }).catch(() => {});
    } while (this.unpublished && !signal.aborted);
    this.publishing = undefined;
  }

  private warnOfStaleFile(error: unknown): void {
    const { message } = explain(error, 'write', this.name) as Error;
    this.warn(
      `${this.name} is not up to date. Every fix is safe in ${this.name}-live, which must stay beside it. ${message}`,
    );
  }
}

function prepare(database: Database, path: string, crs: Crs): void {
  const isNew = !database.get('SELECT 1 FROM sqlite_master');
  if (!isNew) checkIsStore(database, path);
  database.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA cache_size = -${CACHE_KIB}`);
  if (isNew) createTables(database, crs);
}

function checkIsStore(database: Database, path: string): void {
  if (!hasTable(database, 'tautline_store'))
    throw new InputError(`${path} exists, and is not the store of a stream. Give --store a new file.`);
  checkVersion(Number(database.get('SELECT version FROM tautline_store')?.version), path);
  const indexed = database.get(
    "SELECT tbl_name FROM sqlite_master WHERE type = 'trigger' AND name LIKE 'rtree%' AND tbl_name IN ('tracks', 'fixes', 'legs')",
  )?.tbl_name;
  if (indexed)
    throw new InputError(
      `The layer ${indexed} of ${path} was given a spatial index, which the server cannot keep up. ` +
        `Remove it with: ogrinfo ${path} -sql "SELECT DisableSpatialIndex('${indexed}', 'geom')"`,
    );
}

export async function openGeoPackage(path: string, crs: Crs, warn: (message: string) => void): Promise<Store> {
  let file: LiveFile | undefined;
  let database: Database | undefined;
  try {
    file = await LiveFile.open(path, warn);
    database = openDatabase(file.live);
    prepare(database, path, crs);
    const store = new GeoPackageStore(path, file, database, warn);
    // A live database with no file beside it counts as left over from a store that was deleted.
    if (!file.exists) await store.publish();
    await file.settle();
    return store;
  } catch (error) {
    database?.close();
    await file?.abandon();
    if (!isSqliteError(error)) throw explain(error, 'write', path);
    throw new InputError(`${path} cannot be used as a store: ${error.message}. Give --store another file.`);
  }
}
