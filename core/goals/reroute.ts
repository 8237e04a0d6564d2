import type { Draft, Refusal } from '../constraints/draft.js';
import { samePlace } from '../geometry/boxes.js';
import { distanceToSegment } from '../geometry/distance.js';
import type { Brief } from '../methods/method.js';
import { ShortcutSearch } from '../methods/shortcuts/search.js';

/** How many chords on each side of a vertex are solved again, pass by pass, and how many paths are tried for each. */
const THOROUGH = { windows: [2, 4], tries: 12 };
/** Where conflicts are this many, the thorough search takes five times as long to keep 2 % fewer. */
const MANY_SUSPECTS = 30_000;
const QUICK = { windows: [2], tries: 4 };
/** A window of long chords offers only so many vertices for each. */
const CHOICES_PER_CHORD = 8;
/** Chords whose ends are this share of their length from a refused chord's would mostly be refused too. */
const ALIKE = 1 / 8;

/**
 * Wins back vertices around each one that `isSuspect`: finds the shortest path across a window of chords, and while
 * the rules refuse it, forbids the offending chord and solves again. The draft obeys the rules throughout.
 */
export async function reroute(draft: Draft, brief: Brief, isSuspect: (vertex: number) => boolean): Promise<void> {
  const { fixed, course } = draft.network;
  const { pace } = brief;
  const search = new ShortcutSearch(brief);
  const suspects: number[] = [];
  draft.forEachChord((first) => fixed[first] === 0 && isSuspect(first) && suspects.push(first));

  const { windows, tries } = suspects.length < MANY_SUSPECTS ? THOROUGH : QUICK;
  pace.begin('Rerouting around conflicts', windows.length * suspects.length);
  for (const chords of windows) {
    let doneUpTo = -1;
    for (const suspect of suspects) {
      if (pace.advance()) await pace.pause();
      if (suspect < doneUpTo) continue;
      const window = [draft.keep[suspect] === 0 ? draft.before(suspect) : suspect];
      for (let i = 0; i < chords && fixed[window[0]] === 0; i++) window.unshift(draft.before(window[0]));
      for (let i = 0, end = window[window.length - 1]; i < chords && (i === 0 || fixed[end] === 0); i++) {
        window.push((end = draft.after(end)));
        if (2 * i < chords) doneUpTo = end;
      }
      // One chord was tried by the merge, and a loop needs three.
      const fewestChords = samePlace(course.xy, window[0], window[window.length - 1]) ? 3 : 2;
      if (window.length - 1 > fewestChords) shorten(draft, search, window, tries);
    }
  }
}

/** Tries for fewer vertices between the ends of a window of kept ones. */
function shorten(draft: Draft, search: ShortcutSearch, window: number[], tries: number): void {
  const [first, last] = [window[0], window[window.length - 1]];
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

  const step = Math.floor((last - first) / (window.length - 1) / CHOICES_PER_CHORD);
  let among: number[] | undefined;
  if (step > 1) {
    among = [];
    for (let vertex = first + 1; vertex < last; vertex++)
      if (vertex % step === 0 || draft.keep[vertex] !== 0) among.push(vertex);
  }
  for (let tried = 0; tried < tries; tried++) {
    const path = search.fewest(first, last, { forbids, among });
    if (!path || path.length + 2 >= window.length) return;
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
