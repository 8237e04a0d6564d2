/**
 * The one recurrence behind the exact and the divide-and-conquer orders (Krumbholz 2023). The order for the part of a
 * line from i to j picks the vertex k that goes last, merges the orders for i to k and k to j, and then removes k.
 * Algorithms differ in how they judge a k, and in how they merge.
 */
import { side } from '../../geometry/predicates.js';
import { chordErrors, type Survey } from '../progressive/chord-errors.js';
import { both, type Merge } from './merges.js';
import type { Objective } from './objectives.js';

export interface Scheme {
  /**
   * Judges a k where errors add up within a step: by a trial merge, or by the mean number of steps for which each
   * side's charges last. Under the other objectives the cost of the best merge is known without making it.
   */
  estimate: Merge | 'mean';
  merge: Merge;
}

/** An order for a part of the line, and what is charged after 0, 1, 2 ... of its removals. */
interface Part {
  order: Uint32Array;
  charges: Float64Array;
}

const NO_CHARGES = Float64Array.of(0);

/**
 * The order for the vertices strictly between `first` and `last`, counted from `first`. If the stretch is `closed`, the
 * last two are not meant to go: they are the corners of the triangle that is cheapest to reach.
 */
export function recurrenceOrder(
  survey: Survey,
  first: number,
  last: number,
  closed: boolean,
  objective: Objective,
  scheme: Scheme,
): Uint32Array {
  const table = new Table(last - first + 1, objective, scheme);
  const errorsFrom = chordErrors(survey);
  const errors = new Float64Array(table.count);
  for (let i = table.count - 3; i >= 0; i--) {
    errorsFrom(first + i, last, errors);
    for (let j = i + 2; j < table.count; j++) {
      table.solve(i, j, errors[j - i]);
      survey.pace.pulse((table.count - i) ** 3 / table.count ** 2);
    }
  }
  const corners = closed ? table.bestCorners(survey.course.xy.subarray(2 * first, 2 * last + 2)) : [];
  return Uint32Array.from([...table.orderBetween([0, ...corners, table.count - 1]), ...corners]);
}

class Table {
  /** The objective's value for i to j, at both [i, j] and [j, i], so that either side of a k is read along a row. */
  private readonly cost: Float64Array;
  /** The charge for the last step from i to j, laid out in the same way. */
  private readonly lastCharge: Float64Array;
  private readonly lastToGo: Uint16Array;
  /** Every step's charge, kept only where errors add up within a step. */
  private readonly charges: Float64Array[] | undefined;
  private readonly fromLeft: Uint8Array;
  private readonly adds: boolean;

  constructor(
    readonly count: number,
    private readonly objective: Objective,
    private readonly scheme: Scheme,
  ) {
    this.cost = new Float64Array(count * count);
    this.lastCharge = new Float64Array(count * count);
    this.lastToGo = new Uint16Array(count * count);
    this.fromLeft = new Uint8Array(count);
    this.adds = objective.within === 'sum';
    if (this.adds) this.charges = new Array<Float64Array>(count * count).fill(NO_CHARGES);
  }

  /** Needs every shorter part inside i to j solved. */
  solve(i: number, j: number, error: number): void {
    const { count, cost, lastCharge, charges, objective } = this;
    const k = charges ? this.cheapestMerge(i, j, error, charges) : this.cheapestSides(i, j, error);
    const left = i * count + k;
    const right = k * count + j;
    const cell = i * count + j;
    const charge = this.chargeAfter(error, left, right);
    let sides = both(cost[left], cost[right], objective.across === 'sum');
    if (charges) {
      sides = this.scheme.merge(charges[left], charges[right], true, this.fromLeft);
      charges[cell] = this.mergedCharges(charges[left], charges[right], charge);
    }
    cost[cell] = cost[j * count + i] = both(sides, charge, objective.across === 'sum');
    lastCharge[cell] = lastCharge[j * count + i] = charge;
    this.lastToGo[cell] = k;
  }

