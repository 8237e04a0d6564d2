import type { Audit, Simplified } from '../audit/index.js';
import type { Result } from '../model/result.js';
import type { Scene } from '../model/scene.js';

/** A Layer of core/io will do. */
export interface NamedLayer {
  name: string;
  fid(feature: number): number | bigint;
}

/** One result of the scene. */
export interface Outcome {
  /** Such as "Constrained". */
  title: string;
  /** One for each layer of the scene. */
  simplified: Simplified[];
  audit: Audit;
  /** Where the engine made it: what kept the vertices. */
  keptBy?: Result['keptBy'];
}

/** All text is shown as text. */
export interface ReportContent {
  title: string;
  /** Label and value, in the order to show. */
  settings: [label: string, value: string][];
  /** The equivalent command line. */
  command?: string;
  /** The unit of distances, such as "m". */
  unit?: string;
  scene: Scene;
  /** In the order of the scene's layers, and of its context. */
  layers: NamedLayer[];
  context?: NamedLayer[];
  /** The result first, then any to compare it with. The original's flaws are taken from the first. */
  outcomes: Outcome[];
}
