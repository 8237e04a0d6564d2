import { parentPort } from 'node:worker_threads';
import { screenTask } from '../constraints/screen.js';
import { proposeTask } from '../engine/propose.js';
import { Pace } from '../model/pace.js';
import { contactsTask } from '../topology/loose-contacts.js';
import type { Task } from './chunks.js';
import type { Assignment } from './errand.js';
import { touchTask } from './touch-ahead.js';

const TASKS: Task<unknown, unknown>[] = [proposeTask, contactsTask, screenTask, touchTask];

parentPort?.on('message', ({ name, input, chunks, counter, port }: Assignment) => {
  const run = TASKS.find((task) => task.name === name)?.open(input, new Pace());
  for (let chunk; run && (chunk = Atomics.add(counter, 0, 1)) < chunks;) port.postMessage([chunk, run(chunk)]);
  port.close();
});
