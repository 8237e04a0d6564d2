import { WGS84 } from '../geometry/ellipsoid.js';
import { fitsTheGlobe } from '../geometry/globe.js';
import { featureCount, pathCount, vertexCount, type Shapes } from '../geometry/shapes.js';
import { holdFeature, holdPins, missedPinsWarning } from '../job/held.js';
import { customMeasure } from '../measures/custom.js';
import { measureNamed } from '../measures/index.js';
import type { Measure } from '../measures/measure.js';
import { InputError } from '../model/errors.js';
import { Pace } from '../model/pace.js';
import type { ContextLayer, RuleOptions, Scene } from '../model/scene.js';
import { amount, checkOptions, COMMON_OPTIONS } from './arguments.js';
import { sourceOf, sourcesOf, type Source } from './sources.js';
import type { CommonOptions, Layer, Layers, MeasureOptions } from './types.js';

/** What every function of the library hands to the engine. */
export interface Setting {
  sources: Source[];
  scene: Scene;
  /** The rules, and the measure. */
  rules: RuleOptions & { measure: Measure };
  pace: Pace;
  warnings: string[];
}

export function settingOf(input: Layers, options: MeasureOptions): Setting {
  options.signal?.throwIfAborted();
  const measure =
    typeof options.measure === 'function' ? customMeasure(options.measure) : measureNamed(options.measure);
  const sources = sourcesOf(input, 'the input');
  const filled = sources.filter(({ shapes }) => vertexCount(shapes) > 0);
  const geographic = options.geographic ?? filled.every((source) => source.seemsGeographic());
  const layers = sources.map(({ shapes }) => ({
    shapes,
    time: measure.timed ? timeOf(shapes, options.time) : undefined,
  }));
  const scene: Scene = { layers, context: contextOf(options), ellipsoid: geographic ? WGS84 : undefined };
  if (
    geographic &&
    filled.length > 0 &&
    ![...layers, ...(scene.context ?? [])].every(({ shapes }) => fitsTheGlobe(shapes))
  )
    throw new InputError(
      'Some coordinates are not longitude and latitude. Put the input and its context in one CRS, and pass ' +
        '`geographic: false` if that is a projected one.',
    );

  const { scope = measure.timed ? 'context-only' : 'all', ignore, relax, direction, onProgress, signal } = options;
  const rules = { scope, ignore, relax, direction, measure };
  return { sources, scene, rules, pace: new Pace({ onProgress, signal }), warnings: hold(scene, options) };
}

function contextOf({ context = [], minDistance }: CommonOptions): ContextLayer[] {
  return [context].flat().map((entry, i) => {
    const isWrapped = Object(entry) === entry && 'layer' in entry && !('type' in entry);
    const own: { layer: Layer; minDistance?: number } = isWrapped ? entry : { layer: entry as Layer };
    checkOptions(own, { layer: COMMON_OPTIONS.context, minDistance: amount }, `options.context.${i}`);
    return { shapes: sourceOf(own.layer, `context ${i}`).shapes, minDistance: own.minDistance ?? minDistance };
  });
}

/** Marks spared features and pins, and gives any warning. */
function hold(scene: Scene, { spare, pins = [] }: CommonOptions): string[] {
  scene.layers.forEach(({ shapes }, layer) => {
    for (let feature = 0; spare && feature < featureCount(shapes); feature++)
      if (spare(feature, layer)) holdFeature(scene, layer, feature);
  });
  const missed = holdPins(
    scene,
    pins.map(([x, y]) => [x, y]),
    scene.ellipsoid ? 1 : undefined,
  );
  return missedPinsWarning(missed, pins.length);
}

function timeOf(shapes: Shapes, ordinate: 'z' | 'm' = shapes.m ? 'm' : 'z'): Float64Array {
  const time = shapes[ordinate] ?? new Float64Array(vertexCount(shapes)).fill(NaN);
  for (let path = 0; path < pathCount(shapes); path++) {
    const start = shapes.pathStart[path];
    for (let v = start; v < shapes.pathStart[path + 1]; v++) {
      const where = (): string => `vertex ${v - start} of path ${path}`;
      if (!Number.isFinite(time[v]))
        throw new InputError(`This measure needs the time in z or m, and ${where()} has no ${ordinate}.`);
      if (v > start && time[v] < time[v - 1])
        throw new InputError(`The time in ${ordinate} falls at ${where()}. Sort the fixes by time.`);
    }
  }
  return time;
}
