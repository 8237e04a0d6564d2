import { checkRuleSettings, openJob, unitOf } from '../core/job/index.js';
import { checkRankOutput, isJson, rankOptions, writeRank, type RankSettings } from '../core/job/rank.js';
import { choose } from '../core/methods/gradual/choice.js';
import { rankScene, stepsToKeep } from '../core/methods/gradual/index.js';
import { grouped } from '../core/model/counts.js';
import { loadMeasure } from './measure.js';
import { change, printJson, printLines, printWarnings, rounded } from './print.js';
import { withFileProgress, withProgress } from './progress.js';

/** The shares of the vertices for which the summary names the cut. */
const SHARES = [0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0];

export async function runRank(settings: RankSettings, { json }: { json?: boolean }): Promise<void> {
  const measure = await loadMeasure(settings.measure);
  const { objective, algorithm } = choose(settings);
  checkRuleSettings(settings);

  const job = await withFileProgress((pace) => openJob(settings, pace));
  await checkRankOutput(job, settings);
  printWarnings(job.warnings);

  const rank = await withProgress((pace) => rankScene(job.scene, { ...rankOptions(settings, job), measure }, pace));
  const written = await withFileProgress((pace) => writeRank(job, rank, settings, pace));
  printWarnings(written.warnings);

  const { steps } = rank;
  const [before, after] = [rank.written[0], rank.written[steps]];
  const unit = unitOf(job.crs) + (measure.squareUnits ? '²' : '');
  const cuts = [...new Set(SHARES.map((share) => stepsToKeep(rank, share * before)))].map((step) => {
    return { step, after: rank.written[step], maxError: rank.maxError[step] };
  });
  const names = { objective: objective.name, algorithm: algorithm.name, measure: measure.name };
  const warnings = [...job.warnings, ...written.warnings];
  const cutName = (step: number): string => (isJson(settings.output) ? `Step ${step}` : `M > ${step}`);
  if (json) printJson({ before, after, steps, unit, ...names, cuts, files: written.files, warnings });
  else
    printLines([
      ...cuts.map(
        ({ step, after, maxError }) =>
          `${cutName(step).padEnd(15)}${change({ before, after })}, within ${rounded(maxError)} ${unit}`,
      ),
      `${'Wrote'.padEnd(15)}${written.files[0]}: ${grouped(steps)} steps (${Object.values(names).join(', ')})`,
    ]);
}
