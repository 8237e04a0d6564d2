/** A throwaway PostgreSQL cluster on loopback, from Debian's packages. */
import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const VERSIONS = '/usr/lib/postgresql';
const version = (existsSync(VERSIONS) ? readdirSync(VERSIONS) : []).findLast(
  (each) =>
    existsSync(`${VERSIONS}/${each}/bin/initdb`) &&
    existsSync(`/usr/share/postgresql/${each}/extension/postgis.control`),
);

/** Why no cluster can be started; undefined if one can. */
export const NO_POSTGIS = version ? undefined : "it needs Debian's postgresql and postgis";

export interface Cluster {
  url: string;
  /** Ends the database at once, as a crash would. */
  crash(): Promise<void>;
  start(): Promise<void>;
  remove(): Promise<void>;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export async function startCluster(): Promise<Cluster> {
  if (NO_POSTGIS) throw new Error(`No cluster can be started: ${NO_POSTGIS}.`);
  const folder = mkdtempSync(join(tmpdir(), 'tautline-postgis-'));
  // PostgreSQL refuses to run as root.
  const id = (flag: string): number => Number(execFileSync('id', [flag, 'postgres']));
  const user = process.getuid?.() === 0 ? { uid: id('-u'), gid: id('-g') } : undefined;
  if (user) chownSync(folder, user.uid, user.gid);
  const run = async (program: string, ...args: string[]): Promise<void> => {
    await promisify(execFile)(`${VERSIONS}/${version}/bin/${program}`, ['-D', folder, ...args], {
      ...user,
      cwd: folder,
    });
  };
  const port = await freePort();
  const options = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=`;
  const start = (): Promise<void> => run('pg_ctl', '-l', join(folder, 'log'), '-o', options, 'start');
  const crash = (): Promise<void> => run('pg_ctl', '-m', 'immediate', 'stop');
  await run('initdb', '--no-sync', '--auth=trust', '--username=postgres', '--encoding=UTF8', '--no-locale');
  await start();
  return {
    url: `postgres://postgres@127.0.0.1:${port}/postgres`,
    crash,
    start,
    async remove() {
      if (existsSync(join(folder, 'postmaster.pid'))) await crash();
      rmSync(folder, { recursive: true });
    },
  };
}
