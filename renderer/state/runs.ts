import type { Job } from '../../service/api.js';
import { runJob } from '../client/jobs.js';
import { cancelJob } from './chores.js';
import { messageOf, notify } from './messages.js';
import { freshResult } from './select.js';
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
const startedAt = [0, 0];

const runOf = (side: Side): Run => getState().runs[side];

function setRun(side: Side, run: Run): void {
  setState(({ runs }) => ({ runs: runs.with(side, run) as State['runs'] }));
}

/** Cancels the side's job if the side no longer waits for any. A newer job of the slot cancels it by itself. */
function dropUnwantedJob(side: Side): void {
  const id = runningJobs[side];
  if (!id || runOf(side).state === 'running') return;
  runningJobs[side] = undefined;
  cancelJob(id);
}

/** A warning comes again with every move of the slider. */
function tellOnce(warnings: string[]): void {
  for (const warning of warnings)
    if (!getState().messages.some(({ text }) => text === warning)) notify('warning', warning);
}

/** Takes in a state of the job that the side waits for. */
function accept(side: Side, task: SideTask, job: Job<SideTask['kind']>): void {
  const { state, progress, error, outcome } = job;
  useProgress.setState({ [side]: progress });
  if (state === 'running' && (!outcome || freshResult(getState(), side))) return;
  setRun(side, { task, state, error, result: outcome && !error ? { task, job } : undefined });
  if (outcome && 'warnings' in outcome) tellOnce(outcome.warnings);
}

async function start(side: Side): Promise<void> {
  timers[side] = undefined;
  startedAt[side] = performance.now();
  const { task, state } = runOf(side);
  if (!task || state !== 'running') return dropUnwantedJob(side);
  const isAwaited = (): boolean => runOf(side).task === task && runOf(side).state === 'running';

  function onChange(job: Job<SideTask['kind']>): void {
    if (job.state === 'running') runningJobs[side] = job.id;
    else if (runningJobs[side] === job.id) runningJobs[side] = undefined;
    if (task && isAwaited()) accept(side, task, job);
    else dropUnwantedJob(side);
  }

  try {
    await runJob(task, onChange, SLOTS[side]);
  } catch (error) {
    if (isAwaited()) setRun(side, { task, state: 'failed', error: messageOf(error) });
  }
}

function request(side: Side, task?: SideTask): void {
  setRun(side, task ? { task, state: 'running', result: runOf(side).result } : {});
  useProgress.setState({ [side]: undefined });
  timers[side] ??= window.setTimeout(() => void start(side), startedAt[side] + SETTLE_MS - performance.now());
}

export const retryRun = (side: Side): void => request(side, taskOf(getState(), side));

/** Takes effect at once, even on a job that the service has not yet named. A result whose check is cut short stays. */
export function cancelRuns(): void {
  for (const side of SIDES) {
    const { task, state } = runOf(side);
    if (state === 'running') setRun(side, { task, state: 'cancelled', result: freshResult(getState(), side) });
    dropUnwantedJob(side);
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
