import { Pace } from '../../core/model/pace.js';
import { isExpected } from '../failures.js';
import type { Call, FromWorker, Note, ToWorker } from './channel.js';

interface ParentPort {
  postMessage(message: FromWorker): void;
  on(event: 'message', listener: (event: { data: ToWorker }) => void): void;
}

type Methods = Record<string, (request: never, call: Call) => unknown>;

/** Makes this process a worker that answers calls to the methods. */
export function serve(methods: Methods): void {
  const { parentPort } = process as { parentPort?: ParentPort };
  const send = (message: FromWorker): unknown =>
    parentPort ? parentPort.postMessage(message) : process.send?.(message);
  const running = new Map<number, AbortController>();

  async function receive(message: ToWorker): Promise<void> {
    const { id } = message;
    if ('cancel' in message) return running.get(id)?.abort();
    const controller = new AbortController();
    running.set(id, controller);
    try {
      const { signal } = controller;
      const notify = (note: Note): void => void send({ id, note });
      const pace = new Pace({ signal, onProgress: (progress) => notify({ progress }) });
      const call = { stock: message.stock, signal, pace, notify };
      send({ id, value: await methods[message.method](message.request as never, call) });
    } catch (error) {
      const expected = isExpected(error);
      if (!expected && !controller.signal.aborted) console.error(error);
      send({ id, error: error instanceof Error ? error.message : String(error), expected });
    } finally {
      running.delete(id);
    }
  }

  if (parentPort) parentPort.on('message', ({ data }) => void receive(data));
  else process.on('message', (message) => void receive(message as ToWorker));
  process.on('disconnect', () => process.exit());
  // A utility process would only warn, and leave its caller waiting.
  process.on('unhandledRejection', (error) => {
    console.error(error);
    process.exit(1);
  });
}
