import { existsSync } from 'node:fs';
import { InputError } from '../core/model/errors.js';
import { homeFolder, PAGE_FOLDER } from './installation.js';
import { listenOnLoopback, type Loopback } from './loopback.js';
import { createService } from './service.js';
import { forkWorker } from './workers/fork.js';

/** The whole app behind a loopback address, with these files waiting to be opened. */
export async function serveToBrowser(files: string[], port: number): Promise<Loopback> {
  if (!existsSync(PAGE_FOLDER))
    throw new InputError(`The app's page is missing from ${PAGE_FOLDER}. Make it with: npm run build`);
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
