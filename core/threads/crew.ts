/** The worker threads of this process. They outlast one piece of work, so that the next finds them warmed up. */
import type { Worker } from 'node:worker_threads';

const MOST_THREADS = 8;
/** A worker that stays holds on to memory, which only it could collect. */
const IDLE_MS = 2000;

const crew = new Set<Worker>();
let errands = 0;
let idleTimer: ReturnType<typeof setTimeout> | undefined;

/** The workers that are there already. */
export const crewAtHand = (): Worker[] => [...crew];

/** Up to `most` workers, and fewer than `threads`, which is one for each core by default. None where the host has none. */
export function hire(threads: number | undefined, most: number): Worker[] {
  if (threads === 1 || most < 1 || typeof SharedArrayBuffer === 'undefined') return [];
  try {
    const { Worker } = process.getBuiltinModule('worker_threads');
    const cores = (): number => Math.min(process.getBuiltinModule('os').availableParallelism(), MOST_THREADS);
    const count = Math.min(most, (threads ?? cores()) - 1);
    while (crew.size < count) {
      const worker = new Worker(new URL('./engine-thread.cjs', import.meta.url), { execArgv: [] });
      // What went wrong there goes wrong again on the calling thread, where it can be thrown.
      worker.on('error', () => undefined).on('exit', () => crew.delete(worker));
      worker.unref();
      crew.add(worker);
    }
    return crewAtHand().slice(0, count);
  } catch {
    return [];
  }
}

/** Keeps the crew until the function that it returns is called, and a little longer. */
export function retainCrew(): () => void {
  errands++;
  clearTimeout(idleTimer);
  return () => {
    if (--errands === 0) idleTimer = setTimeout(dismissCrew, IDLE_MS).unref();
  };
}

/** Stops every worker at once. Whoever waited for one does its work. */
export function dismissCrew(): void {
  for (const worker of crew) void worker.terminate();
  crew.clear();
}
