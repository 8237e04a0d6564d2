import type { Reason } from '../model/result.js';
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
export function sides(network: Network, chords: ChordTable, surroundings?: Surroundings): Rule | undefined {
  const { sides, contacts, relation } = network.rules;
  const betweenPaths = network.scope !== 'context-only' && (sides || contacts);
  const context = sides || relation ? surroundings : undefined;
  if (!betweenPaths && !context) return undefined;
  const obstacles = new Obstacles();
  const { xy } = network.course;

  function addKeptVertices(probe: Probe): void {
    for (let i = 0; i < probe.near.length; i++) {
      const chord = probe.near.items[i];
      const first = chords.first[chord];
      const last = chords.last[chord];
      if (withinReach(probe, xy[2 * first], xy[2 * first + 1])) obstacles.add(xy[2 * first], xy[2 * first + 1], chord);
      // Inside an arc, the last vertex comes up as the first of the next chord.
      if (last === network.arcs.last[chords.arc[chord]] && withinReach(probe, xy[2 * last], xy[2 * last + 1]))
        obstacles.add(xy[2 * last], xy[2 * last + 1], chord);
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
