import type { Arcs } from '../topology/arcs.js';
import type { ChordTable } from './chord-table.js';

/** The chords that a path has now, arc by arc. */
export function* chordsOfPath(arcs: Arcs, chords: ChordTable, path: number): Generator<number> {
  for (let use = arcs.useStart[path]; use < arcs.useStart[path + 1]; use++) {
    const arc = arcs.arcOfUse(use);
    for (let vertex = arcs.first[arc]; vertex < arcs.last[arc];) {
      const chord = chords.at(vertex);
      yield chord;
      vertex = chords.last[chord];
    }
  }
}