  /** The two vertices that, with the start, make the cheapest triangle that turns the way the ring does. */
  bestCorners(xy: Float64Array): number[] {
    const { count, cost } = this;
    const turn = (a: number, b: number): number =>
      side(xy[0], xy[1], xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1]);
    const share = (i: number, j: number): number => cost[i * count + j] / (this.adds ? j - i : 1);
    const sums = this.objective.across === 'sum';
    let area = 0;
    for (let v = 1; v < count - 2; v++) area += turn(v, v + 1);
    let corners: number[] = [];
    let least = Infinity;
    for (let a = 1; a < count - 2; a++)
      for (let b = a + 1; b < count - 1; b++) {
        const total = both(both(share(0, a), share(a, b), sums), share(b, count - 1), sums);
        if (total >= least || turn(a, b) * area <= 0) continue;
        least = total;
        corners = [a, b];
      }
    return corners;
  }

  /** The order for everything between the given vertices, by the same merges that the table chose. */
  orderBetween(ends: number[]): Uint32Array {
    const { count } = this;
    const cells = ends.slice(1).map((end, i) => ends[i] * count + end);
    const outermost = cells.length;
    const isPart = (cell: number): boolean => this.lastToGo[cell] > 0;
    const halves = (cell: number): number[] => {
      const k = this.lastToGo[cell];
      return [cell - (cell % count) + k, k * count + (cell % count)];
    };
    for (const cell of cells) if (isPart(cell)) cells.push(...halves(cell));

    const parts = new Map<number, Part>();
    const take = (cell: number): Part => {
      const part = parts.get(cell) ?? { order: new Uint32Array(0), charges: NO_CHARGES };
      parts.delete(cell);
      return part;
    };
    for (const cell of cells.filter(isPart).reverse()) {
      const [left, right] = halves(cell).map(take);
      parts.set(cell, this.join(left, right, cell));
    }
    return cells
      .slice(0, outermost)
      .map(take)
      .reduce((left, right) => this.join(left, right)).order;
  }

  /** Merges two parts, and if they are the halves of a cell, then removes the vertex between them. */
  private join(left: Part, right: Part, cell?: number): Part {
    const merged = left.order.length + right.order.length;
    const order = new Uint32Array(cell === undefined ? merged : merged + 1);
    this.scheme.merge(left.charges, right.charges, this.adds, this.fromLeft);
    for (let i = 0, j = 0; i + j < merged;) order[i + j] = this.fromLeft[i + j] ? left.order[i++] : right.order[j++];
    if (cell !== undefined) order[merged] = this.lastToGo[cell];
    const charges = this.mergedCharges(left.charges, right.charges, cell === undefined ? 0 : this.lastCharge[cell]);
    return { order, charges: charges.subarray(0, order.length + 1) };
  }

  /** The charges of the merge just made, followed by one more. */
  private mergedCharges(left: Float64Array, right: Float64Array, last: number): Float64Array {
    const charges = new Float64Array(left.length + right.length);
    for (let i = 0, j = 0, step = 1; step < charges.length - 1; step++) {
      if (this.fromLeft[step - 1]) i++;
      else j++;
      charges[step] = both(left[i], right[j], this.adds);
    }
    charges[charges.length - 1] = last;
    return charges;
  }

  private chargeAfter(error: number, left: number, right: number): number {
    if (this.objective.chords !== 'total') return error;
    return both(error, both(this.lastCharge[left], this.lastCharge[right], this.adds), this.adds);
  }

  private cheapestSides(i: number, j: number, error: number): number {
    const { cost } = this;
    const sums = this.objective.across === 'sum';
    const remembers = this.objective.chords === 'total';
    const left = i * this.count;
    const right = j * this.count;
    let best = i + 1;
    let least = Infinity;
    for (let k = i + 1; k < j; k++) {
      let total = both(cost[left + k], cost[right + k], sums);
      if (total > least) continue;
      if (remembers) total += this.chargeAfter(error, left + k, right + k);
      // Of equals, the one nearest the middle keeps the tree shallow.
      if (total < least || (total === least && 2 * k - i - j < i + j - 2 * best)) [best, least] = [k, total];
    }
    return best;
  }

  private cheapestMerge(i: number, j: number, error: number, charges: Float64Array[]): number {
    const { cost, count } = this;
    const { estimate } = this.scheme;
    let best = i + 1;
    let least = Infinity;
    for (let k = i + 1; k < j; k++) {
      const left = i * count + k;
      const right = k * count + j;
      const sides =
        estimate === 'mean'
          ? (j - i - 1) * (cost[left] / (k - i) + cost[right] / (j - k))
          : estimate(charges[left], charges[right], true, this.fromLeft);
      const total = sides + this.chargeAfter(error, left, right);
      if (total < least) [best, least] = [k, total];
    }
    return best;
  }
}
