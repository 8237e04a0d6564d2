import { coincide } from '../../geometry/predicates.js';
import { pointAt } from '../space/boxes.js';
import type { Inquiry } from './check.js';

const NO_VERTEX = -1;

/** The times that paths come to shared places. A vertex repeated in a row is one visit. */
interface Visits {
  vertex: number[];
  /** The path of the result. */
  path: number[];
  kept: number[];
  /** Two for each visit: the vertices at the places before and after, or NO_VERTEX. */
  neighbours: number[];
}

/** A vertex that paths share is kept by all or by none, and a junction by all. */
export async function checkShared(inquiry: Inquiry): Promise<void> {
  if (!inquiry.amongPaths('shared')) return;
  const { survey, chords } = inquiry;
  const { xy } = survey.original;
  const { shared } = await survey.contacts(inquiry.pace);
  if (!shared.includes(1)) return;
  const visits: Visits = { vertex: [], path: [], kept: [], neighbours: [] };
  await inquiry.each('Finding shared vertices', chords.sheet.paths, (path) => {
    if (chords.hasRuns(path)) addVisits(inquiry, path, shared, visits);
  });

  const { vertex, path } = visits;
  const { featureOf } = chords.sheet;
  const apart = inquiry.options.scope === 'independent';
  const order = (i: number, j: number): number =>
    xy[2 * vertex[i]] - xy[2 * vertex[j]] ||
    xy[2 * vertex[i] + 1] - xy[2 * vertex[j] + 1] ||
    (apart ? featureOf[path[i]] - featureOf[path[j]] : 0);
  const sorted = vertex.map((_, i) => i).sort(order);
  let start = 0;
  await inquiry.each('Checking shared vertices', sorted.length, (i) => {
    if (i + 1 < sorted.length && order(sorted[i], sorted[i + 1]) === 0) return;
    checkPlace(inquiry, visits, sorted.slice(start, i + 1));
    start = i + 1;
  });
}

function addVisits({ chords }: Inquiry, path: number, shared: Uint8Array, visits: Visits): void {
  const { original, kept } = chords;
  const { xy } = original;
  const source = chords.sourcePath[path];
  const [first, last] = [original.first(source), original.last(source)];
  // The vertices at the end of a ring belong to its first visit.
  let tail = last + 1;
  if (original.isRing(source)) while (tail > first + 1 && coincide(xy, tail - 1, xy, first)) tail--;
  const wraps = tail <= last;
  for (let from = first, to = first; from < tail; from = to) {
    let isShared = 0;
    let isKept = 0;
    for (; to < tail && coincide(xy, from, xy, to); to++) {
      isShared |= shared[to];
      isKept |= kept[to];
    }
    if (from === first)
      for (let v = tail; v <= last; v++) {
        isShared |= shared[v];
        isKept |= kept[v];
      }
    if (!isShared) continue;
    visits.vertex.push(from);
    visits.path.push(path);
    visits.kept.push(isKept);
    visits.neighbours.push(from > first ? from - 1 : wraps ? tail - 1 : NO_VERTEX, to <= last ? to : NO_VERTEX);
  }
}

function checkPlace(inquiry: Inquiry, visits: Visits, here: number[]): void {
  const { xy } = inquiry.survey.original;
  const dropping = here.filter((visit) => !visits.kept[visit]);
  if (dropping.length === 0) return;
  const ways: number[] = [];
  for (let i = 0; i < 2 * here.length && ways.length < 3; i++) {
    const next = visits.neighbours[2 * here[i >> 1] + (i & 1)];
    if (next !== NO_VERTEX && !ways.some((known) => coincide(xy, known, xy, next))) ways.push(next);
  }
  const isJunction = ways.length > 2;
  if (!isJunction && dropping.length === here.length) return;
  const refs = [...dropping, ...here].flatMap((visit) => inquiry.refs(visits.path[visit]));
  const at = pointAt(xy, visits.vertex[here[0]]);
  const share = `${dropping.length} of the ${here.length} paths`;
  if (isJunction) inquiry.faults.add('junction-dropped', refs, at, `${share} that meet here dropped the junction.`);
  else inquiry.faults.add('border-split', refs, at, `${share} that share this vertex dropped it.`);
}
