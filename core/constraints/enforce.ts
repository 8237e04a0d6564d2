import { IntList } from '../geometry/int-list.js';
import type { Proposer } from '../methods/method.js';
import type { Pace } from '../model/pace.js';
import type { Draft } from './draft.js';

/** Splits the chords that break a rule, round after round, until none does. Each round tests only what the last changed. */
export async function enforce(draft: Draft, proposer: Pick<Proposer, 'divide'>, pace: Pace): Promise<void> {
  const { chords } = draft;
  let queue = new IntList(chords.count);
  for (let chord = 0; chord < chords.count; chord++) queue.push(chords.first[chord]);
  /** 1 at the first vertex of each chord that awaits a test, in this round or the next, because of a split. */
  const pending = new Uint8Array(draft.keep.length);
  let next = new IntList();

  function retest(first: number): void {
    if (pending[first] !== 0) return;
    pending[first] = 1;
    next.push(first);
  }

  /** Tests one chord, and splits what a rule objects to. False if there was nothing. */
  function mend(first: number, firstRound: boolean): boolean {
    draft.tidy();
    if (!firstRound) pending[first] = 0;
    else if (next.length > 0 && pending[first] !== 0) return false;
    const chord = chords.at(first);
    // At the start, a segment of the original can only be in conflict with a chord that is tested anyway.
    if (firstRound && chords.isOriginal(chord)) return false;
    const objection = draft.test(chord);
    if (!objection) return false;
    const offender = objection.split ?? chord;
    draft.split(offender, proposer.divide(chords.first[offender], chords.last[offender]), objection, retest);
    retest(first);
    return true;
  }

  for (let round = 0; queue.length > 0; round++) {
    if (round === 0) pace.begin('Keeping the rules', queue.length);
    let conflicts = 0;
    for (let i = 0; i < queue.length; i++) {
      if (mend(queue.items[i], round === 0)) conflicts++;
      if (pace.advance(round === 0 ? 0.6 : 0.2)) await pace.pause();
    }
    draft.conflictsByRound.push(conflicts);
    [queue, next] = [next, queue];
    next.length = 0;
  }
}
