import { samePlace, segmentNearBox } from '../geometry/boxes.js';
import { liesAside } from '../geometry/distance.js';
import { APART, contact, JOINED, SAME } from '../geometry/predicates.js';
import type { ChordIndex } from './chord-index.js';
import type { ChordTable } from './chord-table.js';
import type { Network } from './network.js';
import type { Objection, Probe, Rule } from './rule.js';

/**
 * Two chords have nothing in common but an end, unless their runs met in the same way. By default the segments of every
 * such meeting are fixed, so that only chords which are both original segments can meet.
 */
export function contacts(network: Network, chords: ChordTable, index: ChordIndex): Rule {
  const { xy } = network.course;
  const { arcs, rules, runsCanMeet } = network;

  /** Whether the runs account for a contact between the chords. */
  function metBefore(a: number, b: number, kind: number): boolean {
    // The contacts that the rings of one polygon had are all fixed, and another would make it invalid.
    if (arcs.commonPolygon(chords.arc[a], chords.arc[b]) >= 0) return false;
    const { first, last } = chords;
    const { boxes } = index;
    for (let s = first[a]; s < last[a]; s++) {
      if (!segmentNearBox(xy, s, s + 1, boxes[4 * b], boxes[4 * b + 1], boxes[4 * b + 2], boxes[4 * b + 3])) continue;
      for (let t = first[b]; t < last[b]; t++) {
        const met = contact(xy, s, s + 1, xy, t, t + 1);
        if (met === kind || (!rules.shared && met !== APART && shareInnerVertex(a, b, s, t, met))) return true;
      }
    }
    return false;
  }

  /** Whether two segments have a vertex in common that is not merely where their chords join. */
  function shareInnerVertex(a: number, b: number, s: number, t: number, met: number): boolean {
    if (met !== JOINED) return met === SAME;
    const common = samePlace(xy, s, t) || samePlace(xy, s, t + 1) ? s : s + 1;
    const isEndOf = (chord: number): boolean =>
      samePlace(xy, common, chords.first[chord]) || samePlace(xy, common, chords.last[chord]);
    return !(isEndOf(a) && isEndOf(b));
  }

  function objectTo(probe: Probe, other: number): Objection {
    const splitOther = !probe.trial && index.reach[other] > probe.reach;
    const blocker = splitOther ? probe.chord : other;
    return {
      reason: 'contacts',
      split: splitOther ? other : undefined,
      cause: network.featureOf(chords.arc[blocker]),
      blocker: [chords.first[blocker], chords.last[blocker]],
    };
  }

  return {
    looksAround: true,
    test(probe) {
      const { first, last, chord, near } = probe;
      const { ends } = index;
      // A loop must not shrink to a point.
      if (probe.reach > 0 && samePlace(xy, first, last))
        return { reason: 'contacts', cause: network.featureOf(probe.arc) };
      const x = ends[4 * chord];
      const y = ends[4 * chord + 1];
      const dx = ends[4 * chord + 2] - x;
      const dy = ends[4 * chord + 3] - y;
      const doubt = (Math.abs(dx) + Math.abs(dy)) * index.rounding;
      for (let i = 0; i < near.length; i++) {
        const other = near.items[i];
        if (liesAside(ends, other, x, y, dx, dy, doubt) || (probe.reach === 0 && index.reach[other] === 0)) continue;
        const kind = contact(ends, 2 * chord, 2 * chord + 1, ends, 2 * other, 2 * other + 1);
        if (kind > JOINED && !(runsCanMeet && metBefore(chord, other, kind))) return objectTo(probe, other);
      }
      return undefined;
    },
  };
}
