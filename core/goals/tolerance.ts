import type { Draft } from '../constraints/draft.js';
import { solve, type SolveOptions } from '../engine/solve.js';
import { dp } from '../methods/dp.js';
import { optimal } from '../methods/optimal.js';
import { KEPT } from '../model/result.js';
import { writtenBy } from './ledger.js';
import { reroute } from './reroute.js';
import { briefOf, type Task } from './stretches.js';

/** On a larger course, a result this close to the unconstrained minimum is not worth checking against dp. */
const LARGE_COURSE = 2_000_000;
const CLOSE_TO_MINIMUM = 0.02;

/**
 * The engine's solution at one tolerance. For `optimal` it goes on to win back vertices that the rules cost, starting
 * from dp's solution if that keeps fewer.
 */
export async function withinTolerance(
  task: Task,
  tolerance: number,
  { start, headStart }: Pick<SolveOptions, 'start' | 'headStart'> = {},
): Promise<Draft> {
  const { network, method, measure, threads, pace } = task;
  const draft = await solve(network, { tolerance, method, measure, threads, start, headStart }, pace);
  if (method !== optimal) return draft;

  const { fixed } = network;
  const isForced = (vertex: number): boolean => fixed[vertex] === 0 && draft.keep[vertex] !== KEPT.tolerance;
  let chosen = 0;
  let forced = 0;
  draft.forEachChord((first) => {
    if (fixed[first] === 0) chosen++;
    if (isForced(first)) forced++;
  });
  if (forced === 0) return draft;
  const brief = briefOf(task, tolerance);
  await reroute(draft, brief, isForced);
  if (fixed.length > LARGE_COURSE && forced < CLOSE_TO_MINIMUM * chosen) return draft;

  const rival = await solve(network, { tolerance, method: dp, measure, threads }, pace);
  if (writtenBy(draft) <= writtenBy(rival)) return draft;
  await reroute(rival, brief, () => true);
  return rival;
}
