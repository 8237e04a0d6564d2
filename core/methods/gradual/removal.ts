import { Draft } from '../../constraints/draft.js';
import type { Network } from '../../constraints/network.js';
import { KEPT } from '../../model/result.js';
import { lengthOf } from '../progressive/stretches.js';
import type { Enqueue, Task } from './algorithms.js';
import { RemovalQueue } from './queue.js';

export interface Removals {
  /** Vertices of the course, first removed first. */
  vertices: Int32Array;
  /** The error of the chord that each removal made. */
  errors: Float64Array;
}

/**
 * Removes vertices in the order of a queue until the rules allow no more. A removal that they refuse waits, and is
 * queued again when one of its neighbours goes, or an end of the chord that was in its way.
 */
export async function removeAll(network: Network, task: Task, enqueue: Enqueue): Promise<Removals> {
  const { stretches, chordError } = task;
  const { gauge, pace } = task.survey;
  const { fixed } = network;
  const free = lengthOf(stretches) - stretches.first.length;
  pace.begin('Ranking vertices', free);
  const draft = new Draft(
    network,
    fixed.map((reason) => reason || KEPT.tolerance),
  );
  const previous = new Int32Array(fixed.length).map((_, vertex) => vertex - 1);
  const next = previous.map((vertex) => vertex + 2);
  const queue = new RemovalQueue(network.paths.start);
  const waitingFor = new Map<number, number[]>();
  const vertices = new Int32Array(free);
  const errors = new Float64Array(free);
  let count = 0;

  function offer(vertex: number): void {
    if (fixed[vertex] === 0 && draft.keep[vertex] !== 0) enqueue(queue, previous[vertex], vertex, next[vertex]);
  }

  function wait(vertex: number, blocker: number): void {
    if (fixed[blocker] !== 0) return;
    const waiting = waitingFor.get(blocker);
    if (!waiting) waitingFor.set(blocker, [vertex]);
    else if (!waiting.includes(vertex)) waiting.push(vertex);
  }

  function record(before: number, vertex: number, after: number): void {
    next[before] = after;
    previous[after] = before;
    vertices[count] = vertex;
    errors[count++] = chordError[before] = gauge.error(before, after);
    offer(before);
    offer(after);
    waitingFor.get(vertex)?.forEach(offer);
    waitingFor.delete(vertex);
  }

  stretches.first.forEach((first, stretch) => {
    for (let vertex = first + 1; vertex < stretches.last[stretch]; vertex++) offer(vertex);
  });
  while (queue.size > 0) {
    // A rule about a whole path names no blocker, and any removal from that path may satisfy it.
    const unexplained = new Set<number>();
    const countBefore = count;
    while (queue.size > 0) {
      const vertex = queue.pop();
      const before = previous[vertex];
      const after = next[vertex];
      const refusal = draft.tryReplace(before, after);
      if (!refusal) record(before, vertex, after);
      else if (refusal.blocker) for (const end of refusal.blocker) wait(vertex, end);
      else unexplained.add(vertex);
      if (after - before > 1000) pace.pulse();
      if (pace.advance(refusal ? 0 : 1)) await pace.pause();
    }
    if (count > countBefore) unexplained.forEach(offer);
  }
  return { vertices: vertices.subarray(0, count), errors: errors.subarray(0, count) };
}
