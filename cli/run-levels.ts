import { checkRuleSettings, openJob, unitOf } from '../core/job/index.js';
import {
  checkLevelsOutput,
  levelName,
  levelNames,
  levelsOptions,
  listOf,
  writeLevels,
  type LevelsSettings,
} from '../core/job/levels.js';
import { levelsOfScene } from '../core/methods/progressive/index.js';
import { strategyNamed } from '../core/methods/progressive/strategies.js';
import { loadMeasure } from './measure.js';
import { change, printJson, printLines, printWarnings, rounded } from './print.js';
import { withFileProgress, withProgress } from './progress.js';

export async function runLevels(settings: LevelsSettings, { json }: { json?: boolean }): Promise<void> {
  const measure = await loadMeasure(settings.measure);
  const strategy = strategyNamed(settings.strategy).name;
  listOf(settings);
  checkRuleSettings(settings);

  const job = await withFileProgress((pace) => openJob(settings, pace));
  const options = { ...(await levelsOptions(settings, job)), measure };
  await checkLevelsOutput(job, new Set(options.tolerances).size, settings);
  printWarnings(job.warnings);

  const result = await withProgress((pace) => levelsOfScene(job.scene, options, pace));
  const written = await withFileProgress((pace) => writeLevels(job, result, settings, pace));
  printWarnings([...result.warnings, ...written.warnings]);

  const { before, fallbacks } = result;
  const unit = unitOf(job.crs) + (measure.squareUnits ? '²' : '');
  const levels = result.levels.map(({ tolerance, after, maxError }, level) => {
    return { layers: levelNames(job, level), tolerance, after, maxError };
  });
  if (json) {
    const after = levels.reduce((sum, level) => sum + level.after, 0);
    const warnings = [...job.warnings, ...result.warnings, ...written.warnings];
    printJson({
      before,
      after,
      unit,
      strategy,
      measure: measure.name,
      levels,
      fallbacks,
      files: written.files,
      warnings,
    });
  } else
    printLines([
      ...levels.map(
        ({ tolerance, after }, level) =>
          `${levelName(level).padEnd(15)}${change({ before, after })}, within ${rounded(tolerance)} ${unit}`,
      ),
      `${'Wrote'.padEnd(15)}${written.files[0]} (${strategy}, ${measure.name})`,
    ]);
}
