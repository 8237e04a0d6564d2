/** The objectives as they are defined, and the best order by trying them all. */
import { range } from '../../support/walks.js';

type ChordError = (first: number, last: number) => number;

const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
const max = (values: number[]) => Math.max(0, ...values);

export function definedCosts(count: number, order: Iterable<number>, error: ChordError): Record<string, number> {
  let left = range(0, count);
  const made: number[] = [];
  const steps = [...order].map((vertex) => {
    const at = left.indexOf(vertex);
    made.push(error(left[at - 1], left[at + 1]));
    left = left.filter((v) => v !== vertex);
    return { total: [...made], active: left.slice(1).map((v, i) => error(left[i], v)) };
  });
  return {
    max: max(made),
    sum: sum(made),
    'sum-max-active': sum(steps.map(({ active }) => max(active))),
    'sum-max-total': sum(steps.map(({ total }) => max(total))),
    'sum-sum-active': sum(steps.map(({ active }) => sum(active))),
    'sum-sum-total': sum(steps.map(({ total }) => sum(total))),
  };
}

export function permutations(items: number[]): number[][] {
  if (items.length <= 1) return [items];
  return items.flatMap((item) => permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
}

export function leastCosts(count: number, error: ChordError, orders = permutations(range(1, count - 1))) {
  const errors = range(0, count).map((i) => range(0, count).map((j) => (i < j ? error(i, j) : 0)));
  const least: Record<string, number> = {};
  for (const order of orders)
    for (const [name, cost] of Object.entries(definedCosts(count, order, (i, j) => errors[i][j])))
      least[name] = Math.min(least[name] ?? Infinity, cost);
  return least;
}
