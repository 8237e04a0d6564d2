import type { FeatureRef } from './scene.js';

/** Why a vertex is kept: the values of a mask. */
export const KEPT = {
  /** The method needs it to stay within the tolerance. */
  tolerance: 1,
  /** An end of a line, where a ring starts or closes, or a point. */
  end: 2,
  /** A ring or closed line needs it to keep an area and its direction. */
  ring: 3,
  shared: 4,
  contacts: 5,
  crossings: 6,
  sides: 7,
  relation: 8,
  'min-distance': 9,
  direction: 10,
  pin: 11,
  spare: 12,
} as const;
export type Reason = keyof typeof KEPT;

/** What was wrong or odd before anything was simplified. */
export interface InputFlaw {
  /** `tangle` counts segments where so many cross that the crossings are not counted one by one. */
  kind: 'crossing' | 'tangle' | 'touch' | 'self-crossing' | 'invalid-polygon' | 'degenerate' | 'repeated-vertex';
  count: number;
  /** The first few. */
  examples: { x: number; y: number; features: FeatureRef[] }[];
}

export interface RemovedPath extends FeatureRef {
  path: number;
  area: number;
}

export interface Result {
  /** A mask (see geometry/mask.ts) for each layer, whose values are those of KEPT. */
  keep: Uint8Array[];
  /** Coordinates as written to a file, over all layers. */
  before: number;
  after: number;
  /** The largest error of a chord, in the measure that was used. */
  maxError: number;
  /** How many of the written coordinates each reason accounts for. Adds up to `after`. */
  keptBy: Record<Reason, number>;
  /** How many conflicts each round of refinement found. The last is 0. */
  conflictsByRound: number[];
  flaws: InputFlaw[];
  /** What `minArea` removed. */
  removed: RemovedPath[];
  /** Under a budget for each feature: how many features the rules kept above it, and by how many vertices in all. */
  overBudget?: { features: number; vertices: number };
  /** The feature that made a rule keep a vertex, where there is one. */
  causeOf(layer: number, vertex: number): FeatureRef | undefined;
}
