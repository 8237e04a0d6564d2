import type { FeatureRef } from '../model/scene.js';
import type { Finding } from './faults.js';
import type { Point } from './space/boxes.js';

const MOST_FEATURES = 8;

interface Tally<Kind> {
  count: number;
  listed: Finding<Kind>[];
  places: Map<string, Finding<Kind> | undefined>;
}

/**
 * Collects faults or flaws: counts all, and lists the first `limit` of each kind. To bound the memory, those past the
 * first `most` of a kind are never listed, and are counted without regard to their places.
 */
export class Findings<Kind extends string> {
  private readonly tallies = new Map<Kind, Tally<Kind>>();

  constructor(
    kinds: Record<Kind, unknown>,
    private readonly most: number,
    private readonly limit = most,
  ) {
    for (const kind of Object.keys(kinds)) this.tallies.set(kind as Kind, { count: 0, listed: [], places: new Map() });
  }

  add(kind: Kind, features: FeatureRef[], [x, y]: Point, message: string): Finding<Kind> | undefined {
    const tally = this.tallyOf(kind);
    if (tally.count++ >= Math.min(this.limit, this.most)) return undefined;
    const finding = { kind, features: withNew([], features), x, y, message };
    tally.listed.push(finding);
    return finding;
  }

  /** As `add`, but a second finding of the kind at the same place only adds its features: a border has two owners. */
  addOnce(kind: Kind, features: FeatureRef[], at: Point, message: string): void {
    if (this.merelyCounted(kind)) return;
    const { places } = this.tallyOf(kind);
    const place = String(at);
    if (places.has(place)) withNew(places.get(place)?.features ?? [], features);
    else places.set(place, this.add(kind, features, at, message));
  }

  /** Counts a finding if it is past the most of its kind, and says so: the caller need not work out its details. */
  merelyCounted(kind: Kind): boolean {
    const tally = this.tallyOf(kind);
    if (tally.count < this.most) return false;
    tally.count++;
    return true;
  }

  counts(): Partial<Record<Kind, number>> {
    const counts: Partial<Record<Kind, number>> = {};
    for (const [kind, { count }] of this.tallies) if (count > 0) counts[kind] = count;
    return counts;
  }

  total(): number {
    return [...this.tallies.values()].reduce((sum, { count }) => sum + count, 0);
  }

  list(): Finding<Kind>[] {
    return [...this.tallies.values()].flatMap(({ listed }) => listed);
  }

  private tallyOf(kind: Kind): Tally<Kind> {
    return this.tallies.get(kind) as Tally<Kind>;
  }
}

function withNew(known: FeatureRef[], features: FeatureRef[]): FeatureRef[] {
  for (const ref of features) {
    const same = (other: FeatureRef): boolean =>
      other.feature === ref.feature && other.layer === ref.layer && other.context === ref.context;
    if (known.length < MOST_FEATURES && !known.some(same)) known.push(ref);
  }
  return known;
}
