import { metresPerX, metresPerY } from '../geometry/ellipsoid.js';
import { contact, CROSSING, meetingPoint } from '../geometry/predicates.js';
import { ownerOf } from '../geometry/shapes.js';
import type { ChordIndex } from './chord-index.js';
import type { ChordTable } from './chord-table.js';
import type { Network } from './network.js';
import type { Objection, Probe, Rule } from './rule.js';

/** A crossing that may move, seen from one of its two segments. */
export interface MovableCrossing {
  segment: number;
  other: number;
}

/**
 * Under relax, each crossing lives on as the one crossing of the two chords that stand for its segments, and stays near
 * its place. Without relax the network fixes those segments, and there is nothing to test.
 */
export function crossings(network: Network, chords: ChordTable, index: ChordIndex): Rule {
  const { movable, relax, ellipsoid } = network;
  const { xy } = network.course;
  const segments = Int32Array.from(movable, ({ segment }) => segment);
  const partners = new Set<number>();

  /** The runs cross, so the chord is the probe's own or among its neighbours. */
  function chordOver(segment: number, { near, chord }: Probe): number {
    for (let i = 0; i < near.length; i++)
      if (chords.first[near.items[i]] <= segment && segment < chords.last[near.items[i]]) return near.items[i];
    return chord;
  }

  function staysNear({ segment, other }: MovableCrossing, { first, last }: Probe, partner: number): boolean {
    if (contact(xy, first, last, xy, chords.first[partner], chords.last[partner]) !== CROSSING) return false;
    if (last - first === 1 && chords.isOriginal(partner)) return true;
    const [wasX, wasY] = meetingPoint(xy, segment, segment + 1, xy, other, other + 1);
    const [x, y] = meetingPoint(xy, first, last, xy, chords.first[partner], chords.last[partner]);
    const scaleX = ellipsoid ? metresPerX(ellipsoid, wasY) : 1;
    const scaleY = ellipsoid ? metresPerY(ellipsoid, wasY) : 1;
    return Math.hypot((x - wasX) * scaleX, (y - wasY) * scaleY) <= relax;
  }

  function objectTo(probe: Probe, partner: number): Objection {
    const split = index.reach[partner] > probe.reach ? partner : probe.chord;
    const blocker = split === partner && !probe.trial ? probe.chord : partner;
    return {
      reason: 'crossings',
      split,
      cause: network.featureOf(chords.arc[blocker]),
      blocker: [chords.first[blocker], chords.last[blocker]],
    };
  }

  return {
    looksAround: true,
    test(probe) {
      if (partners.size > 0) partners.clear();
      for (let i = ownerOf(segments, probe.first - 1); i < segments.length && segments[i] < probe.last; i++) {
        if (segments[i] < probe.first) continue;
        const partner = chordOver(movable[i].other, probe);
        if (partners.has(partner) || !staysNear(movable[i], probe, partner)) return objectTo(probe, partner);
        partners.add(partner);
      }
      return undefined;
    },
  };
}
