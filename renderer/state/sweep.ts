import { create } from 'zustand';
import type { Outcomes, Task } from '../../service/api.js';
import { runJob } from '../client/jobs.js';
import { rounded } from '../text/numbers.js';
import { cancelJob, track } from './chores.js';
import { bareTolerance, isAreaGoal } from './goal.js';
import { messageOf } from './messages.js';
import { frameOf, measuresArea } from './select.js';
import type { State } from './store.js';
import { judgingApproach, setupOf } from './tasks.js';

type SweepTask = Extract<Task, { kind: 'sweep' }>;

const FACTORS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20];

/** The vertices and faults of both sides over many tolerances, for the task whose JSON is `key`. */
export const useSweep = create<{ key?: string; running?: string; error?: string } & Outcomes['sweep']>(() => ({
  points: [],
}));

/** Distances around the one that suits the layer, or the next such stretch if the setting lies outside. */
function sweptDistances(state: State): number[] {
  const decade = 10 ** Math.round(Math.log10(frameOf(state)?.tolerance.suggested ?? 1));
  const set = (bareTolerance(state) ?? 0) ** (isAreaGoal(state) ? 0.5 : 1) / decade || 1;
  const stretches = set > 20 ? Math.ceil(Math.log10(set / 20) / 2) : Math.min(0, Math.floor(Math.log10(set / 0.1) / 2));
  return FACTORS.map((factor) => factor * decade * 100 ** stretches);
}

/** The right side is left out if its tolerance is in another kind of unit. */
export function sweepTask(state: State): SweepTask | undefined {
  const setup = setupOf(state, judgingApproach(state));
  const square = isAreaGoal(state);
  return (
    setup && {
      kind: 'sweep',
      setup,
      approaches: state.project.sides
        .filter((side) => measuresArea(state, side) === square)
        .map(({ scope, method, measure }) => ({ scope, method, measure })),
      tolerances: sweptDistances(state).map((distance) => rounded(distance ** (square ? 2 : 1), 3)),
    }
  );
}

export async function startSweep(key: string): Promise<void> {
  useSweep.setState({ key, points: [] }, true);
  const update = (change: Partial<ReturnType<typeof useSweep.getState>>): void => {
    if (useSweep.getState().key === key) useSweep.setState(change);
  };
  try {
    await runJob(
      JSON.parse(key) as SweepTask,
      (job) => {
        track('Charting', job);
        const error = job.state === 'cancelled' ? 'Charting was cancelled.' : job.error;
        update({ ...job.outcome, running: job.state === 'running' ? job.id : undefined, error });
      },
      'sweep',
    );
  } catch (error) {
    update({ error: messageOf(error) });
  }
}

/** Drops a sweep that is not finished. A finished one is kept for the next look. */
export function stopSweep(): void {
  const { running } = useSweep.getState();
  if (!running) return;
  useSweep.setState({ points: [] }, true);
  cancelJob(running);
}
