import { audit, type AuditOptions } from '../audit/index.js';
import type { SimplifyOptions } from '../engine/options.js';
import { simplifyScene } from '../engine/simplify.js';
import { MEASURES, measureNamed } from '../measures/index.js';
import { methodNamed } from '../methods/index.js';
import type { Pace } from '../model/pace.js';
import type { Result } from '../model/result.js';
import { RULE_NAMES } from '../model/scene.js';
import type { Outcome } from '../report/content.js';
import { renderReport } from '../report/index.js';
import { namedInputs, type Job } from './build.js';
import { commandLine } from './command-line.js';
import { inSquareUnits } from './options.js';
import { unitOf } from './quantities.js';
import type { MethodSettings, SceneSettings, SimplifySettings } from './settings.js';

type Described = SceneSettings & MethodSettings;

/** What a result of these options is held to. An unconstrained one is held to the rules that it was spared. */
export function auditOptionsOf({
  scope,
  ignore,
  relax,
  direction,
  minArea,
  goal,
  measure,
}: SimplifyOptions): AuditOptions {
  // The audit measures plain or synchronised distance, which a tolerance bounds under every built-in measure but area.
  const { squareUnits, timed } = measureNamed(measure);
  const boundsDistance = MEASURES.includes(measureNamed(measure)) && !squareUnits;
  const tolerance = boundsDistance && 'tolerance' in goal ? goal.tolerance : undefined;
  return { scope: scope === 'unconstrained' ? 'all' : scope, ignore, relax, direction, minArea, tolerance, timed };
}

/** The HTML report on a result, audited beside what the same method gives with no rules. */
export async function reportOn(
  job: Job,
  settings: SimplifySettings,
  options: SimplifyOptions,
  result: Result,
  pace?: Pace,
): Promise<string> {
  const outcomes: Outcome[] = [];
  const add = async (title: string, { keep, keptBy }: Result): Promise<void> => {
    const found = await audit(
      job.scene,
      keep,
      { ...auditOptionsOf(options), unit: unitOf(job.crs), flaws: outcomes.length === 0 },
      pace,
    );
    outcomes.push({ title, simplified: keep, keptBy, audit: found });
  };
  if (options.scope === 'unconstrained') await add('Unconstrained', result);
  else {
    await add('Constrained', result);
    await add('Unconstrained', await simplifyScene(job.scene, { ...options, scope: 'unconstrained' }, pace));
  }
  return renderJobReport(job, settings, outcomes, commandLine(settings));
}

export function renderJobReport(job: Job, settings: Described, outcomes: Outcome[], command?: string): string {
  return renderReport({
    title: job.names.join(', '),
    settings: describeSettings(
      job,
      settings,
      outcomes.some(({ keptBy }) => keptBy),
    ),
    command,
    unit: unitOf(job.crs),
    scene: job.scene,
    layers: namedInputs(job),
    context: job.context,
    outcomes,
  });
}

/** Label and value of each setting that is in force. The method of another tool's result is not known. */
function describeSettings({ crs, rules }: Job, settings: Described, isOurs: boolean): [string, string][] {
  const measured = (value: string | number | undefined, suffix = ''): string | undefined =>
    value === undefined ? undefined : Number.isNaN(Number(value)) ? String(value) : `${value} ${unitOf(crs)}${suffix}`;
  const context = settings.context?.map(({ file, minDistance }) =>
    minDistance ? `${file} (${measured(minDistance)} apart)` : file,
  );
  const ruleNames = [
    ...RULE_NAMES.filter((rule) => !rules.ignore?.includes(rule)),
    ...(rules.direction ? ['direction'] : []),
  ];
  const values = {
    Input: settings.inputs.join(', '),
    CRS: crs?.name ?? 'none',
    Tolerance: measured(settings.tolerance, inSquareUnits(settings) ? '²' : ''),
    Scale: settings.scale,
    Budget: settings.keep,
    'Budget for each feature': settings.keepEach,
    Method: isOurs ? methodNamed(settings.method).name : undefined,
    Measure: isOurs ? (settings.measure ?? measureNamed().name) : settings.measure,
    'Area total': settings.areaTotal,
    'Least area': measured(settings.minArea, '²'),
    Rules: rules.scope === 'unconstrained' ? 'none' : ruleNames.join(', ') || 'none',
    Scope: rules.scope,
    Context: context?.join(', '),
    'Crossings may move': measured(settings.relax),
    Pins: settings.pins?.join('; '),
    Spared: settings.spares?.join('; '),
  };
  return Object.entries(values).flatMap(([label, value]) =>
    value === undefined || value === '' ? [] : [[label, String(value)]],
  );
}
