import { audit, type AuditOptions } from '../../core/audit/index.js';
import type { SimplifyOptions } from '../../core/engine/options.js';
import { prepareScene, simplifyPrepared, type PreparedScene } from '../../core/engine/simplify.js';
import { simplifyOptions, unitOf, type Job } from '../../core/job/index.js';
import { auditOptionsOf } from '../../core/job/report.js';
import { checkGoal } from '../../core/goals/check.js';
import { measureNamed } from '../../core/measures/index.js';
import type { Result } from '../../core/model/result.js';
import type { FeatureRef, Scene, Scope } from '../../core/model/scene.js';
import type { AuditSummary, Goal, Outcomes, ResultId, Setup, SimplifyTask, Task } from '../api.js';
import { retrieve, store } from '../disk/results.js';
import { cacheFor } from '../workers/cache.js';
import type { Call } from '../workers/channel.js';
import { keepAudit, MOST_FINDINGS } from './audits.js';
import { goalSettings, jobOf, newWarnings, THREADS } from './setup.js';

/** Causes are slow to find for every vertex, so the latest result is kept, to be asked about one. */
let latest: { id: ResultId; task: SimplifyTask; result: Result } | undefined;

const networks = cacheFor<Scene, PreparedScene>(1);

/** As `simplifyScene`, but a new goal or method finds the network prepared. */
async function solve(scene: Scene, options: SimplifyOptions, { pace }: Call): Promise<Result> {
  checkGoal(options);
  const { scope, ignore, relax, direction, minArea, measure } = options;
  const key = JSON.stringify([scope, ignore, relax, direction, minArea, measureNamed(measure).timed]);
  return simplifyPrepared(await networks(scene).get(key, () => prepareScene(scene, options, pace)), options, pace);
}

async function optionsOf(setup: Setup, goal: Goal, call: Call): Promise<{ job: Job; options: SimplifyOptions }> {
  const { job, settings } = await jobOf(setup, call);
  return { job, options: simplifyOptions({ ...settings, ...goalSettings(goal), threads: THREADS }, job.crs) };
}

const heldTo = (options: SimplifyOptions, scope: Scope | undefined): AuditOptions =>
  auditOptionsOf({ ...options, scope: scope ?? options.scope });

export async function simplify(task: SimplifyTask, id: ResultId, call: Call): Promise<Outcomes['simplify']> {
  const { job, options } = await optionsOf(task.setup, task.goal, call);
  const result = await solve(job.scene, options, call);
  const { keep, keptBy, before, after, maxError, conflictsByRound, removed } = result;
  await store(call.stock.folder, id, 'result', { ...task, keep, keptBy });
  latest = { id, task, result };

  const tolerance = 'tolerance' in options.goal ? options.goal.tolerance : maxError;
  const figures = { before, after, maxError, tolerance, keptBy, conflictsByRound };
  return { ...figures, removed: removed.length, warnings: [...newWarnings(job), ...budgetWarnings(result)] };
}

/** Counts and stores the faults of a stored simplification. */
export async function auditResult({ id }: { id: ResultId }, call: Call): Promise<AuditSummary> {
  const stored = await retrieve(call.stock.folder, id, 'result');
  if (stored.kind !== 'simplify') throw new Error(`${id} is no simplification.`);
  const { job, options } = await optionsOf(stored.setup, stored.goal, call);
  const rules = { ...heldTo(options, stored.auditScope), unit: unitOf(job.crs), limit: MOST_FINDINGS };
  return keepAudit(id, await audit(job.scene, stored.keep, rules, call.pace), job, call);
}

const budgetWarnings = ({ overBudget }: Result): string[] =>
  overBudget
    ? [
        `The rules keep ${overBudget.features} of the features over their budget, by ${overBudget.vertices} vertices in all.`,
      ]
    : [];

export function cause({
  result,
  layer,
  vertex,
}: {
  result: ResultId;
  layer: string;
  vertex: number;
}): FeatureRef | undefined {
  if (latest?.id !== result) return undefined;
  const input = latest.task.setup.inputs.findIndex((input) => input.layer === layer);
  return latest.result.keep[input]?.[vertex] ? latest.result.causeOf(input, vertex) : undefined;
}

export async function sweep(task: Extract<Task, { kind: 'sweep' }>, call: Call): Promise<Outcomes['sweep']> {
  const points: Outcomes['sweep']['points'] = [];
  for (const [index, approach] of task.approaches.entries())
    for (const tolerance of task.tolerances) {
      const goal = { kind: 'tolerance', value: String(tolerance) } as const;
      const { job, options } = await optionsOf({ ...task.setup, approach }, goal, call);
      const { keep, after } = await solve(job.scene, options, call);
      const rules = { ...heldTo(options, task.setup.approach.scope), flaws: false, limit: 0 };
      const { faultCount } = await audit(job.scene, keep, rules, call.pace);
      points.push({ approach: index, tolerance, vertices: after, faults: faultCount });
      call.notify({ outcome: { points } });
    }
  return { points };
}
