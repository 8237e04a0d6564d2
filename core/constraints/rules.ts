import type { ChordIndex } from './chord-index.js';
import type { ChordTable } from './chord-table.js';
import { contacts } from './contacts.js';
import { crossings } from './crossings.js';
import { direction } from './direction.js';
import { minDistance } from './min-distance.js';
import type { Network } from './network.js';
import { relation } from './relation.js';
import { ringArea } from './ring-area.js';
import type { Rule } from './rule.js';
import { sides } from './sides.js';
import { Surroundings } from './surroundings.js';

/** The rules in force, in the order they are asked. `shared` and pins need no test: the arcs are built on them. */
export function rulesFor(network: Network, chords: ChordTable, index?: ChordIndex): Rule[] {
  if (!index) return [ringArea(network, chords)];
  const { rules, context, bearings } = network;
  const surroundings = context && new Surroundings(context);
  return [
    ringArea(network, chords),
    network.movable.length > 0 && crossings(network, chords, index),
    rules.contacts && contacts(network, chords, index),
    rules.relation && surroundings && relation(surroundings),
    sides(network, chords, index, surroundings),
    surroundings && context.largestMinDistance > 0 && minDistance(surroundings),
    bearings && direction(network, chords, bearings),
  ].filter((rule) => !!rule);
}
