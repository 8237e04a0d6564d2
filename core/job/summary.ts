import type { SimplifyOptions } from '../engine/options.js';
import { writtenCount } from '../geometry/mask.js';
import { vertexCount } from '../geometry/shapes.js';
import { measureNamed } from '../measures/index.js';
import { methodNamed } from '../methods/index.js';
import type { InputFlaw, Result } from '../model/result.js';
import type { FeatureRef } from '../model/scene.js';
import { identify } from '../report/labels.js';
import { namedInputs, type Job } from './build.js';
import { overBudgetWarning, unitOf } from './quantities.js';
import type { Written } from './write.js';

/** A feature as a GIS shows it. */
export interface FeatureName {
  layer: string;
  fid: number | bigint;
}

/** What a run did. */
export interface Summary extends Pick<Result, 'before' | 'after' | 'maxError' | 'keptBy' | 'overBudget'>, Written {
  method: string;
  measure: string;
  /** Absent under a budget. */
  tolerance?: number;
  /** Of `tolerance` and `maxError`. */
  unit: string;
  layers: { name: string; before: number; after: number }[];
  flaws: { kind: InputFlaw['kind']; count: number; examples: { x: number; y: number; features: FeatureName[] }[] }[];
  removed: (FeatureName & { area: number })[];
}

export function summarize(job: Job, options: SimplifyOptions, result: Result, written: Written): Summary {
  const measure = measureNamed(options.measure);
  const names = { layers: namedInputs(job), context: job.context };
  const nameOf = (feature: FeatureRef): FeatureName => identify(names, feature);
  return {
    before: result.before,
    after: result.after,
    maxError: result.maxError,
    tolerance: 'tolerance' in options.goal ? options.goal.tolerance : undefined,
    unit: unitOf(job.crs) + (measure.squareUnits ? '²' : ''),
    method: methodNamed(options.method).name,
    measure: measure.name,
    keptBy: result.keptBy,
    overBudget: result.overBudget,
    layers: job.inputs.map(({ shapes }, i) => ({
      name: job.names[i],
      before: vertexCount(shapes),
      after: job.inputs.length === 1 ? result.after : writtenCount(shapes, result.keep[i]),
    })),
    flaws: result.flaws.map(({ kind, count, examples }) => ({
      kind,
      count,
      examples: examples.map(({ x, y, features }) => ({ x, y, features: features.map(nameOf) })),
    })),
    removed: result.removed.map((path) => ({ ...nameOf(path), area: path.area })),
    files: written.files,
    warnings: [...job.warnings, ...overBudgetWarning(result), ...written.warnings],
  };
}
