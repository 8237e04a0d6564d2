import { type Network, prepare } from '../constraints/network.js';
import { withinBudget } from '../goals/budget.js';
import { checkGoal, checkSize } from '../goals/check.js';
import { smallPaths } from '../goals/min-area.js';
import { withinTolerance } from '../goals/tolerance.js';
import { measureNamed } from '../measures/index.js';
import { methodNamed } from '../methods/index.js';
import { Pace } from '../model/pace.js';
import type { RemovedPath, Result } from '../model/result.js';
import type { Scene } from '../model/scene.js';
import { retireCrew } from '../threads/crew.js';
import { conclude } from './conclude.js';
import { type HeadStart, takeHeadStart } from './head-start.js';
import type { SimplifyOptions } from './options.js';

/** Serves any goal and method, while the scene, the rule options, `minArea` and the measure's need of time stay the same. */
export interface PreparedScene {
  network: Network;
  removed: RemovedPath[];
}

export async function simplifyScene(scene: Scene, options: SimplifyOptions, pace = new Pace()): Promise<Result> {
  checkGoal(options);
  const headStart = takeHeadStart(scene, options);
  try {
    return await simplifyPrepared(await prepareScene(scene, options, pace), options, pace, headStart);
  } finally {
    headStart?.stop();
    retireCrew();
  }
}

export async function prepareScene(
  scene: Scene,
  options: Omit<SimplifyOptions, 'goal'>,
  pace = new Pace(),
): Promise<PreparedScene> {
  const removed = options.minArea ? await smallPaths(scene, options.minArea, pace) : [];
  const { timed } = measureNamed(options.measure);
  return { network: await prepare(scene, { ...options, timed, omit: removed }, pace), removed };
}

export async function simplifyPrepared(
  { network, removed }: PreparedScene,
  options: SimplifyOptions,
  pace = new Pace(),
  headStart?: HeadStart,
): Promise<Result> {
  checkGoal(options);
  checkSize(network, options);
  const { goal, threads } = options;
  const measure = measureNamed(options.measure);
  const task = { network, method: methodNamed(options.method), measure, threads, pace };
  if ('tolerance' in goal)
    return conclude(await withinTolerance(task, goal.tolerance, { headStart }), measure, removed);
  const perFeature = 'keepEach' in goal;
  const { draft, overBudget } = await withinBudget(task, perFeature ? goal.keepEach : goal.keep, perFeature, options);
  return { ...conclude(draft, measure, removed), ...(overBudget && { overBudget }) };
}
