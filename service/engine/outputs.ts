/** Results as files for the user. */
import { resolve } from 'node:path';
import { shapesIn, writeJob, type Job } from '../../core/job/index.js';
import { writeLevels } from '../../core/job/levels.js';
import { writeRank } from '../../core/job/rank.js';
import { renderJobReport } from '../../core/job/report.js';
import { maskAfter, stepsToKeep } from '../../core/methods/gradual/index.js';
import { InputError } from '../../core/model/errors.js';
import type { Outcome } from '../../core/report/content.js';
import type { Outcomes, ResultId, Task } from '../api.js';
import { retrieve, type StoredResult } from '../disk/results.js';
import { writeText } from '../disk/text-file.js';
import type { Call } from '../workers/channel.js';
import { commandLine } from './command-line.js';
import { fileLayers, goalSettings, jobOf } from './setup.js';
import { auditResult } from './simplify.js';

export async function exportResult(task: Extract<Task, { kind: 'export' }>, call: Call): Promise<Outcomes['export']> {
  const stored = await retrieve(call.stock.folder, task.result, 'result');
  const { job, settings } = await jobOf(stored.setup, call);
  const target = {
    ...settings,
    output: resolve(task.path),
    overwrite: task.overwrite,
    viaGdal: task.viaGdal ?? settings.viaGdal,
  };
  switch (stored.kind) {
    case 'simplify':
      return writeJob(job, stored.keep, target, call.pace);
    case 'levels':
      return writeLevels(job, stored.made, target, call.pace);
    case 'rank': {
      if (task.vertices === undefined)
        return writeRank(job, stored.made, { ...target, replaceM: task.replaceM }, call.pace);
      const steps = stepsToKeep(stored.made, task.vertices);
      return writeJob(
        job,
        stored.made.step.map((step) => maskAfter(step, steps)),
        target,
        call.pace,
      );
    }
    case 'check':
      throw new InputError('A result that was only checked is a file already. Export the other side.');
  }
}

export async function report(task: Extract<Task, { kind: 'report' }>, call: Call): Promise<Outcomes['report']> {
  const stored = await retrieve(call.stock.folder, task.result, 'result');
  const { job, settings } = await jobOf(stored.setup, call);
  const outcomes = [await outcomeOf(task.result, stored, job, call)];
  if (task.compared) {
    const other = await retrieve(call.stock.folder, task.compared, 'result');
    const layersOf = ({ setup }: StoredResult): string =>
      [...setup.inputs, ...setup.context].map(({ layer }) => layer).join();
    if (layersOf(other) !== layersOf(stored))
      throw new InputError('The two sides show different layers. Wait until both are up to date, and try again.');
    outcomes.push(await outcomeOf(task.compared, other, job, call));
  }
  const goal = stored.kind === 'simplify' ? goalSettings(stored.goal) : {};
  const page = renderJobReport(job, { ...settings, ...goal }, outcomes, await commandLine({ task: stored }, call));
  await writeText(resolve(task.path), page, task.overwrite);
  return { files: [resolve(task.path)] };
}

async function outcomeOf(id: ResultId, stored: StoredResult, job: Job, call: Call): Promise<Outcome> {
  const audited = (): Promise<Outcome['audit']> => retrieve(call.stock.folder, id, 'audit');
  if (stored.kind === 'check') {
    const layers = await fileLayers(stored.simplified, call);
    const simplified = await Promise.all(layers.map((layer) => shapesIn(layer, job.crs)));
    return { title: layers.map(({ name }) => name).join(', '), simplified, audit: await audited() };
  }
  if (stored.kind !== 'simplify')
    throw new InputError('A report is on one tolerance or budget. Leave the scales, and choose one.');

  const { setup, keep, keptBy } = stored;
  // Its own audit may be under way, or have been cancelled.
  const found = await audited().catch(() => auditResult({ id }, call).then(audited));
  const { scope, method, measure } = setup.approach;
  const title = [scope === 'unconstrained' ? 'Unconstrained' : 'Constrained', method, measure]
    .filter(Boolean)
    .join(', ');
  return { title, simplified: keep, keptBy, audit: found };
}
