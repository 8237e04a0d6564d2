import { Heap } from '../../geometry/heap.js';
import { both } from './merges.js';

/** What an order is judged by. Each step is charged for some chords' errors, and the charges are put together. */
export interface Objective {
  name: string;
  /** The chord that the step made, those of the line that it left, or all that were made so far. */
  chords: 'new' | 'active' | 'total';
  within: 'max' | 'sum';
  across: 'max' | 'sum';
}

export const OBJECTIVES: Objective[] = [
  { name: 'max', chords: 'new', within: 'max', across: 'max' },
  { name: 'sum', chords: 'new', within: 'max', across: 'sum' },
  { name: 'sum-max-active', chords: 'active', within: 'max', across: 'sum' },
  { name: 'sum-max-total', chords: 'total', within: 'max', across: 'sum' },
  { name: 'sum-sum-active', chords: 'active', within: 'sum', across: 'sum' },
  { name: 'sum-sum-total', chords: 'total', within: 'sum', across: 'sum' },
];

/** The error of the chord that the removal of a vertex makes between its neighbours of the moment. */
export type RemovalError = (before: number, vertex: number, after: number) => number;

/** The charge for each step of an order, on a line of `count` vertices. */
export function chargesOf(
  { chords, within }: Pick<Objective, 'chords' | 'within'>,
  count: number,
  order: ArrayLike<number>,
  errorOf: RemovalError,
): Float64Array {
  const previous = new Int32Array(count).map((_, v) => v - 1);
  const next = previous.map((v) => v + 2);
  const charge = chords === 'active' ? activeCharge(within, count) : undefined;
  const charges = new Float64Array(order.length);
  for (let step = 0; step < order.length; step++) {
    const vertex = order[step];
    const before = previous[vertex];
    const after = next[vertex];
    next[before] = after;
    previous[after] = before;
    const error = errorOf(before, vertex, after);
    if (charge) charges[step] = charge(before, vertex, error);
    else charges[step] = chords === 'total' && step > 0 ? both(charges[step - 1], error, within === 'sum') : error;
  }
  return charges;
}

export function costOf(objective: Objective, count: number, order: ArrayLike<number>, errorOf: RemovalError): number {
  const sums = objective.across === 'sum';
  return chargesOf(objective, count, order, errorOf).reduce((cost, charge) => both(cost, charge, sums), 0);
}

/** Follows the chords of the line, each named by its first vertex, as one replaces two. */
function activeCharge(within: 'max' | 'sum', count: number): (before: number, vertex: number, error: number) => number {
  if (within === 'max') {
    const largest = new Heap(count);
    return (before, vertex, error) => {
      largest.delete(vertex);
      largest.set(before, -error);
      return -largest.least;
    };
  }
  const errors = new Float64Array(count);
  let sum = 0;
  return (before, vertex, error) => {
    sum += error - errors[before] - errors[vertex];
    errors[before] = error;
    return sum;
  };
}
