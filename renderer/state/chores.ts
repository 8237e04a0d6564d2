import type { Outcomes, Task } from '../../service/api.js';
import { call } from '../client/calls.js';
import { runJob } from '../client/jobs.js';
import { attempt } from './messages.js';
import { setState } from './store.js';

export const without = <T>(table: Record<string, T>, key: string): Record<string, T> =>
  Object.fromEntries(Object.entries(table).filter(([name]) => name !== key));

/** Runs a job that the status bar shows under `title`. Gives nothing if it is cancelled, and throws if it fails. */
export async function runChore<T extends Task>(title: string, task: T): Promise<Outcomes[T['kind']] | undefined> {
  const last = await runJob<Task>(task, ({ id, state, progress }) =>
    setState(({ chores }) => ({
      chores: state === 'running' ? { ...chores, [id]: { title, progress } } : without(chores, id),
    })),
  );
  if (last.state === 'failed') throw new Error(last.error);
  return last.state === 'done' ? (last.outcome as Outcomes[T['kind']]) : undefined;
}

export const cancelJob = (id: string): void => attempt(call('cancelJob', { id }));
