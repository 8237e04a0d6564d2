import { parentPort, workerData } from 'node:worker_threads';
import { headStartTask } from '../engine/head-start.js';
import { proposeTask } from '../engine/propose.js';
import { Pace } from '../model/pace.js';
import { contactsTask } from '../topology/loose-contacts.js';
import type { Assignment, Task } from './chunks.js';

const TASKS: Task<unknown, unknown>[] = [proposeTask, headStartTask, contactsTask];

const { name, input, chunks, counter } = workerData as Assignment;
const run = TASKS.find((task) => task.name === name)?.open(input, new Pace());
for (let chunk; run && (chunk = Atomics.add(counter, 0, 1)) < chunks;) parentPort?.postMessage([chunk, run(chunk)]);
