import { basename } from 'node:path';
import type { Audit, AuditOptions, Finding } from '../core/audit/index.js';
import { auditLayers, resultShapes } from '../core/audit/layers.js';
import { formatOf, GEOPACKAGE } from '../core/io/formats.js';
import {
  checkTarget,
  listLayers,
  parseSpec,
  writeLayers,
  type Crs,
  type Layer,
  type WriteOptions,
} from '../core/io/index.js';
import type { TrackLayer, TrackOptions } from '../core/io/tracks/index.js';
import { namedInputs } from '../core/job/build.js';
import {
  areaIn,
  checkRuleSettings,
  distanceIn,
  loadInput,
  openJob,
  toleranceAtScale,
  unitOf,
  writeOptions,
  type Job,
  type MethodSettings,
  type SceneSettings,
  type Written,
} from '../core/job/index.js';
import { isTimed } from '../core/job/options.js';
import { isTrackLayer } from '../core/job/time.js';
import type { Pace } from '../core/model/pace.js';
import { findingsLayer } from '../core/report/findings-layer.js';
import { identify, type Names } from '../core/report/labels.js';
import { checkLines } from './check-table.js';
import { printJson, printLines, printWarnings } from './print.js';
import { withFileProgress, withProgress } from './progress.js';
import { checkReportPath, writeWithReport } from './report-file.js';

type CheckSettings = SceneSettings & Pick<MethodSettings, 'tolerance' | 'scale' | 'minArea'>;

interface Outputs {
  output?: string;
  report?: string;
  overwrite?: boolean;
  json?: boolean;
  limit?: number;
}

const ROWS_OF_A_KIND = 10;

export async function runCheck(settings: CheckSettings, specs: string[], outputs: Outputs): Promise<void> {
  const { output, report, overwrite, json } = outputs;
  checkRuleSettings(settings);
  if (report !== undefined) checkReportPath(report, overwrite);
  const results: Layer[] = [];
  const job = await withFileProgress(async (pace) => {
    const opened = await openJob(settings, pace);
    for (const [i, spec] of specs.entries())
      results.push(await loadResult(await withLayer(spec, opened.names[i]), opened.inputs[i], settings, pace));
    return opened;
  });
  const rows = outputs.limit ?? ROWS_OF_A_KIND;
  const onlyTable = !json && output === undefined && report === undefined;
  const options = { ...limitsOf(settings, job.crs), limit: onlyTable ? rows : outputs.limit };
  const target = output === undefined ? undefined : new FaultsFile(output, job, results, { ...settings, overwrite });
  await target?.check();
  const warnings = [...job.warnings, ...results.flatMap((layer) => layer.warnings)];
  printWarnings(warnings);

  const found = await withProgress((pace) => auditLayers(job, results, options, pace));
  const names = { layers: namedInputs(job), context: job.context };
  const write = async (): Promise<Written> =>
    target ? withFileProgress((pace) => target.write(found, names, pace)) : { files: [], warnings: [] };
  const written =
    report === undefined
      ? await write()
      : await writeWithReport(report, await page(job, settings, results, found), write);
  printWarnings(written.warnings);

  const facts = { ...found, tolerance: options.tolerance, unit: unitOf(job.crs), files: written.files };
  const named = (findings: Finding<string>[]): object[] =>
    findings.map((finding) => ({
      ...finding,
      features: finding.features.map((ref) => ({ ...identify(names, ref), context: ref.context })),
    }));
  if (json)
    printJson({
      ...facts,
      faults: named(found.faults),
      flaws: named(found.flaws),
      warnings: [...warnings, ...written.warnings],
    });
  else printLines(checkLines(facts, names, rows, job.scene.ellipsoid !== undefined));
  if (found.faultCount > 0) process.exitCode = 1;
}

/** The result of tracks is read as tracks: with the original's options, or without if its form has no use for them. */
async function loadResult(spec: string, original: TrackLayer, settings: CheckSettings, pace: Pace): Promise<Layer> {
  if (!isTrackLayer(original)) return loadInput(spec, settings, pace);
  const { readTracks } = await import('../core/io/tracks/index.js');
  const { tracks, encoding, viaGdal } = settings;
  const read = (options?: TrackOptions): Promise<Layer> => readTracks(spec, { ...options, encoding, viaGdal, pace });
  return read(tracks).catch((refusal) => read().catch(() => Promise.reject(refusal)));
}

/** A GeoPackage that is given without a layer stands for the one named as the original is, if it has that. */
async function withLayer(spec: string, name: string): Promise<string> {
  if (!isWholeGeoPackage(spec)) return spec;
  return (await listLayers(spec)).find((layer) => layer.name === name)?.spec ?? spec;
}

function isWholeGeoPackage(spec: string): boolean {
  const { path, layer } = parseSpec(spec);
  return formatOf(path) === GEOPACKAGE && layer === undefined;
}

function limitsOf({ tolerance, scale, minArea, measure }: CheckSettings, crs: Crs | undefined): AuditOptions {
  const limits: AuditOptions = { timed: isTimed({ measure }) };
  if (tolerance !== undefined) limits.tolerance = distanceIn(tolerance, crs, '--tolerance');
  if (scale !== undefined) limits.tolerance = toleranceAtScale(scale, crs, '--scale');
  if (minArea !== undefined) limits.minArea = areaIn(minArea, crs, '--min-area');
  return limits;
}

async function page(job: Job, settings: CheckSettings, results: Layer[], audit: Audit): Promise<string> {
  const { renderJobReport } = await import('../core/job/report.js');
  const simplified = await Promise.all(results.map((result, layer) => resultShapes(job, layer, result)));
  return renderJobReport(job, settings, [
    { title: results.map(({ spec }) => basename(spec)).join(', '), simplified, audit },
  ]);
}

/** What `-o` writes. */
class FaultsFile {
  private readonly lists: ('faults' | 'flaws')[];
  private readonly options: WriteOptions;

  constructor(
    private readonly output: string,
    private readonly job: Job,
    results: Layer[],
    settings: Pick<WriteOptions, 'overwrite' | 'viaGdal'>,
  ) {
    this.lists = isWholeGeoPackage(output) ? ['faults', 'flaws'] : ['faults'];
    this.options = writeOptions({ ...job, inputs: [...job.inputs, ...results] }, { ...settings, output });
  }

  check(): Promise<void> {
    return checkTarget(this.output, this.options, this.lists);
  }

  write(found: Audit, names: Names, pace: Pace): Promise<Written> {
    const layers = this.lists.map((list) => ({ layer: findingsLayer(list, found[list], names, this.job.crs) }));
    return writeLayers(this.output, layers, { ...this.options, pace });
  }
}
