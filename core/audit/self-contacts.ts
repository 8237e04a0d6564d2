import { IntList } from '../geometry/int-list.js';
import { APART, coincide, CROSSING } from '../geometry/predicates.js';
import { nextMark } from '../geometry/scans.js';
import type { Pace } from '../model/pace.js';
import { contactOf, isLoose } from './space/meetings.js';
import type { Sheet } from './space/sheet.js';

/** A tangle crosses itself a quadratic number of times. Past so many, the contacts are looked for again when needed. */
const MOST_STORED = 1 << 24;

/** Where the paths of a sheet meet. A segment is named by its first vertex, and a loose contact has no shared vertex. */
export class SelfContacts {
  /** 1 for at least one vertex of each visit to a place that is visited more than once. */
  readonly shared: Uint8Array;
  private readonly hasLoose: Uint8Array;
  /** The two segments of each loose contact. */
  private stored: IntList | undefined = new IntList();

  private constructor(private readonly sheet: Sheet) {
    this.shared = new Uint8Array(sheet.xy.length / 2);
    this.hasLoose = new Uint8Array(sheet.xy.length / 2);
  }

  static async of(sheet: Sheet, pace: Pace, mostStored = MOST_STORED): Promise<SelfContacts> {
    const contacts = new SelfContacts(sheet);
    const { shared, hasLoose } = contacts;
    const { xy } = sheet;
    const mark = (u: number, v: number): void => {
      if (coincide(xy, u, xy, v)) shared[u] = shared[v] = 1;
    };
    pace.begin('Looking over the original', 1);
    const search = sheet.segments.pairs((a, b, p, c, d, q) => {
      const kind = contactOf(sheet, a, b, p, c, d, q);
      if (kind === APART) return;
      if (isLoose(kind)) {
        hasLoose[a] = hasLoose[c] = 1;
        if (contacts.stored?.length === 2 * mostStored) contacts.stored = undefined;
        contacts.stored?.push(a);
        contacts.stored?.push(c);
      }
      if (kind === CROSSING) return;
      mark(a, c);
      mark(a, d);
      mark(b, c);
      mark(b, d);
    });
    for (const done of search) if (pace.advance(done)) await pace.pause();
    return contacts;
  }

  /** Whether a segment that has a loose contact passes the test. */
  someLoose(test: (segment: number) => boolean): boolean {
    const { hasLoose } = this;
    for (let a = 0; (a = nextMark(hasLoose, a, hasLoose.length)) < hasLoose.length; a++) if (test(a)) return true;
    return false;
  }

  /** Visits the two segments of each loose contact. */
  async eachLoose(stage: string, pace: Pace, visit: (one: number, other: number) => void): Promise<void> {
    const { sheet, stored } = this;
    pace.begin(stage, stored ? stored.length / 2 : 1);
    if (stored) {
      for (let i = 0; i < stored.length; i += 2) {
        visit(stored.items[i], stored.items[i + 1]);
        if (pace.advance()) await pace.pause();
      }
      return;
    }
    const search = sheet.segments.pairs((a, b, p, c, d, q) => {
      if (isLoose(contactOf(sheet, a, b, p, c, d, q))) visit(a, c);
    });
    for (const done of search) if (pace.advance(done)) await pace.pause();
  }
}
