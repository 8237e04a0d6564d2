import { homeFolder } from './installation.js';
import { listenOnLoopback, type Loopback } from './loopback.js';
import { createService } from './service.js';
import { forkWorker } from './workers/fork.js';

/** The whole app behind a loopback address, with these files waiting to be opened. */
export async function serveToBrowser(files: string[], port: number): Promise<Loopback> {
  const service = createService({ spawn: forkWorker, home: homeFolder() });
  service.offer(files);
  try {
    const { url, close } = await listenOnLoopback(service.fetch, port);
    return { url, close: () => close().finally(service.close) };
  } catch (error) {
    service.close();
    throw error;
  }
}
