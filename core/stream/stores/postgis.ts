import pg from 'pg';
import { InputError } from '../../model/errors.js';
import { PostgisTables, reach, schemaSql } from './postgis-tables.js';
import { checkVersion, Unavailable, type Listener, type Store } from './store.js';
import type { Tables } from './tables.js';

const CONNECT_MS = 3000;
const QUERY_MS = 15_000;
const RELISTEN_MS = 500;

class PostgisStore implements Store {
  readonly kind = 'postgis';
  readonly name: string;
  listener?: Listener;
  private readonly config: pg.PoolConfig;
  private readonly pool: pg.Pool;
  private readonly schema: string;
  private listening?: pg.Client;
  private relisten?: NodeJS.Timeout;
  private closed = false;

  constructor(
    url: string,
    private readonly srid: number,
  ) {
    const { host, database, schema = 'tautline' } = parseUrl(url);
    this.schema = schema;
    this.name = `The schema ${schema} of ${host}/${database}`;
    this.config = {
      connectionString: url,
      application_name: 'tautline',
      connectionTimeoutMillis: CONNECT_MS,
      query_timeout: QUERY_MS,
      keepAlive: true,
    };
    // A broken connection fails the query that next uses it, so its error event needs no handling.
    this.pool = new pg.Pool(this.config).on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  }

  read<T>(work: (tables: Tables) => Promise<T>): Promise<T> {
    return this.transact('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY', work);
  }

  write<T>(work: (tables: PostgisTables) => Promise<T>): Promise<T> {
    // The time-out frees the tracks of a server that froze or was cut off.
    const begin = `BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL idle_in_transaction_session_timeout = ${4 * QUERY_MS};
      SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'`;
    return this.transact(begin, work);
  }

  async prepare(): Promise<void> {
    const schema = pg.escapeIdentifier(this.schema);
    await this.write(async (tables) => {
      await tables.query("SELECT pg_advisory_xact_lock(hashtext('tautline'))");
      const sql = 'SELECT to_regnamespace($1) AS schema, to_regclass($2) AS store';
      const [found] = await tables.query<Record<string, unknown>>(sql, [schema, `${schema}.tautline_store`]);
      if (found.store) {
        const [{ version }] = await tables.query<{ version: number }>('SELECT version FROM tautline_store');
        return checkVersion(version, this.name);
      }
      await tables.query('CREATE EXTENSION IF NOT EXISTS postgis WITH SCHEMA public');
      if (!found.schema) await tables.query(`CREATE SCHEMA ${schema}`);
      await tables.query(schemaSql(this.srid));
    });
    await this.listen();
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.relisten);
    await Promise.all([this.pool.end(), this.listening?.end()]);
  }

  private async transact<T>(begin: string, work: (tables: PostgisTables) => Promise<T>): Promise<T> {
    const client = await reach(this.pool.connect());
    const tables = new PostgisTables(client, this.schema, this.srid);
    const path = pg.escapeLiteral(`${pg.escapeIdentifier(this.schema)}, `);
    try {
      // Compiling a query costs more than any of these takes, and coordinates must come back with every digit.
      await tables.query(`${begin}; SET LOCAL jit = off; SET LOCAL extra_float_digits = 3;
        SELECT set_config('search_path', ${path} || current_setting('search_path'), true)`);
      const result = await work(tables);
      await tables.query('COMMIT');
      client.release();
      return result;
    } catch (error) {
      // Closing the connection rolls back, and does not wait for a database that has gone.
      client.release(true);
      throw error;
    }
  }

  /** Keeps a connection open for the announcements of every server, and opens another whenever it is lost. */
  private async listen(): Promise<void> {
    const client = (this.listening = new pg.Client(this.config));
    const retry = (): void => {
      if (this.closed || this.listening !== client) return;
      this.listening = undefined;
      void client.end();
      this.relisten = setTimeout(() => void this.listen(), RELISTEN_MS);
    };
    client.on('error', retry).on('end', retry);
    client.on('notification', ({ payload }) => {
      if (payload?.startsWith('[{"id":')) this.listener?.changed(JSON.parse(payload));
    });
    try {
      await client.connect();
      await client.query(`LISTEN ${pg.escapeIdentifier(this.schema)}`);
      this.listener?.reset();
    } catch {
      retry();
    }
  }
}

/** The parts of a connection URL that may be shown. libpq lets the host be empty, which `URL` does not. */
function parseUrl(text: string): { host: string; database: string; schema?: string } {
  const filled = text.replace('@/', '@localhost/');
  if (!URL.canParse(filled))
    throw new InputError(
      '--store is not a URL such as postgres://user:password@host:5432/database. Write /, # and ? in a password as %2F, %23 and %3F.',
    );
  const { host, pathname, searchParams } = new URL(filled);
  return { host: host || 'localhost', database: pathname.slice(1), schema: searchParams.get('schema') || undefined };
}

export async function openPostgis(url: string, srid: number): Promise<Store> {
  const store = new PostgisStore(url, srid);
  try {
    await store.prepare();
    return store;
  } catch (error) {
    await store.close();
    if (error instanceof Unavailable)
      throw new InputError(`${store.name} cannot be opened. ${error.message} Check --store.`);
    if (!(error instanceof pg.DatabaseError)) throw error;
    throw new InputError(
      `${store.name} cannot be set up: ${error.message}. The database needs the extension postgis, and the user needs ` +
        `the right to create an empty schema, which ?schema=NAME in the URL chooses.`,
    );
  }
}
