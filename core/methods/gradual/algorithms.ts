import { samePlace } from '../../geometry/boxes.js';
import { ownerOf } from '../../geometry/shapes.js';
import type { Survey } from '../progressive/chord-errors.js';
import { lengthOf, type Stretches } from '../progressive/stretches.js';
import { bottomUpMerge, exactMerge, topDownMerge } from './merges.js';
import { chargesOf, type Objective } from './objectives.js';
import { inOrder, randomOrder, seededRandom, treeOrder } from './orders.js';
import type { RemovalQueue } from './queue.js';
import { recurrenceOrder, type Scheme } from './recurrence.js';

export interface Task {
  survey: Survey;
  stretches: Stretches;
  objective: Objective;
  seed: number;
  /** The error of the present chord from each kept vertex, which changes as vertices go. */
  chordError: Float64Array;
}

/** Puts a vertex in the queue for removal, or moves it there, given its neighbours of the moment. */
export type Enqueue = (queue: RemovalQueue, before: number, vertex: number, after: number) => void;

export interface Algorithm {
  name: string;
  /** The most vertices between two that always stay, those included, under an objective; 0 if it does not serve it. */
  longest(objective: Objective): number;
  prepare(task: Task): Enqueue | Promise<Enqueue>;
}

const ANY_LENGTH = (): number => Infinity;
/** By the power of the length with which time grows. */
const LONGEST = { square: 50_000, cube: 3000, fourth: 500, fifth: 250 };
/** The base and the exponent of Practical Greedy's bounds, as in Krumbholz's experiments. */
const BASE = 2;
const EXPONENT = 2;

/** Always the vertex whose new chord has the least key. Of equals the shortest, so that a straight line halves evenly. */
function greedy(
  name: string,
  keyFor: (task: Task) => (error: number, before: number, vertex: number) => number,
): Algorithm {
  return {
    name,
    longest: ANY_LENGTH,
    prepare(task) {
      const { gauge } = task.survey;
      const keyOf = keyFor(task);
      return (queue, before, vertex, after) =>
        queue.set(
          vertex,
          keyOf(gauge.error(before, after), before, vertex),
          (after - before) * 2 ** 27 + (vertex % 2 ** 27),
        );
    },
  };
}

/** Rounds an error up to twice that of its whole stretch over a power of the base, but not below a floor. */
function practicalBound({ survey, stretches }: Task): (error: number, before: number) => number {
  const wholes = Float64Array.from(stretches.first, (first, i) => survey.gauge.error(first, stretches.last[i]));
  return (error, before) => {
    const stretch = ownerOf(stretches.first, before);
    const floor = wholes[stretch] / (stretches.last[stretch] - stretches.first[stretch] + 1) ** EXPONENT;
    let bound = 2 * wholes[stretch];
    while (bound > 0 && bound >= floor && bound / BASE >= error) bound /= BASE;
    return Math.max(bound, error);
  };
}

/**
 * Fixes the order inside each stretch beforehand. Stretches are then interleaved as the top-down merge would do it: a
 * step is queued under the least that the largest error will be from then on.
 */
function planned(
  name: string,
  longest: Algorithm['longest'],
  plannerFor: (task: Task) => (first: number, last: number) => Uint32Array,
): Algorithm {
  return {
    name,
    longest,
    async prepare(task) {
      const { stretches, objective, chordError } = task;
      const { gauge, pace } = task.survey;
      const plan = plannerFor(task);
      const largest = { chords: objective.name === 'sum-max-total' ? 'total' : 'active', within: 'max' } as const;
      const key = new Float64Array(chordError.length);
      const turn = new Uint32Array(chordError.length);
      pace.begin('Planning the order', lengthOf(stretches));
      for (const [stretch, last] of stretches.last.entries()) {
        const first = stretches.first[stretch];
        const order = plan(first, last);
        const charges = chargesOf(largest, last - first + 1, order, (before, _, after) => {
          if (after - before > 1000) pace.pulse();
          return gauge.error(first + before, first + after);
        });
        for (let step = order.length - 1, least = Infinity; step >= 0; step--) {
          key[first + order[step]] = least = Math.min(least, charges[step]);
          turn[first + order[step]] = first + step;
        }
        if (pace.advance(last - first)) await pace.pause();
      }
      return (queue, _, vertex) => queue.set(vertex, key[vertex], turn[vertex]);
    },
  };
}

function recurrence(name: string, longest: Algorithm['longest'], scheme: Scheme): Algorithm {
  return planned(name, longest, ({ survey, objective }) => (first, last) => {
    const closed = samePlace(survey.course.xy, first, last);
    return recurrenceOrder(survey, first, last, closed, objective, scheme);
  });
}

/** The faster schemes differ from `dnc` only where errors add up within a step. */
const variant = (name: string, scheme: Scheme): Algorithm =>
  recurrence(name, ({ within }) => (within === 'sum' ? LONGEST.fourth : 0), scheme);

const EXACT_MERGE = { estimate: exactMerge, merge: exactMerge };

/** The first is the default. */
export const ALGORITHMS: readonly Algorithm[] = [
  greedy('greedy', () => (error) => error),
  recurrence('exact', ({ within, chords }) => (within === 'max' && chords !== 'total' ? LONGEST.cube : 0), EXACT_MERGE),
  recurrence('dnc', ({ within }) => (within === 'max' ? LONGEST.cube : LONGEST.fifth), EXACT_MERGE),
  variant('dnc-gtd', { estimate: topDownMerge, merge: topDownMerge }),
  variant('dnc-gbu', { estimate: bottomUpMerge, merge: bottomUpMerge }),
  variant('dnc-gtd-exact', { estimate: topDownMerge, merge: exactMerge }),
  variant('dnc-gbu-exact', { estimate: bottomUpMerge, merge: exactMerge }),
  variant('dnc-mest-gtd', { estimate: 'mean', merge: topDownMerge }),
  variant('dnc-mest-gbu', { estimate: 'mean', merge: bottomUpMerge }),
  greedy('practical-greedy', practicalBound),
  greedy(
    'greedy-difference',
    ({ chordError }) =>
      (error, before, vertex) =>
        error - chordError[before] - chordError[vertex],
  ),
  planned(
    'in-order',
    () => LONGEST.square,
    () => (first, last) => inOrder(last - first + 1),
  ),
  planned('random', ANY_LENGTH, ({ seed }) => {
    const random = seededRandom(seed);
    return (first, last) => randomOrder(last - first + 1, random);
  }),
  planned('tree', ANY_LENGTH, () => (first, last) => treeOrder(last - first + 1)),
];
