import type { Job, Outcomes, Task } from '../../service/api.js';
import { call } from '../client/calls.js';
import { runJob } from '../client/jobs.js';
import { attempt } from './messages.js';
import { getState, setState, useProgress } from './store.js';

export const without = <T>(table: Record<string, T>, key: string): Record<string, T> =>
  Object.fromEntries(Object.entries(table).filter(([name]) => name !== key));

/** Shows a job in the status bar while it runs. */
export function track(title: string, { id, state, progress }: Job): void {
  const { chores } = getState();
  useProgress.setState((all) => (state === 'running' ? { ...all, [id]: progress } : without(all, id)), true);
  if (state !== 'running') setState({ chores: without(chores, id) });
  else if (!(id in chores)) setState({ chores: { ...chores, [id]: title } });
}

/** Runs a job under a title. Gives nothing if it is cancelled, and throws if it fails. */
export async function runChore<T extends Task>(title: string, task: T): Promise<Outcomes[T['kind']] | undefined> {
  const last = await runJob<Task>(task, (job) => track(title, job));
  if (last.state === 'failed') throw new Error(last.error);
  return last.state === 'done' ? (last.outcome as Outcomes[T['kind']]) : undefined;
}

export const cancelJob = (id: string): void => attempt(call('cancelJob', { id }));
