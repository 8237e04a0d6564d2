import type { Draft } from '../constraints/draft.js';
import { convexHull, vertexRange } from '../geometry/convex-hull.js';
import { AreaGauge } from '../measures/area.js';
import { keptFrom, type Stretch } from './stretches.js';

/** Steps go on to this share of what gamma asks for, since they are cheap. */
const LEVEL = 1e-3;
const MOST_MOVES = 64;
const MOST_REFUSALS = 16;
/** How many chords a step replaces with two. */
const ADD = 1;
const MOVE = 2;

/** One stretch of a draft, and the steps that bring its chords' signed areas closer to cancelling, under the rules. */
export class Border {
  /** Gamma times the area of the stretch's convex hull. */
  readonly bound: number;
  private readonly refused = new Set<number>();

  constructor(
    private readonly draft: Draft,
    private readonly gauge: AreaGauge,
    readonly stretch: Stretch,
    gamma: number,
  ) {
    const { first, last } = stretch;
    const { xy } = draft.network.course;
    const corners = convexHull(xy, vertexRange(first, last));
    const hull = new AreaGauge({
      xy: Float64Array.from(corners.flatMap((corner) => [xy[2 * corner], xy[2 * corner + 1]])),
    });
    this.bound = (gamma * hull.error(0, corners.length - 1) * gauge.unitAreaSum(first, last)) / (last - first + 1);
  }

  kept(): number[] {
    return keptFrom(this.draft.keep, this.stretch.first, this.stretch.last);
  }

  imbalance(path = this.kept()): number {
    return Math.abs(this.signedSum(path));
  }

  isLevel(): boolean {
    return this.imbalance() <= LEVEL * this.bound;
  }

  /** Moves kept vertices between their neighbours while that helps. */
  moveVertices(): void {
    this.refused.clear();
    for (let moves = 0; moves < MOST_MOVES && !this.isLevel() && this.step(MOVE); moves++);
  }

  /** Keeps one vertex more, if that helps. */
  addVertex(): boolean {
    this.refused.clear();
    if (!this.step(ADD)) return false;
    this.moveVertices();
    return true;
  }

  private step(chords: number): boolean {
    while (this.refused.size < MOST_REFUSALS) {
      const best = this.bestStep(chords);
      if (!best) break;
      const [before, vertex, after] = best;
      if (!this.draft.tryReplace(before, after, [vertex])) return true;
      this.refused.add(vertex);
    }
    return false;
  }

  /** The step that takes most from the imbalance, less half of what it adds to the chords' own areas. */
  private bestStep(chords: number): [before: number, vertex: number, after: number] | undefined {
    const { gauge } = this;
    const kept = this.kept();
    const sum = this.signedSum(kept);
    let best: [number, number, number] | undefined;
    let bestWorth = -Infinity;
    for (let i = 0; i + chords < kept.length; i++) {
      const [before, middle, after] = [kept[i], kept[i + 1], kept[i + chords]];
      const [oldIn, oldOut] = [gauge.signed(before, middle), gauge.signed(middle, after)];
      for (let vertex = before + 1; vertex < after; vertex++) {
        const [newIn, newOut] = [gauge.signed(before, vertex), gauge.signed(vertex, after)];
        const gain = Math.abs(sum) - Math.abs(sum + (newIn - oldIn) + (newOut - oldOut));
        const worth = gain - (Math.abs(newIn) + Math.abs(newOut) - Math.abs(oldIn) - Math.abs(oldOut)) / 2;
        if (gain <= 0 || worth <= bestWorth || this.refused.has(vertex)) continue;
        bestWorth = worth;
        best = [before, vertex, after];
      }
    }
    return best;
  }

  private signedSum(path: number[]): number {
    return path.reduce((sum, end, i) => (i > 0 ? sum + this.gauge.signed(path[i - 1], end) : 0), 0);
  }
}
