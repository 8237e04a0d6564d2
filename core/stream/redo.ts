import type { Box } from '../geometry/cells.js';
import { AFTER_ALL, BEFORE_ALL, compareKeys, emptyRun, joinRuns, keyAt, lastKey, unionOf, type Key } from './fixes.js';
import { advance, type Policy, type Tail } from './legs.js';
import type { Tables } from './stores/tables.js';

const FIRST_PAGE = 64;
const LARGEST_PAGE = 8192;

export interface Redone {
  /** When the first leg that was written starts. */
  from: number;
  /** Around every leg that was written. */
  box: Box;
  /** Known if the work went on to the end of the track. */
  tail?: Tail;
}

/**
 * Brings a track's legs up to date from its stored fixes, of which those at the ascending times `added` are new. Work
 * starts after the last leg that none of them can have had a say in, and stops where the windows fall in step again.
 */
export async function redo(tables: Tables, id: string, added: Float64Array, policy: Policy): Promise<Redone> {
  let done = await redoFrom(tables, id, added, policy);
  const { from } = done;
  let { box } = done;
  while (done.rest.length > 0) {
    done = await redoFrom(tables, id, done.rest, policy);
    box = unionOf([box, done.box]);
  }
  return { from, box, tail: done.tail };
}

/** One stretch of `redo`. `rest` is the part of `added` that lies beyond it. */
async function redoFrom(
  tables: Tables,
  id: string,
  added: Float64Array,
  policy: Policy,
): Promise<Redone & { rest: Float64Array }> {
  const settled = await tables.lastLegSettledBefore(id, added[0]);
  let anchor = settled ? lastKey(settled.line) : BEFORE_ALL;
  let tail: Tail = { run: emptyRun(), horizon: settled?.horizon ?? -Infinity };
  let from = Infinity;
  let box: Box = [Infinity, Infinity, -Infinity, -Infinity];
  let passed = 0;

  for (let size = Math.min(FIRST_PAGE + added.length, LARGEST_PAGE); ; size = Math.min(2 * size, LARGEST_PAGE)) {
    const known = tail.run.time.length;
    const page = await (known === 0
      ? tables.fixesFrom(id, anchor, AFTER_ALL, size)
      : tables.fixesAfter(id, lastKey(tail.run), size));
    const run = joinRuns([tail.run, page]);
    const step = advance(id, { run, horizon: tail.horizon }, known, policy);
    const atEnd = page.time.length < size;
    const legs = atEnd ? [...step.closed, step.open()] : step.closed;
    const next: Key = atEnd ? AFTER_ALL : keyAt(step.tail.run, 0);
    await tables.removeLegs(id, anchor, next);
    await tables.putLegs(legs);
    from = Math.min(from, run.time[0]);
    box = unionOf([box, ...legs.map((leg) => leg.box)]);
    tail = step.tail;
    if (atEnd) return { from, box, tail, rest: added.subarray(0, 0) };

    if (compareKeys(next, anchor) === 0) continue;
    anchor = next;
    while (passed < added.length && added[passed] < anchor[0]) passed++;
    const old = passed > 0 ? await tables.legStartingAt(id, anchor) : undefined;
    if (old && old.horizon >= tail.horizon && (passed === added.length || old.horizon < added[passed]))
      return { from, box, rest: added.subarray(passed) };
  }
}
