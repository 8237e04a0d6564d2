import type { Ellipsoid } from '../geometry/ellipsoid.js';
import type { Shapes } from '../geometry/shapes.js';

export interface SceneLayer {
  shapes: Shapes;
  /** For each vertex: KEPT.pin or KEPT.spare if it must stay, else 0. */
  held?: Uint8Array;
  /** Seconds at each vertex, never falling along a path. Only a measure with time reads it. */
  time?: Float64Array;
}

export interface ContextLayer {
  shapes: Shapes;
  minDistance?: number;
}

/** Everything that one run looks at, in one CRS. Distances are in its unit, or in metres if there is an ellipsoid. */
export interface Scene {
  layers: SceneLayer[];
  context?: ContextLayer[];
  /** Present when coordinates are longitude and latitude. */
  ellipsoid?: Ellipsoid;
}

export const RULE_NAMES = ['shared', 'contacts', 'crossings', 'sides', 'relation'] as const;
export type RuleName = (typeof RULE_NAMES)[number];

/** Where the rules apply: everywhere, inside each feature and against context, against context alone, or nowhere. */
export type Scope = 'all' | 'independent' | 'context-only' | 'unconstrained';

export interface RuleOptions {
  /** Default: all. */
  scope?: Scope;
  ignore?: readonly RuleName[];
  /** How far a crossing without a shared vertex may move. Default: 0. */
  relax?: number;
  direction?: boolean;
}

/** A feature by position: indices into the scene's layers, or its context, and into that layer's features. */
export interface FeatureRef {
  layer: number;
  feature: number;
  context?: boolean;
}
