import type { Audit } from '../../core/audit/index.js';
import { auditLayers } from '../../core/audit/layers.js';
import { areaIn, distanceIn, type Job } from '../../core/job/index.js';
import { InputError } from '../../core/model/errors.js';
import type { AuditSummary, CheckTask, Outcomes, ResultId, Setup } from '../api.js';
import { store } from '../disk/results.js';
import type { Call } from '../workers/channel.js';
import { fileLayers, jobOf } from './setup.js';

/** Of each kind. The rest are counted, but neither listed nor drawn. */
export const MOST_FINDINGS = 50_000;

export async function keepAudit(id: ResultId, found: Audit, { crs }: Job, call: Call): Promise<AuditSummary> {
  await store(call.stock.folder, id, 'audit', { ...found, crs });
  const { faultCount, faultCounts, flawCounts, notes } = found;
  return { faultCount, faultCounts, flawCounts, notes };
}

/** Another tool's result has no method or measure that we know of, and is always held to some rules. */
export function checkSetup({ setup, simplified }: CheckTask): Setup {
  if (simplified.length !== setup.inputs.length)
    throw new InputError(`There are ${setup.inputs.length} layers to simplify. Choose one result for each.`);
  const { scope } = setup.approach;
  return { ...setup, approach: { scope: scope === 'unconstrained' ? 'all' : scope } };
}

export async function check(task: CheckTask, id: ResultId, call: Call): Promise<Outcomes['check']> {
  const { job, settings } = await jobOf(checkSetup(task), call);
  const tolerance = task.tolerance ? distanceIn(task.tolerance, job.crs, '--tolerance') : undefined;
  const minArea = settings.minArea === undefined ? undefined : areaIn(settings.minArea, job.crs, '--min-area');
  const results = await fileLayers(task.simplified, call);
  const found = await auditLayers(job, results, { tolerance, minArea, limit: MOST_FINDINGS }, call.pace);
  await store(call.stock.folder, id, 'result', task);
  const { before, after, maxError } = found;
  return { before, after, maxError, tolerance, audit: await keepAudit(id, found, job, call) };
}
