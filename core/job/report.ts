import { audit } from '../audit/index.js';
import type { SimplifyOptions } from '../engine/options.js';
import { simplifyScene } from '../engine/simplify.js';
import { MEASURES, measureNamed } from '../measures/index.js';
import { methodNamed } from '../methods/index.js';
import type { Pace } from '../model/pace.js';
import type { Result } from '../model/result.js';
import { RULE_NAMES } from '../model/scene.js';
import type { Outcome } from '../report/content.js';
import { renderReport } from '../report/index.js';
import type { Job } from './build.js';
import { commandLine } from './command-line.js';
import { inSquareUnits } from './options.js';
import { unitOf } from './quantities.js';
import type { SimplifySettings } from './settings.js';

/** The HTML report on a result, audited beside what the same method gives with no rules. */
export async function reportOn(
  job: Job,
  settings: SimplifySettings,
  options: SimplifyOptions,
  result: Result,
  pace?: Pace,
): Promise<string> {
  const { scene, rules } = job;
  const measure = measureNamed(options.measure);
  // The audit measures plain distance, which a tolerance bounds under every built-in measure but area.
  const boundsDistance = MEASURES.includes(measure) && !measure.squareUnits;
  const tolerance = boundsDistance && 'tolerance' in options.goal ? options.goal.tolerance : undefined;
  const isPlain = rules.scope === 'unconstrained';
  const outcomeOf = async (title: string, { keep, keptBy }: Result, flaws: boolean): Promise<Outcome> => {
    const held = {
      ...rules,
      scope: isPlain ? 'all' : rules.scope,
      tolerance,
      minArea: options.minArea,
      flaws,
    } as const;
    return { title, simplified: keep, keptBy, audit: await audit(scene, keep, held, pace) };
  };

  const outcomes = [await outcomeOf(isPlain ? 'Unconstrained' : 'Constrained', result, true)];
  if (!isPlain) {
    const plain = await simplifyScene(scene, { ...options, scope: 'unconstrained' }, pace);
    outcomes.push(await outcomeOf('Unconstrained', plain, false));
  }
  return renderReport({
    title: job.names.join(', '),
    settings: describeSettings(job, settings),
    command: commandLine(settings),
    unit: unitOf(job.crs),
    scene,
    layers: job.inputs.map((layer, i) => ({ name: job.names[i], fid: (feature) => layer.fid(feature) })),
    context: job.context,
    outcomes,
  });
}

/** Label and value of each setting that is in force. */
export function describeSettings({ crs, rules }: Job, settings: SimplifySettings): [string, string][] {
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
    Method: methodNamed(settings.method).name,
    Measure: settings.measure ?? measureNamed().name,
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
