import type { Network } from '../constraints/network.js';
import { IntList } from '../geometry/int-list.js';
import { MEASURES, measureNamed } from '../measures/index.js';
import type { Course, Measure } from '../measures/measure.js';
import { METHODS, methodNamed } from '../methods/index.js';
import type { Brief, Method, Proposer } from '../methods/method.js';
import { KEPT } from '../model/result.js';
import { runChunks, type Task } from '../threads/chunks.js';
import type { HeadStart } from './head-start.js';

const CHUNK_VERTICES = 16_384;

/** A worker can only look up what is in the tables, and on fewer vertices takes longer to warm up than it saves. */
export const suitsThreads = (method: Method, measure: Measure, vertices: number): boolean =>
  METHODS.includes(method) && MEASURES.includes(measure) && vertices >= (method.name === 'dp' ? 2_000_000 : 200_000);

interface Stretches {
  course: Course;
  tolerance: number;
  method: string;
  measure: string;
  /** The first and last vertex of each stretch. Chunk c has those from chunkStart[c] up to chunkStart[c + 1]. */
  ends: Int32Array;
  chunkStart: number[];
}

export const proposeTask: Task<Stretches, Int32Array> = {
  name: 'propose',
  open(stretches, pace) {
    const { course, tolerance } = stretches;
    const measure = measureNamed(stretches.measure);
    const brief = { course, measure, gauge: measure.gauge(course), tolerance, pace };
    return chunkRunner(stretches, methodNamed(stretches.method).proposer(brief));
  },
};

export interface Proposal {
  method: Method;
  brief: Brief;
  proposer: Proposer;
  /** Leave a stretch alone if one chord will do for it. */
  onlyIfOver: boolean;
  headStart?: HeadStart;
  threads?: number;
}

/** Adds the method's choice between each two vertices that `keep` has. */
export async function propose(network: Network, keep: Uint8Array, proposal: Proposal): Promise<void> {
  const { method, brief, proposer, onlyIfOver, headStart } = proposal;
  const { course, measure, gauge, tolerance, pace } = brief;
  const isSettled = (first: number, last: number): boolean =>
    (onlyIfOver && gauge.error(first, last, tolerance) <= tolerance) || !!headStart?.take(course, first, last, keep);
  headStart?.stop();
  const list = new StretchList();
  network.arcs.forEachStretch(
    keep,
    (first, last) => last - first < 2 || isSettled(first, last) || list.add(first, last),
  );
  const { vertices } = list;
  const { ends, chunkStart } = list.finish();
  const stretches = { course, tolerance, method: method.name, measure: measure.name, ends, chunkStart };
  const threads = suitsThreads(method, measure, vertices) ? proposal.threads : 1;
  const chunks = chunkStart.length - 1;
  const task = { name: proposeTask.name, open: () => chunkRunner(stretches, proposer) };
  pace.begin('Simplifying', vertices);
  for (const chosen of await runChunks(task, stretches, { chunks, chunkSize: vertices / chunks, threads }, pace))
    for (let i = 0; i < chosen.length; i++) keep[chosen[i]] = KEPT.tolerance;
}

function chunkRunner({ ends, chunkStart }: Stretches, proposer: Proposer): (chunk: number) => Int32Array {
  const chosen = new IntList();
  return (chunk) => {
    chosen.length = 0;
    for (let i = chunkStart[chunk]; i < chunkStart[chunk + 1]; i += 2)
      for (const vertex of proposer.propose(ends[i], ends[i + 1])) chosen.push(vertex);
    return chosen.view().slice();
  };
}

/** Deals stretches into chunks. */
export class StretchList {
  vertices = 0;
  private readonly ends = new IntList();
  private readonly chunkStart: number[] = [];
  private chunkEnd = 0;

  /** Returns the chunk of the stretch. One that has no vertex to choose is left out. */
  add(first: number, last: number): number {
    if (last - first < 2) return -1;
    if (this.vertices >= this.chunkEnd) {
      this.chunkStart.push(this.ends.length);
      this.chunkEnd = this.vertices + CHUNK_VERTICES;
    }
    this.ends.push(first);
    this.ends.push(last);
    this.vertices += last - first;
    return this.chunkStart.length - 1;
  }

  finish(): Pick<Stretches, 'ends' | 'chunkStart'> {
    return { ends: this.ends.view(), chunkStart: [...this.chunkStart, this.ends.length] };
  }
}
