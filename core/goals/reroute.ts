import type { Draft, Refusal } from '../constraints/draft.js';
import { distanceToSegment } from '../geometry/distance.js';
import type { Brief } from '../methods/method.js';
import { ShortcutSearch } from '../methods/shortcuts/search.js';

/** How many chords on each side of a vertex are solved again, pass by pass. */
const WINDOWS = [2];
const MOST_TRIES = 6;
/** Chords whose ends are this share of their length from a refused chord's would mostly be refused too. */
const ALIKE = 1 / 8;

/**
 * Wins back vertices around each one that `isSuspect`: finds the shortest path across a window of chords, and while
 * the rules refuse it, forbids the offending chord and solves again. The draft obeys the rules throughout.
 */
export async function reroute(draft: Draft, brief: Brief, isSuspect: (vertex: number) => boolean): Promise<void> {
  const { fixed } = draft.network;
  const { pace } = brief;
  const search = new ShortcutSearch(brief);
  const suspects: number[] = [];
  draft.forEachChord((first) => fixed[first] === 0 && isSuspect(first) && suspects.push(first));

  pace.begin('Rerouting around conflicts', WINDOWS.length * suspects.length);
  for (const chords of WINDOWS) {
    let doneUpTo = -1;
    for (const suspect of suspects) {
      if (pace.advance()) await pace.pause();
      if (suspect < doneUpTo) continue;
      const middle = draft.keep[suspect] === 0 ? draft.before(suspect) : suspect;
      let [first, last] = [middle, draft.after(middle)];
      let inner = 0;
      for (let i = 0; i < chords && fixed[first] === 0; i++, inner++) first = draft.before(first);
      doneUpTo = last;
      for (let i = 1; i < chords && fixed[last] === 0; i++, inner++) {
        if (2 * i < chords) doneUpTo = draft.after(last);
        last = draft.after(last);
      }
      if (inner > 1) shorten(draft, search, first, last, inner);
    }
  }
}

/** Tries for fewer than `inner` vertices between two kept ones. */
function shorten(draft: Draft, search: ShortcutSearch, first: number, last: number, inner: number): void {
  /** The ends of each refused chord; both the same for a vertex that no chord may end at. */
  const refused: number[] = [];

  function forbids(from: number, to: number): boolean {
    for (let i = 0; i < refused.length; i += 2) {
      const near = ALIKE * (refused[i + 1] - refused[i]);
      if (Math.abs(to - refused[i + 1]) > near) continue;
      if (refused[i] === refused[i + 1] || Math.abs(from - refused[i]) <= near) return true;
    }
    return false;
  }

  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const path = search.fewest(first, last, { forbids });
    if (!path || path.length >= inner) return;
    const refusal = draft.tryReplace(first, last, path);
    if (!refusal) return;
    const [from, to] = refusal.chord;
    if (from >= first && to <= last) refused.push(from, to);
    else {
      const vertex = passedOver(draft, path, refusal);
      refused.push(vertex, vertex);
    }
  }
}

/** The new vertex that a chord from elsewhere objects to: the nearest to it. */
function passedOver({ keep, network }: Draft, path: number[], { chord: [a, b] }: Refusal): number {
  const { xy } = network.course;
  const distance = (v: number): number =>
    keep[v] === 0
      ? distanceToSegment(xy[2 * v], xy[2 * v + 1], xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1])
      : Infinity;
  return path.reduce((nearest, vertex) => (distance(vertex) < distance(nearest) ? vertex : nearest));
}
