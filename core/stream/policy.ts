import { createHash } from 'node:crypto';
import { ContextGuard } from '../constraints/context-guard.js';
import { ContextIndex } from '../constraints/context-index.js';
import type { Crs } from '../io/layer.js';
import type { Point } from '../job/held.js';
import {
  loadContext,
  ruleOptions,
  toleranceIn,
  type Quantity,
  type ReadSettings,
  type RuleSettings,
} from '../job/index.js';
import { parseSpare } from '../job/spares.js';
import type { Measure } from '../measures/measure.js';
import { InputError } from '../model/errors.js';
import { RULE_NAMES, type ContextLayer, type RuleOptions } from '../model/scene.js';
import { keepsDirection } from './direction.js';
import type { Policy } from './legs.js';
import type { WindowName } from './window.js';

export interface StreamSettings extends RuleSettings, ReadSettings {
  tolerance: Quantity;
  /** Default: nopw. */
  window?: WindowName;
}

/** Reads the files that the settings name. */
export async function loadPolicy(
  settings: StreamSettings,
  crs: Crs,
  measure: Measure,
): Promise<{ policy: Policy; warnings: string[] }> {
  if (settings.scope === 'all')
    throw new InputError('A stream applies no rule between tracks. Give --independent in place of --all-rules.');
  const tolerance = toleranceIn(settings.tolerance, { measure: measure.name }, crs, '--tolerance');
  const rules = ruleOptions({ ...settings, scope: settings.scope ?? 'context-only' }, crs);
  const { window = 'nopw', pins: pinned = [] } = settings;
  const spared = (settings.spares ?? []).map(sparedId).sort();

  const { context, warnings } = await loadContext(settings, crs);
  const pinFiles = pinned.filter((pin) => typeof pin === 'string').map((file) => ({ file }));
  const pinLayers = await loadContext({ ...settings, context: pinFiles }, crs);
  const pins = pinned.filter((pin) => typeof pin !== 'string');
  for (const { shapes } of pinLayers.context)
    for (let i = 0; i < shapes.xy.length; i += 2) pins.push([shapes.xy[i], shapes.xy[i + 1]]);

  const inForce = RULE_NAMES.filter((rule) => !rules.ignore?.includes(rule));
  const heeded = rules.scope === 'unconstrained' ? [] : context;
  const remembered = {
    crs: crs.code,
    tolerance,
    window,
    measure: measure.name,
    context:
      heeded.length > 0 && fingerprint(heeded.flatMap(({ shapes }) => [shapes.xy, shapes.pathStart, shapes.pathKind])),
    'min-distance': heeded.some((layer) => layer.minDistance) && heeded.map((layer) => layer.minDistance ?? 0).join(),
    independent: rules.scope === 'independent' && 'given',
    direction: rules.direction && heeded.length > 0 && 'given',
    ignore: RULE_NAMES.filter((rule) => !inForce.includes(rule)).join(),
    pin: pins.length > 0 && fingerprint([Float64Array.from(pins.flat())]),
    spare: spared.join(),
  };
  const policy: Policy = {
    tolerance,
    window,
    measure,
    ellipsoid: crs.ellipsoid,
    context: heeded.length > 0 ? contextRules(heeded, rules, crs) : undefined,
    held: pins.length + spared.length > 0 ? heldFixes(pins, new Set(spared)) : undefined,
    inside: rules.scope === 'independent' ? inForce.filter((rule) => rule !== 'relation') : [],
    settings: Object.fromEntries(
      Object.entries(remembered).flatMap(([name, value]) => (value || value === 0 ? [[name, value]] : [])),
    ),
  };
  return { policy, warnings: [...warnings, ...pinLayers.warnings] };
}

function fingerprint(arrays: NodeJS.TypedArray[]): string {
  const hash = arrays.reduce((sum, array) => sum.update(array), createHash('sha256'));
  return `geometry ${hash.digest('hex').slice(0, 12)}`;
}

function sparedId(spare: string): string {
  const { field, value } = parseSpare(spare);
  if (field === 'id') return value;
  throw new InputError(`--spare ${spare}: the tracks of a stream have only an id. Write it as id=${value}.`);
}

function contextRules(context: ContextLayer[], { ignore, direction }: RuleOptions, crs: Crs): Policy['context'] {
  const guard = new ContextGuard(new ContextIndex(context, crs.ellipsoid), ignore);
  const sameBearings = direction ? keepsDirection(context) : undefined;
  return (xy, first, last) => !guard.objectionTo(xy, first, last) && (sameBearings?.(xy, first, last) ?? true);
}

function heldFixes(pins: Point[], spared: Set<string>): Policy['held'] {
  const places = new Set(pins.map(String));
  return (id, x, y) => spared.has(id) || places.has(`${x},${y}`);
}
