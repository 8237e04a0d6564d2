/** Distances, areas and budgets are text as the command takes it: `20`, `1.5km`, `1:50000`, `5000`, `10%`. */
import type { RuleName, Scope } from '../../core/model/scene.js';
import type { LayerId, Point } from './layers.js';

export interface Goal {
  kind: 'tolerance' | 'scale' | 'keep' | 'keep-each';
  value: string;
}

/** What one side of the comparison does. */
export interface Approach {
  scope: Scope;
  /** Names from `About`. Defaults: dp and hausdorff. */
  method?: string;
  measure?: string;
  areaTotal?: 'sum' | 'balance';
  gamma?: number;
}

export interface Rules {
  ignore?: RuleName[];
  relax?: string;
  direction?: boolean;
  minArea?: string;
}

export interface Input {
  layer: LayerId;
  /** In the layer's CRS. */
  pins?: Point[];
  /** Features by position. */
  spared?: number[];
}

/** What every run starts from. */
export interface Setup {
  inputs: Input[];
  context: { layer: LayerId; minDistance?: string }[];
  rules: Rules;
  approach: Approach;
}

export interface LevelSettings {
  /** Distances, scales or web zooms. */
  by: 'tolerances' | 'scales' | 'zooms';
  values: string[];
  weights?: number[];
  strategy?: string;
}

export interface RankSettings {
  objective?: string;
  algorithm?: string;
}
