import type { Layer } from '../layer.js';

/** Lines, one feature for each track. */
export interface TrackLayer extends Layer {
  /** Seconds at each vertex, never falling along a path. */
  time?: Float64Array;
  /** Why there is no time: a message for the user. */
  untimed?: string;
  /** Present if the lines were joined from fixes. */
  fixes?: Fixes;
  /** The field that lists the times of each line's vertices, if they come from one. */
  timeField?: number;
}

/** The rows that the vertices of tracks were made from. */
export interface Fixes {
  /** As points, one feature for each row. */
  layer: Layer;
  rowOfVertex: Uint32Array;
  /** For a file of text: the same file with only some of its rows. */
  original?: Original;
}

export interface Original {
  /** That of the file, with its dot and in lower case. */
  extension: string;
  /** `kept` is not 0 for each row to keep. */
  copy(kept: Uint8Array, warnings: string[]): string;
}
