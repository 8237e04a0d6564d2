import { runJob } from '../client/jobs.js';
import { cancelJob } from './chores.js';
import { messageOf, notify } from './messages.js';
import {
  getState,
  setState,
  SIDES,
  useProgress,
  watch,
  type Run,
  type Side,
  type SideTask,
  type State,
} from './store.js';
import { taskOf } from './tasks.js';

const SLOTS = ['left', 'right'];
/** A drag starts no more than one job in this time. */
const SETTLE_MS = 80;

const runningJobs: (string | undefined)[] = [];
const timers: (number | undefined)[] = [];

function setRun(side: Side, run: Run): void {
  setState(({ runs }) => ({ runs: runs.with(side, run) as State['runs'] }));
}

async function start(side: Side): Promise<void> {
  timers[side] = undefined;
  const { task } = getState().runs[side];
  if (!task) return stopJob(side);
  const isWanted = (): boolean => getState().runs[side].task === task;
  try {
    const { outcome } = await runJob(
      task,
      (job) => {
        const { state, progress, error } = job;
        if (state === 'running') runningJobs[side] = job.id;
        else if (runningJobs[side] === job.id) runningJobs[side] = undefined;
        if (!isWanted()) return;
        useProgress.setState({ [side]: progress });
        const earlier = state === 'running' ? getState().runs[side].result : undefined;
        const run = { task, state, error, result: job.outcome && !error ? { task, job } : earlier };
        if (state !== 'running' || (job.outcome && earlier?.task !== task)) setRun(side, run);
      },
      SLOTS[side],
    );
    if (isWanted() && outcome && 'warnings' in outcome) tellOnce(outcome.warnings);
  } catch (error) {
    if (isWanted()) setRun(side, { task, state: 'failed', error: messageOf(error) });
  }
}

/** A warning comes again with every move of the slider. */
function tellOnce(warnings: string[]): void {
  for (const warning of warnings)
    if (!getState().messages.some(({ text }) => text === warning)) notify('warning', warning);
}

function stopJob(side: Side): void {
  const id = runningJobs[side];
  if (id) cancelJob(id);
}

function request(side: Side, task?: SideTask): void {
  setRun(side, task ? { task, state: 'running', result: getState().runs[side].result } : {});
  useProgress.setState({ [side]: undefined });
  timers[side] ??= window.setTimeout(() => void start(side), SETTLE_MS);
}

export const retryRun = (side: Side): void => request(side, taskOf(getState(), side));

export function cancelRuns(): void {
  for (const side of SIDES) {
    if (timers[side] !== undefined && getState().runs[side].task) setRun(side, { state: 'cancelled' });
    stopJob(side);
  }
}

/** Keeps each side's result in step with the settings. */
export function followSettings(): void {
  for (const side of SIDES)
    watch(
      (state) => taskOf(state, side),
      (task) => request(side, task),
    );
}
