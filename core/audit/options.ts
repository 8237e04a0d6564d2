import type { Shapes } from '../geometry/shapes.js';
import type { RuleOptions } from '../model/scene.js';

/** A layer's result: any tool's geometry, or a mask over the original (see geometry/mask.ts), which is quicker. */
export type Simplified = Shapes | Uint8Array;

export interface AuditOptions extends RuleOptions {
  /** Without it, errors are measured but none is a fault. */
  tolerance?: number;
  /** Errors are synchronised distances, by the `time` that each layer of the scene must then have. */
  timed?: boolean;
  /** A ring or closed line smaller than this may be gone. */
  minArea?: number;
  /** For each layer, whether its features may come in another order. */
  anyOrder?: boolean[];
  /** What messages call the unit of distances. */
  unit?: string;
  /** Whether to list the original's flaws, which do not depend on the result. Default: true. */
  flaws?: boolean;
  /** The most findings of each kind to list; all are counted. Default: a million faults, and 100,000 flaws. */
  limit?: number;
}
