import type { Pace } from '../model/pace.js';
import { dismissCrew, hire } from './crew.js';
import { Errand } from './errand.js';

/** Work in numbered chunks. A chunk's output depends on the input alone, and never on which thread did what before. */
export interface Task<Input, Output> {
  /** What engine-thread.bundle.ts knows it by. */
  name: string;
  /** The input is cloned for each thread, so its large arrays should be shared ones. */
  open(input: Input, pace: Pace): (chunk: number) => Output;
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
  const workers = hire(threads, chunks - 1);
  const errand = new Errand<Output>(task.name, input, chunks, workers);
  try {
    const run = task.open(input, pace);
    for (let chunk, counted = 0; (chunk = errand.take()) !== undefined; counted = chunk + 1) {
      errand.outputs.set(chunk, run(chunk));
      if (pace.advance((chunk + 1 - counted) * chunkSize)) await pace.pause();
    }
    while (errand.isPending()) {
      await errand.news(100);
      pace.pulse();
    }
    return Array.from({ length: chunks }, (_, chunk) => errand.outputs.get(chunk) ?? run(chunk));
  } catch (error) {
    if (workers.length > 0) dismissCrew();
    throw error;
  } finally {
    errand.end();
  }
}
