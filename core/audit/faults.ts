import type { InputFlaw } from '../model/result.js';
import type { FeatureRef } from '../model/scene.js';

/** Every kind of fault, in the order in which they are listed, with the rule that it breaks. */
export const FAULT_KINDS = {
  'feature-lost': { rule: 'always', title: 'Feature lost, added or reordered' },
  attributes: { rule: 'always', title: 'Attributes changed' },
  crs: { rule: 'always', title: 'CRS changed' },
  'part-lost': { rule: 'always', title: 'Part or ring lost or added' },
  'vertex-moved': { rule: 'always', title: 'Vertex moved or changed' },
  'end-lost': { rule: 'always', title: 'Line lost an end' },
  collapsed: { rule: 'always', title: 'Ring collapsed or turned over' },
  tolerance: { rule: 'always', title: 'Tolerance exceeded' },
  'junction-dropped': { rule: 'shared', title: 'Junction dropped' },
  'border-split': { rule: 'shared', title: 'Shared border split' },
  'new-crossing': { rule: 'contacts', title: 'New crossing' },
  'new-touch': { rule: 'contacts', title: 'New touch or overlap' },
  invalid: { rule: 'contacts', title: 'Polygon made invalid' },
  'crossing-moved': { rule: 'crossings', title: 'Crossing moved' },
  'crossing-lost': { rule: 'crossings', title: 'Crossing or touch lost' },
  side: { rule: 'sides', title: 'Changed side' },
  relation: { rule: 'relation', title: 'Context met or left' },
  'min-distance': { rule: 'min-distance', title: 'Too near context' },
  direction: { rule: 'direction', title: 'Direction from context changed' },
  pin: { rule: 'pin', title: 'Pinned vertex dropped' },
  spare: { rule: 'spare', title: 'Spared feature changed' },
} as const;
export type FaultKind = keyof typeof FAULT_KINDS;

export const FLAW_TITLES: Record<InputFlaw['kind'], string> = {
  crossing: 'Crossing without a vertex',
  tangle: 'Segment in a tangle of crossings',
  touch: 'Touch without a shared vertex',
  'self-crossing': 'Path that crosses itself',
  'invalid-polygon': 'Invalid polygon',
  degenerate: 'Path without length or area',
  'repeated-vertex': 'Repeated vertex',
};
export type FlawKind = keyof typeof FLAW_TITLES;

export interface Finding<Kind> {
  kind: Kind;
  /** Features of the original, or of its context. The one at fault comes first. Empty if a whole layer is at fault. */
  features: FeatureRef[];
  /** The place, in the scene's coordinates. */
  x: number;
  y: number;
  /** What happened there. It names no feature, since only the caller knows their ids. */
  message: string;
}

/** What the simplification broke. */
export type Fault = Finding<FaultKind>;
/** What was wrong or odd in the original already. */
export type Flaw = Finding<FlawKind>;

/** Plain data. */
export interface Audit {
  /** Coordinates as written to a file, over all layers. */
  before: number;
  after: number;
  /** The largest distance from a dropped vertex to its chord. */
  maxError: number;
  /** How many faults there are, listed or not. */
  faultCount: number;
  /** Only the kinds that occur. */
  faultCounts: Partial<Record<FaultKind, number>>;
  /** By kind, and at most `limit` of each. */
  faults: Fault[];
  flawCounts: Partial<Record<FlawKind, number>>;
  flaws: Flaw[];
  /** What could not be checked, and why. */
  notes: string[];
}
