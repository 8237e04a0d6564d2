/** The worker threads of this process. They outlast one step of a run, so that the next finds them warmed up. */
import type { Worker } from 'node:worker_threads';

const MOST_THREADS = 8;
/** A worker seldom collects its garbage, and so holds on to every shared array that it was sent. */
const LIFE_MS = 4000;

const crew = new Set<Worker>();
let errands = 0;
let retiresAt = 0;
let retirement: ReturnType<typeof setTimeout> | undefined;

/** The workers that are there already. */
export const crewAtHand = (): Worker[] => [...crew];

/** Up to `most` workers, and fewer than `threads`, which is one for each core by default. None where the host has none. */
export function hire(threads: number | undefined, most: number): Worker[] {
  if (threads === 1 || most < 1 || typeof SharedArrayBuffer === 'undefined') return [];
  try {
    const { Worker } = process.getBuiltinModule('worker_threads');
    const cores = (): number => Math.min(process.getBuiltinModule('os').availableParallelism(), MOST_THREADS);
    const count = Math.min(most, (threads ?? cores()) - 1);
    if (crew.size === 0) {
      retiresAt = performance.now() + LIFE_MS;
      clearTimeout(retirement);
      retirement = setTimeout(retireCrew, LIFE_MS).unref();
    }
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

/** Keeps the crew from retiring until the function that it returns is called. */
export function retainCrew(): () => void {
  errands++;
  return () => {
    errands--;
    if (performance.now() >= retiresAt) retireCrew();
  };
}

/** Stops the workers as soon as nobody needs them. */
export function retireCrew(): void {
  retiresAt = 0;
  if (errands === 0) dismissCrew();
}

/** Stops every worker at once. Whoever waited for one does its work. */
export function dismissCrew(): void {
  for (const worker of crew) void worker.terminate();
  crew.clear();
}
