import type { Figures, Outcomes } from '../../service/api.js';
import { isAreaGoal } from './goal.js';
import type { Result, State } from './store.js';

/** The share of the vertices that the detail slider starts at. */
const FIRST_DETAIL = 0.1;

/** The level chosen, or else the coarsest whose error stays within a pixel. */
export function levelOf(state: State, { levels }: Outcomes['levels']): number {
  const visible = isAreaGoal(state) ? state.pixelSize ** 2 : state.pixelSize;
  const wanted = state.level ?? levels.findLastIndex(({ tolerance }) => tolerance <= visible);
  return Math.max(0, Math.min(wanted, levels.length - 1));
}

export function detailOf(state: State, { before, fewest }: Outcomes['rank']): number {
  return Math.max(fewest, Math.min(before, state.detail ?? Math.round(before * FIRST_DETAIL)));
}

/** Both sides of a rank are cut at the left one's count, where they can be. */
function rankCut(state: State, own: Outcomes['rank']): number {
  const left = state.runs[0].result?.job;
  const detail = left?.kind === 'rank' && left.outcome ? detailOf(state, left.outcome) : state.detail;
  return detailOf({ ...state, detail }, own);
}

/** Which level, or how many vertices, of a result with many the map shows. */
export function cutOf(state: State, { job }: Result): number | undefined {
  if (job.kind === 'levels' && job.outcome) return levelOf(state, job.outcome);
  if (job.kind === 'rank' && job.outcome) return rankCut(state, job.outcome);
  return undefined;
}

/** The figures of what the map shows. For a rank they are bounds: the cut has no more vertices and no more error. */
export function figuresOf(state: State, { job }: Result): Figures | undefined {
  if (job.kind === 'levels') return job.outcome?.levels[levelOf(state, job.outcome)];
  if (job.kind !== 'rank') return job.outcome;
  if (!job.outcome) return undefined;
  const after = rankCut(state, job.outcome);
  const { before, curve } = job.outcome;
  return { before, after, maxError: (curve.find(({ vertices }) => vertices <= after) ?? curve.at(-1))?.maxError ?? 0 };
}
