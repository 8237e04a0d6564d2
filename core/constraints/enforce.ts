import { IntList } from '../geometry/int-list.js';
import type { Proposer } from '../methods/method.js';
import type { Pace } from '../model/pace.js';
import type { Draft } from './draft.js';

/** Splits the chords that break a rule, round after round, until none does. Each round tests only what the last changed. */
export async function enforce(
  draft: Draft,
  proposer: Pick<Proposer, 'divide'>,
  pace: Pace,
  threads?: number,
): Promise<void> {
  const { chords } = draft;
  /** One bit at the first vertex of each chord that awaits a test, in this round or the next. */
  const pending = new Int32Array((draft.keep.length >> 5) + 1);
  let queue = new IntList();
  let next = new IntList();

  function enqueue(first: number): void {
    if (pending[first >> 5] & (1 << first)) return;
    pending[first >> 5] |= 1 << first;
    next.push(first);
  }

  /** Tests one chord, and splits what a rule objects to. False if there was nothing. */
  function mend(first: number): boolean {
    draft.tidy();
    pending[first >> 5] &= ~(1 << first);
    const chord = chords.at(first);
    const objection = draft.test(chord);
    if (!objection) return false;
    const offender = objection.split ?? chord;
    draft.split(offender, proposer.divide(chords.first[offender], chords.last[offender]), objection, enqueue);
    enqueue(first);
    return true;
  }

  const suspects = await draft.screen(pace, threads);
  pace.begin('Keeping the rules', chords.count);
  for (let chord = 0; chord < chords.count; chord++) {
    // At the start, a segment of the original can only be in conflict with a chord that is tested anyway.
    if (!chords.isOriginal(chord) && (suspects?.[chord] !== 0 || draft.failsAlone(chord))) enqueue(chords.first[chord]);
    if (pace.advance(suspects ? 0.3 : 0.01)) await pace.pause();
  }
  do {
    [queue, next] = [next, queue];
    next.length = 0;
    let conflicts = 0;
    for (let i = 0; i < queue.length; i++) {
      if (mend(queue.items[i])) conflicts++;
      if (pace.advance(0.4)) await pace.pause();
    }
    draft.conflictsByRound.push(conflicts);
  } while (next.length > 0);
}
