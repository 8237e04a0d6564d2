/** Nested levels, and the rank behind the detail slider. */
import { levelsOptions, type LadderSettings } from '../../core/job/levels.js';
import { rankOptions } from '../../core/job/rank.js';
import { rankScene } from '../../core/methods/gradual/index.js';
import { levelsOfScene } from '../../core/methods/progressive/index.js';
import type { LevelSettings, LevelsTask, Outcomes, RankTask, ResultId } from '../api.js';
import { store } from '../disk/results.js';
import type { Call } from '../workers/channel.js';
import { jobOf, newWarnings } from './setup.js';

const CURVE_POINTS = 200;

export const ladderSettings = ({ by, values, weights, strategy }: LevelSettings): LadderSettings => ({
  [by]: values,
  weights,
  strategy,
});

export async function levels(task: LevelsTask, id: ResultId, call: Call): Promise<Outcomes['levels']> {
  const { job, settings } = await jobOf(task.setup, call);
  const options = await levelsOptions({ ...settings, ...ladderSettings(task.levels) }, job);
  const made = await levelsOfScene(job.scene, options, call.pace);
  await store(call.stock.folder, id, 'result', { ...task, made });
  return {
    levels: made.levels.map(({ tolerance, after, maxError }) => ({ before: made.before, after, maxError, tolerance })),
    warnings: [...newWarnings(job), ...made.warnings],
  };
}

export async function rank(task: RankTask, id: ResultId, call: Call): Promise<Outcomes['rank']> {
  const { job, settings } = await jobOf(task.setup, call);
  const made = await rankScene(job.scene, rankOptions({ ...settings, ...task.rank }, job), call.pace);
  await store(call.stock.folder, id, 'result', { ...task, made });
  const { steps, written, maxError } = made;
  // The last steps change the map most, so the samples crowd there.
  const sampled = Array.from({ length: CURVE_POINTS + 1 }, (_, i) =>
    Math.round(steps * (1 - (1 - i / CURVE_POINTS) ** 3)),
  );
  const curve = [...new Set(sampled)].map((step) => ({ vertices: written[step], maxError: maxError[step] }));
  return { before: written[0], fewest: written[steps], curve };
}
