import type { Box } from '../../geometry/cells.js';
import { unionOf } from '../fixes.js';
import { LegMaker, type Leg, type Policy } from '../legs.js';
import type { Tables } from '../stores/tables.js';
import { Obstacles } from './obstacles.js';
import { sheaves } from './sheaf.js';

const FIXES_IN_SHEAF = 50_000;

export interface Disturbance {
  id: string;
  /** Around every raw segment that came or went. */
  box: Box;
  /** No segment went, so no leg can need fewer fixes than it has. */
  appended: boolean;
}

/**
 * Applies the rules inside a track to the legs that new fixes may have disturbed, however old they are, with a bounded
 * number of fixes in memory. Gives the time at which the first leg that changed starts.
 */
export async function applyInsideRules(
  tables: Tables,
  { id, box, appended }: Disturbance,
  policy: Policy,
  fixes = FIXES_IN_SHEAF,
): Promise<number> {
  let from = Infinity;
  const wanted = (leg: Leg): boolean => leg.fixes > (appended ? leg.line.time.length : 2);
  for await (const sheaf of sheaves(tables, { id, box, fixes, wanted })) {
    const { members } = sheaf;
    const maker = new LegMaker(id, sheaf.run, policy);
    const kept = members.map(({ first, last }) => maker.keep(first, last));
    const around = { id, fixes, box: unionOf(members.map(({ leg }) => leg.box)) };

    // A chord that one sheaf of obstacles split off has yet to face the sheaves before it.
    for (let again = true; again;) {
      again = false;
      let isFirst = true;
      for await (const others of sheaves(tables, around)) {
        const obstacles = new Obstacles(others, policy.inside);
        for (const [i, member] of members.entries()) {
          const before = kept[i].length;
          kept[i] = maker.split(kept[i], obstacles.testFor(sheaf, member));
          again ||= !isFirst && kept[i].length > before;
        }
        isFirst = false;
      }
    }

    const changed = members
      .map(({ leg }, i) => maker.leg(kept[i], leg.horizon))
      .filter(
        ({ line }, i) =>
          !sameValues(line.xy, members[i].leg.line.xy) || !sameValues(line.time, members[i].leg.line.time),
      );
    await tables.putLegs(changed);
    from = Math.min(from, changed[0]?.line.time[0] ?? Infinity);
  }
  return from;
}

const sameValues = (a: Float64Array, b: Float64Array): boolean =>
  a.length === b.length && a.every((value, i) => value === b[i]);
