import type { Box } from '../../geometry/cells.js';
import { BEFORE_ALL, compareKeys, joinRuns, keyAt, lastKey, type Run } from '../fixes.js';
import type { Leg } from '../legs.js';
import type { Tables } from '../stores/tables.js';

const LEGS_IN_PAGE = 10_000;

/** Some legs of one track, with their raw fixes. */
export class Sheaf {
  private readonly firstVertex: Map<string, number>;

  constructor(
    readonly run: Run,
    /** Each leg has the fixes of `run` from `first` to `last`. */
    readonly members: { leg: Leg; first: number; last: number }[],
  ) {
    this.firstVertex = new Map(members.map(({ leg, first }) => [String(keyAt(leg.line, 0)), first]));
  }

  firstVertexOf(leg: Leg): number | undefined {
    return this.firstVertex.get(String(keyAt(leg.line, 0)));
  }
}

export interface Selection {
  id: string;
  box: Box;
  /** A sheaf ends with the leg that takes it to this many fixes. */
  fixes: number;
  wanted?: (leg: Leg) => boolean;
}

/** The legs of a track whose boxes meet a box, a sheaf at a time. */
export async function* sheaves(tables: Tables, { id, box, fixes, wanted }: Selection): AsyncGenerator<Sheaf> {
  let legs: Leg[] = [];
  let count = 0;
  for (let after = BEFORE_ALL, more = true; more;) {
    const page = await tables.legsAfter(id, after, { box }, LEGS_IN_PAGE);
    for (const leg of wanted ? page.filter(wanted) : page) {
      legs.push(leg);
      if ((count += leg.fixes) < fixes) continue;
      yield await load(tables, id, legs);
      [legs, count] = [[], 0];
    }
    more = page.length === LEGS_IN_PAGE;
    if (more) after = keyAt(page[page.length - 1].line, 0);
  }
  if (legs.length > 0) yield await load(tables, id, legs);
}

/** Legs that follow each other are read in one go, and share the fix where they meet. */
async function load(tables: Tables, id: string, legs: Leg[]): Promise<Sheaf> {
  const runs: Run[] = [];
  const members: Sheaf['members'] = [];
  let [first, chainStart] = [0, 0];
  for (const [i, leg] of legs.entries()) {
    const last = first + leg.fixes - 1;
    members.push({ leg, first, last });
    first = last;
    if (i + 1 < legs.length && compareKeys(lastKey(leg.line), keyAt(legs[i + 1].line, 0)) === 0) continue;
    const length = last - members[chainStart].first + 1;
    runs.push(await tables.fixesFrom(id, keyAt(legs[chainStart].line, 0), lastKey(leg.line), length));
    [first, chainStart] = [last + 1, i + 1];
  }
  return new Sheaf(joinRuns(runs), members);
}
