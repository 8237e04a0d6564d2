/** What a user asks for, as plain JSON data. The command and the app both start from these. */
import type { TrackOptions } from '../io/tracks/options.js';
import type { RuleName, Scope } from '../model/scene.js';

/** A number in the layer's unit (metres for longitude/latitude), or text with or without a unit: `20`, `0.5km`, `2ha`. */
export type Quantity = number | string;

export interface ContextSetting {
  /** FILE or FILE:LAYER. */
  file: string;
  minDistance?: Quantity;
}

export interface RuleSettings {
  context?: ContextSetting[];
  /** Default: all, or context-only for tracks: under a measure with time, or if every input is made of fixes. */
  scope?: Scope;
  ignore?: RuleName[];
  relax?: Quantity;
  direction?: boolean;
  /** Files of points, or coordinates in the CRS of the first input. */
  pins?: (string | [x: number, y: number])[];
  /** Each `FIELD=VALUE`, or `LAYER:FIELD=VALUE` for one input. The field `@id` is always the feature's id. */
  spares?: string[];
}

export interface ReadSettings {
  viaGdal?: boolean;
  encoding?: string;
  /** How inputs that are tracks are read and written back. */
  tracks?: TrackOptions;
}

/** Everything that decides the scene. */
export interface SceneSettings extends RuleSettings, ReadSettings {
  /** Each FILE or FILE:LAYER. */
  inputs: string[];
  /** A name in measures/index.ts. Settings never name code to load. */
  measure?: string;
}

/** Exactly one is given. */
export interface GoalSettings {
  tolerance?: Quantity;
  /** `1:50000`, or the denominator alone. */
  scale?: Quantity;
  /** A count, or text such as `10%`. */
  keep?: Quantity;
  keepEach?: Quantity;
}

export interface MethodSettings extends GoalSettings {
  method?: string;
  minArea?: Quantity;
  areaTotal?: 'sum' | 'balance';
  gamma?: number;
  threads?: number;
}

export interface OutputSettings {
  output: string;
  overwrite?: boolean;
  viaGdal?: boolean;
  tracks?: TrackOptions;
}

export interface SimplifySettings extends SceneSettings, MethodSettings, OutputSettings {}
