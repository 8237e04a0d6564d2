import type { Worker } from 'node:worker_threads';
import type { Pace } from '../model/pace.js';

const MOST_THREADS = 8;

/** Work in numbered chunks. A chunk's output depends on the input alone, and never on which thread did what before. */
export interface Task<Input, Output> {
  /** What engine-thread.bundle.ts knows it by. */
  name: string;
  /** The input is cloned for each thread, so its large arrays should be shared ones. */
  open(input: Input, pace: Pace): (chunk: number) => Output;
}

export interface Assignment {
  name: string;
  input: unknown;
  chunks: number;
  /** The next chunk that nobody has taken. */
  counter: Int32Array;
}

export interface Work {
  chunks: number;
  /** What a chunk counts for in the progress. */
  chunkSize: number;
  /** The most threads, this one included. Default: one for each core. */
  threads?: number;
}

/** The output of every chunk, in order. This thread works too, and does whatever a worker could not start or finish. */
export async function runChunks<Input, Output>(
  task: Task<Input, Output>,
  input: Input,
  { chunks, chunkSize, threads }: Work,
  pace: Pace,
): Promise<Output[]> {
  const alone = threads === 1 || chunks < 2 || typeof SharedArrayBuffer === 'undefined';
  const counter = new Int32Array(alone ? new ArrayBuffer(4) : new SharedArrayBuffer(4));
  const workers = alone ? [] : await startWorkers({ name: task.name, input, chunks, counter }, chunks - 1, threads);
  const outputs = new Map<number, Output>();
  let running = workers.length;
  let wake: (() => void) | undefined;
  for (const worker of workers) {
    worker.on('message', ([chunk, output]: [number, Output]) => {
      if (outputs.set(chunk, output).size === chunks) wake?.();
    });
    // What went wrong there goes wrong again here, where it can be thrown.
    worker.on('error', () => undefined);
    worker.on('exit', () => --running === 0 && wake?.());
  }
  try {
    const run = task.open(input, pace);
    for (let chunk, counted = 0; (chunk = Atomics.add(counter, 0, 1)) < chunks; counted = chunk + 1) {
      outputs.set(chunk, run(chunk));
      if (pace.advance((chunk + 1 - counted) * chunkSize)) await pace.pause();
    }
    while (running > 0 && outputs.size < chunks) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, 100);
        wake = (): void => resolve(clearTimeout(timer));
      });
      pace.pulse();
    }
    return Array.from({ length: chunks }, (_, chunk) => outputs.get(chunk) ?? run(chunk));
  } finally {
    Atomics.store(counter, 0, chunks);
    for (const worker of workers) void worker.terminate();
  }
}

/** At most `most` workers, and fewer than `threads`. The caller must listen for their errors. */
export async function startWorkers(workerData: Assignment, most: number, threads?: number): Promise<Worker[]> {
  const workers: Worker[] = [];
  try {
    const [{ Worker }, os] = await Promise.all([import('node:worker_threads'), import('node:os')]);
    const count = Math.min(most, (threads ?? Math.min(os.availableParallelism(), MOST_THREADS)) - 1);
    const script = new URL('./engine-thread.cjs', import.meta.url);
    while (workers.length < count) workers.push(new Worker(script, { workerData, execArgv: [] }));
  } catch {
    // A host without workers: this thread does it all.
  }
  return workers;
}
