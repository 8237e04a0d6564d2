import { simplifyScene } from '../core/engine/simplify.js';
import {
  checkOutput,
  checkSettings,
  openJob,
  simplifyOptions,
  writeJob,
  type SimplifySettings,
  type Written,
} from '../core/job/index.js';
import { summarize } from '../core/job/summary.js';
import { loadMeasure } from './measure.js';
import { printJson, printLines, printWarnings } from './print.js';
import { withFileProgress, withProgress } from './progress.js';
import { checkReportPath, writeWithReport } from './report-file.js';
import { summaryLines } from './summary.js';
import { warmUp } from './warm-up.js';

export async function runSimplify(
  settings: SimplifySettings,
  { report, json }: { report?: string; json?: boolean },
): Promise<void> {
  const measure = await loadMeasure(settings.measure);
  checkSettings(settings, measure);
  if (report !== undefined) checkReportPath(report, settings.overwrite);

  warmUp(settings);
  const job = await withFileProgress((pace) => openJob(settings, pace));
  await checkOutput(job, settings);
  const options = { ...simplifyOptions(settings, job.crs, job.inputs), measure };
  printWarnings(job.warnings);

  const result = await withProgress((pace) => simplifyScene(job.scene, options, pace));
  const write = (): Promise<Written> => withFileProgress((pace) => writeJob(job, result.keep, settings, pace));
  const writeBoth = async (path: string): Promise<Written> => {
    const { reportOn } = await import('../core/job/report.js');
    return writeWithReport(path, await withProgress((pace) => reportOn(job, settings, options, result, pace)), write);
  };
  const written = await (report === undefined ? write() : writeBoth(report));

  const summary = summarize(job, options, result, written);
  printWarnings(summary.warnings.slice(job.warnings.length));
  if (json) printJson(summary);
  else printLines(summaryLines(summary));
}
