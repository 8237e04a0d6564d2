/** What the map asks for, and what a tile holds. */
import type { Reason } from '../../core/model/result.js';
import type { Framed, LayerId, ResultId } from './layers.js';

/**
 * Any square of the map, so the page chooses its own grid; draw it at 512 pixels, and ask again at every zoom. The tile
 * has an extent of 4096, and drops only what would not show. A stale or empty one is an empty body with status 200.
 *
 * Its layer `shapes` holds the features, each with its position as `feature`. Where few enough vertices fall in the
 * tile, none is dropped, and its layer `vertices` holds them as points with `VertexProperties`.
 */
export interface TileQuery extends Framed {
  layer: LayerId;
  /** minX,minY,maxX,maxY */
  box: string;
  /** Absent for the original. `live` is the simplified form of a live layer. */
  result?: ResultId;
  /** Of levels: the index of one. Of a rank: the most vertices to keep. */
  cut?: number;
  /** Only this feature, to highlight it. */
  feature?: number;
}

export interface VertexProperties {
  feature: number;
  /** Its index in the original layer. */
  vertex: number;
  /** Only in the result of a simplify task. */
  reason?: Reason;
}

/** Its layer `faults` holds points with `kind`, `index` and `count`: those of a kind within a few pixels are one. */
export interface FaultTileQuery extends Framed {
  result: ResultId;
  box: string;
  /** Separated by commas. Default: all. */
  kinds?: string;
  flaws?: 'true';
}
