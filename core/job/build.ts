import { fitsTheGlobe } from '../geometry/globe.js';
import { POINT, vertexCount } from '../geometry/shapes.js';
import type { Crs, Layer } from '../io/layer.js';
import type { TrackLayer } from '../io/tracks/layer.js';
import { InputError } from '../model/errors.js';
import type { Pace } from '../model/pace.js';
import type { ContextLayer, RuleOptions, Scene } from '../model/scene.js';
import { holdFeature, holdPins, missedPinsWarning, type Point } from './held.js';
import { loadLayers, type Loaded } from './load.js';
import { isTimed, ruleOptions } from './options.js';
import { shapesIn, unplacedIn, wholeShapesIn } from './project.js';
import { distanceIn } from './quantities.js';
import type { ReadSettings, RuleSettings, SceneSettings } from './settings.js';
import { findSpared } from './spares.js';
import { withTime } from './time.js';

/** Loaded layers made ready for the engine. `scene.layers` follows `inputs`, and `scene.context` follows `context`. */
export interface Job extends Loaded {
  /** What each input is called in the output. No two are alike. */
  names: string[];
  /** The CRS of the scene: that of the first input that has one. */
  crs?: Crs;
  scene: Scene;
  rules: RuleOptions;
  /** What reading and building repaired, assumed or could not find. */
  warnings: string[];
}

export async function openJob(settings: SceneSettings, pace?: Pace): Promise<Job> {
  return buildJob(await loadLayers(settings, pace), settings);
}

/** Opens no file, and changes no layer. */
export async function buildJob(loaded: Loaded, settings: SceneSettings): Promise<Job> {
  const { context, pins } = loaded;
  if (loaded.inputs.length === 0)
    throw new InputError('There is nothing to simplify. Name a layer of lines or polygons.');
  loaded.inputs.forEach(refusePoints);
  const timed = isTimed(settings);
  const inputs: TrackLayer[] = timed
    ? await Promise.all(loaded.inputs.map((layer) => withTime(layer, settings.tracks)))
    : loaded.inputs;
  const crs = inputs.find((layer) => layer.crs)?.crs;
  const warnings = [...inputs, ...context, ...pins].flatMap((layer) => warningsOf(layer, crs));
  warnings.push(...(await leftOutWarnings([...context, ...pins], crs)));

  const scene: Scene = { layers: [], context: await contextLayers(context, settings, crs), ellipsoid: crs?.ellipsoid };
  for (const layer of inputs) {
    const shapes = await wholeShapesIn(layer, crs);
    scene.layers.push(timed ? { shapes, time: layer.time } : { shapes });
    if (shapes !== layer.shapes)
      warnings.push(
        `${layer.spec} is in ${layer.crs?.name}, but is measured in ${crs?.name}, like the first input. It keeps its own ` +
          `coordinates and CRS, and the rules hold as drawn in ${crs?.name}.`,
      );
  }

  const job = {
    inputs,
    context,
    pins,
    names: layerNames(inputs),
    crs,
    scene,
    rules: ruleOptions(settings, crs, inputs),
    warnings,
  };
  await applySpares(job, settings.spares ?? []);
  await applyPins(job, settings);
  return { ...job, warnings: [...new Set(warnings)] };
}

/** The context alone, for work whose input is not in a file. */
export async function loadContext(
  settings: RuleSettings & ReadSettings,
  crs: Crs | undefined,
  pace?: Pace,
): Promise<{ context: ContextLayer[]; warnings: string[] }> {
  const { context } = await loadLayers({ ...settings, inputs: [], pins: [] }, pace);
  return {
    context: await contextLayers(context, settings, crs),
    warnings: [...context.flatMap((layer) => warningsOf(layer, crs)), ...(await leftOutWarnings(context, crs))],
  };
}

/** Names that differ even where case is ignored, as in a GeoPackage or a folder on Windows: roads, roads_2. */
export function layerNames(layers: { name: string }[]): string[] {
  const own = new Set(layers.map(({ name }) => name.toLowerCase()));
  const given = new Set<string>();
  return layers.map(({ name }) => {
    const isTaken = (candidate: string): boolean =>
      given.has(candidate.toLowerCase()) || (candidate !== name && own.has(candidate.toLowerCase()));
    let unique = name;
    for (let n = 2; isTaken(unique); n++) unique = `${name}_${n}`;
    given.add(unique.toLowerCase());
    return unique;
  });
}

/** The inputs under their names in the job, for naming features to the user. */
export const namedInputs = ({ inputs, names }: Job): Pick<Layer, 'name' | 'fid'>[] =>
  inputs.map((layer, i) => ({ name: names[i], fid: (feature) => layer.fid(feature) }));

function refusePoints({ spec, shapes }: Layer): void {
  if (vertexCount(shapes) > 0 && shapes.pathKind.every((kind) => kind === POINT))
    throw new InputError(
      `${spec} holds only points, and points cannot be simplified. Choose a layer of lines or polygons and give this one ` +
        `as --context, or join the points into tracks with --id and --time.`,
    );
}

const warningsOf = (layer: Layer, crs: Crs | undefined): string[] => [...layer.warnings, ...crsDoubts(layer, crs)];

async function leftOutWarnings(layers: Layer[], crs: Crs | undefined): Promise<string[]> {
  const warnings: string[] = [];
  for (const layer of layers) {
    const loss = await unplacedIn(layer, crs);
    if (loss) warnings.push(`${loss}. What has no place is left out, and constrains nothing.`);
  }
  return warnings;
}

function crsDoubts(layer: Layer, crs: Crs | undefined): string[] {
  if (crs && !layer.crs) return [`${layer.spec} has no CRS, and is taken to be in ${crs.name}.`];
  if (!crs && layer.crs)
    return [`The input has no CRS, so ${layer.spec} is not reprojected: both are taken to be in ${layer.crs.name}.`];
  if (!crs && looksLikeDegrees(layer))
    return [
      `${layer.spec} has no CRS, so distances are in its own unit, which may be degrees. For metres, give it a CRS.`,
    ];
  return [];
}

/** Degrees that locate anything have several decimals. */
const looksLikeDegrees = ({ shapes }: Layer): boolean =>
  fitsTheGlobe(shapes) && shapes.xy.some((value) => Math.round(value * 100) / 100 !== value);

async function contextLayers(layers: Layer[], settings: RuleSettings, crs: Crs | undefined): Promise<ContextLayer[]> {
  const context: ContextLayer[] = [];
  for (const [i, layer] of layers.entries()) {
    const minDistance = distanceIn(settings.context?.[i]?.minDistance ?? 0, crs, '--min-distance');
    context.push({ shapes: await shapesIn(layer, crs), minDistance: minDistance || undefined });
  }
  return context;
}

async function applySpares(job: Job, spares: string[]): Promise<void> {
  for (const spare of spares) {
    const found = await findSpared(spare, job.inputs, job.names);
    if (found.length === 0) job.warnings.push(`--spare ${spare} matches no feature.`);
    for (const { layer, feature } of found) holdFeature(job.scene, layer, feature);
  }
}

async function applyPins(job: Job, settings: SceneSettings): Promise<void> {
  const points: Point[] = (settings.pins ?? []).filter((pin) => typeof pin !== 'string');
  for (const layer of job.pins) {
    const { xy } = await shapesIn(layer, job.crs);
    for (let i = 0; i < xy.length; i += 2) points.push([xy[i], xy[i + 1]]);
  }
  const missed = holdPins(job.scene, points, job.crs?.metresPerUnit);
  job.warnings.push(...missedPinsWarning(missed, points.length));
}
