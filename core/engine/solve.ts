import { Draft } from '../constraints/draft.js';
import { enforce } from '../constraints/enforce.js';
import { merge } from '../constraints/merge.js';
import type { Network } from '../constraints/network.js';
import type { Measure } from '../measures/measure.js';
import type { Brief, Method } from '../methods/method.js';
import { Pace } from '../model/pace.js';
import { KEPT } from '../model/result.js';
import type { HeadStart } from './head-start.js';
import { propose } from './propose.js';

export interface SolveOptions {
  tolerance: number;
  method: Method;
  measure: Measure;
  /** Not 0 at course vertices to start from. The method then works only on the chords that exceed the tolerance. */
  start?: Uint8Array;
  /** Not 0 at course vertices that must stay. A value of KEPT is taken as the reason. */
  locked?: Uint8Array;
  threads?: number;
  /** Taken with the same tolerance, method and measure. */
  headStart?: HeadStart;
}

/** The method proposes chords, the rules split them, and what can be merged again is merged. */
export async function solve(network: Network, options: SolveOptions, pace = new Pace()): Promise<Draft> {
  const { tolerance, method, measure, start, locked, threads, headStart } = options;
  const { course } = network;
  const brief: Brief = { course, measure, gauge: measure.gauge(course), tolerance, pace };
  const proposer = method.proposer(brief);
  const keep = network.fixed.slice();
  if (locked) for (let v = 0; v < keep.length; v++) keep[v] ||= locked[v];
  if (start) for (let v = 0; v < keep.length; v++) if (start[v] !== 0) keep[v] ||= KEPT.tolerance;

  await propose(network, keep, { method, brief, proposer, onlyIfOver: start !== undefined, threads, headStart });
  pace.begin('Indexing chords', 1);
  const draft = new Draft(network, keep);
  await enforce(draft, proposer, pace, threads);
  if (network.scope !== 'unconstrained') await merge(draft, brief.gauge, tolerance, pace, locked);
  return draft;
}
