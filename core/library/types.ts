import type { GeoJSON } from 'geojson';
import type { Shapes } from '../geometry/shapes.js';
import type { MeasureFunction } from '../measures/custom.js';
import type { Watch } from '../model/pace.js';
import type { Result } from '../model/result.js';
import type { RuleOptions } from '../model/scene.js';

/** One layer: any GeoJSON object, or flat arrays. It is never changed. */
export type Layer = GeoJSON | Shapes;

/** One layer, or several that are to keep their shared borders. What comes out has the same form. */
export type Layers = Layer | readonly Layer[];

/** A number of coordinates, or a share of the input's, such as `'10%'`. It means "at most". */
export type Budget = number | `${number}%`;

export type MethodName = 'dp' | 'visvalingam' | 'visvalingam-weighted' | 'optimal';
export type MeasureName = 'hausdorff' | 'frechet' | 'frechet-search' | 'discrete-frechet' | 'sed' | 'area';

/** Distances are in the unit of the coordinates, or in metres where those are longitude and latitude. */
export interface CommonOptions extends RuleOptions, Watch {
  /**
   * Whether coordinates are degrees of longitude and latitude. Default: true for GeoJSON, unless its `crs` member or
   * the range of its coordinates says otherwise, and false for flat arrays.
   */
  geographic?: boolean;
  /** Layers of points, lines or polygons, in the same coordinates, that constrain the input. */
  context?: Layer | readonly (Layer | { layer: Layer; minDistance?: number })[];
  /** How far to stay from each context layer that has no distance of its own. */
  minDistance?: number;
  /** The x and y of vertices to keep. */
  pins?: readonly (readonly number[])[];
  /** Which features to keep whole, by their position and that of their layer. */
  spare?: (feature: number, layer: number) => boolean;
}

export interface MeasureOptions extends CommonOptions {
  /** Default: `'hausdorff'`. */
  measure?: MeasureName | MeasureFunction;
  /** Which ordinate `'sed'` reads as time; in GeoJSON, z is the third and m the fourth. Default: m if there is one. */
  time?: 'z' | 'm';
}

/** Give one of `tolerance`, `keep` and `keepEach`. */
export interface SimplifyOptions extends MeasureOptions {
  /** The largest error allowed. */
  tolerance?: number;
  /** A budget for the whole input. */
  keep?: Budget;
  /** A budget for each feature. */
  keepEach?: Budget;
  /** Default: `'dp'`. */
  method?: MethodName;
  /** Removes free-standing islands, empty holes and closed lines with less area than this. */
  minArea?: number;
  /** With a budget and the area measure: minimise the sum of the areas cut off and added, or their balance. */
  areaTotal?: 'sum' | 'balance';
  /** How finely `areaTotal: 'balance'` approximates. */
  gamma?: number;
  /** The most threads to use. It never changes the result. */
  threads?: number;
}

export interface Simplified<T> extends Pick<
  Result,
  'before' | 'after' | 'maxError' | 'keptBy' | 'flaws' | 'removed' | 'overBudget'
> {
  output: T;
  /** For each layer, one byte for each input vertex: not 0 where it is kept. */
  masks: Uint8Array[];
  /** Whether distances were taken as metres on longitude and latitude. */
  geographic: boolean;
  warnings: string[];
}
