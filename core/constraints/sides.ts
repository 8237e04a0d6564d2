import type { Reason } from '../model/result.js';
import type { ChordIndex } from './chord-index.js';
import type { ChordTable } from './chord-table.js';
import type { Network } from './network.js';
import { Obstacles } from './obstacles.js';
import { withinReach } from './reach.js';
import type { Objection, Probe, Rule, Run } from './rule.js';
import type { Surroundings } from './surroundings.js';

/**
 * A run can slide onto its chord without passing over a kept vertex, or over a context path that it does not meet.
 *
 * With the rule ignored, the outlines of polygons are still tested for the sake of the others: a polygon that sweeps
 * over a vertex strands a hole or swallows an island (contacts), and one that sweeps over context gains or loses it
 * (relation).
 */
export function sides(
  network: Network,
  chords: ChordTable,
  index: ChordIndex,
  surroundings?: Surroundings,
): Rule | undefined {
  const { sides, contacts, relation } = network.rules;
  const betweenPaths = network.holdsBetweenPaths && (sides || contacts);
  const context = sides || relation ? surroundings : undefined;
  if (!betweenPaths && !context) return undefined;
  const obstacles = new Obstacles();

  function addKeptVertices(probe: Probe): void {
    const { ends } = index;
    const { items, length } = probe.near;
    for (let i = 0; i < length; i++) {
      const chord = items[i];
      const at = 4 * chord;
      if (withinReach(probe, ends[at], ends[at + 1])) obstacles.add(ends[at], ends[at + 1], chord);
      // Inside an arc, the last vertex comes up as the first of the next chord.
      if (chords.last[chord] === network.arcs.last[chords.arc[chord]] && withinReach(probe, ends[at + 2], ends[at + 3]))
        obstacles.add(ends[at + 2], ends[at + 3], chord);
    }
  }

  return {
    looksAround: betweenPaths,
    test(probe) {
      if (probe.reach === 0 || !(sides || probe.boundsPolygon)) return undefined;
      obstacles.clear();
      if (betweenPaths) addKeptVertices(probe);
      if (context) {
        const objection = addContext(obstacles, context, probe, sides ? 'sides' : 'relation');
        if (objection) return objection;
      }
      const tag = obstacles.inTheWayOf(probe);
      if (tag === undefined) return undefined;
      if (tag < 0) return { reason: sides ? 'sides' : 'relation', cause: context?.context.featureOf(~tag) };
      return {
        reason: sides ? 'sides' : 'contacts',
        cause: network.featureOf(chords.arc[tag]),
        blocker: [chords.first[tag], chords.last[tag]],
      };
    },
  };
}

/** The same rule against context alone, for a run that is in no draft. */
export function sidesOfContext(surroundings: Surroundings): Rule<Run> {
  const obstacles = new Obstacles();
  return {
    test(run) {
      obstacles.clear();
      const objection = addContext(obstacles, surroundings, run, 'sides');
      const tag = objection ? undefined : obstacles.inTheWayOf(run);
      return tag === undefined ? objection : { reason: 'sides', cause: surroundings.context.featureOf(~tag) };
    },
  };
}

/** A path that neither run nor chord meets is passed over whole or not at all, so its first vertex can stand for it. */
function addContext(obstacles: Obstacles, surroundings: Surroundings, run: Run, reason: Reason): Objection | undefined {
  const { context } = surroundings;
  surroundings.look(run);
  for (let near = 0; near < surroundings.count; near++) {
    const path = surroundings.path(near);
    const x = context.xy[2 * context.pathStart[path]];
    const y = context.xy[2 * context.pathStart[path] + 1];
    if (surroundings.chordMeets(near)) {
      if (!surroundings.runMeets(near)) return { reason, cause: context.featureOf(path) };
    } else if (withinReach(run, x, y) && !surroundings.runMeets(near)) obstacles.add(x, y, ~path);
  }
  return undefined;
}
