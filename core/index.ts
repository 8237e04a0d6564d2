/** The library. Whatever is exported here must keep working in every later release: see docs/library.md. */
export { check, type CheckOptions } from './library/check.js';
export { continuousLevels, levels, type Level, type Levels, type LevelsOptions } from './library/levels.js';
export { rank, type RankCut, type Ranking, type RankOptions } from './library/rank.js';
export { simplify } from './library/simplify.js';
export { InputError } from './model/errors.js';

export type { Audit } from './audit/index.js';
export type { Shapes } from './geometry/shapes.js';
export type { Budget, Layer, Layers, Simplified, SimplifyOptions } from './library/types.js';
export type { MeasureFunction } from './measures/custom.js';
export type { Progress } from './model/pace.js';
