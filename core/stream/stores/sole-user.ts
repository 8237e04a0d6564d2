import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const succeeds = (event: Promise<unknown>): Promise<boolean> => event.then(() => true).catch(() => false);

/**
 * Claims a path among the processes of this machine, and gives the function that lets it go; undefined if another has
 * it. The claim is a listening socket, which unlike a lock file ends with its process however that ends.
 */
export async function claimPath(path: string): Promise<(() => void) | undefined> {
  const name = `tautline-${createHash('sha256').update(path).digest('hex').slice(0, 24)}`;
  const fileless: Record<string, string> = { linux: `\0${name}`, win32: `\\\\.\\pipe\\${name}` };
  const address = fileless[process.platform] ?? join(tmpdir(), name);
  if (!fileless[process.platform]) {
    const probe = connect(address);
    const taken = await succeeds(once(probe, 'connect'));
    probe.destroy();
    if (taken) return undefined;
    rmSync(address, { force: true });
  }
  const server = createServer((socket) => socket.destroy()).unref();
  try {
    await once(server.listen(address), 'listening');
    return () => void server.close();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') return undefined;
    throw error;
  }
}
