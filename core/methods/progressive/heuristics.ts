/** The strategies that settle one level at a time (Reddingius 2017, section 5.2). */
import { gather } from '../../geometry/mask.js';
import type { Course } from '../../measures/measure.js';
import type { Brief, Method } from '../method.js';
import { optimal } from '../optimal.js';
import { ShortcutSearch } from '../shortcuts/search.js';
import { briefAt, type Ladder, type Proposal } from './ladder.js';
import { lengthOf } from './stretches.js';

/** Chooses among `finer[from..to]`, the vertices that the level before kept on one stretch, its ends included. */
type Thinning = (brief: Brief, finer: number[]) => (from: number, to: number) => number[];

/** The coarsest level first; each finer one simplifies the runs of its chords. */
export async function topDown(ladder: Ladder, method: Method): Promise<Proposal> {
  const { stretches, tolerances } = ladder;
  const { pace } = ladder.survey;
  const depth = begin(ladder);
  for (let level = tolerances.length - 1; level >= 0; level--) {
    const proposer = method.proposer(briefAt(ladder, level));
    for (const [stretch, last] of stretches.last.entries())
      for (let first = stretches.first[stretch], end = first + 1; end <= last; end++) {
        if (end < last && depth[end] === 0) continue;
        if (end - first > 1) for (const vertex of proposer.propose(first, end)) depth[vertex] = level + 1;
        if (pace.advance(end - first)) await pace.pause();
        first = end;
      }
  }
  return { depth };
}

/** The finest level first; each coarser one is the fewest of its vertices that stay within tolerance of the original. */
export const bottomUp = (ladder: Ladder): Promise<Proposal> => thinUpwards(ladder, fewestAmong);

/**
 * Cao, Wolfson and Trajcevski simplify the level before as if it were the original, so that errors add up. Here a chord
 * that strays too far from the true original is then mended as in `bottomUp`.
 */
export const cao = (ladder: Ladder): Promise<Proposal> =>
  thinUpwards(ladder, (brief, finer) => {
    const course = courseThrough(brief.course, finer);
    const proposer = optimal.proposer({ ...brief, course, gauge: brief.measure.gauge(course) });
    const mend = fewestAmong(brief, finer);
    return (from, to) => {
      const ends = [from, ...proposer.propose(from, to), to];
      return ends
        .slice(1)
        .flatMap((end, i) => [...mend(ends[i], end), finer[end]])
        .slice(0, -1);
    };
  });

const fewestAmong: Thinning = (brief, among) => {
  const search = new ShortcutSearch(brief);
  // The finer level's own chords are always a way through.
  return (from, to) => search.fewest(among[from], among[to], { among }) ?? among.slice(from + 1, to);
};

async function thinUpwards(ladder: Ladder, thinning: Thinning): Promise<Proposal> {
  const { stretches, tolerances } = ladder;
  const { pace } = ladder.survey;
  const depth = begin(ladder);
  /** The vertices of the level before, with the ends of each stretch that has any, and where each stretch starts. */
  let finer: number[] = [];
  let starts = [0];
  const finest = optimal.proposer(briefAt(ladder, 0));
  for (const [stretch, last] of stretches.last.entries()) {
    const first = stretches.first[stretch];
    record(first, finest.propose(first, last), last, 0);
    if (pace.advance((last - first) * tolerances.length * 0.5)) await pace.pause();
  }
  for (let level = 1; level < tolerances.length && finer.length > 0; level++) {
    const [vertices, bounds] = [finer, starts];
    const thin = thinning(briefAt(ladder, level), vertices);
    [finer, starts] = [[], [0]];
    for (let i = 1; i < bounds.length; i++) {
      const [first, last] = [vertices[bounds[i - 1]], vertices[bounds[i] - 1]];
      record(first, thin(bounds[i - 1], bounds[i] - 1), last, level);
      if (pace.advance((last - first) * 0.5)) await pace.pause();
    }
  }
  return { depth };

  function record(first: number, kept: number[], last: number, level: number): void {
    if (kept.length === 0) return;
    finer.push(first);
    for (const vertex of kept) {
      depth[vertex] = level + 1;
      finer.push(vertex);
    }
    starts.push(finer.push(last));
  }
}

function begin({ survey, stretches, tolerances }: Ladder): Uint16Array {
  survey.pace.begin('Proposing levels', tolerances.length * lengthOf(stretches));
  return new Uint16Array(survey.course.xy.length / 2);
}

function courseThrough({ xy, scale, time }: Course, vertices: number[]): Course {
  return {
    xy: gather(xy, vertices, 2),
    scale: scale && gather(scale, vertices, 2),
    time: time && gather(time, vertices, 1),
  };
}
