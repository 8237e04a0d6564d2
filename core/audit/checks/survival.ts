import { APART, coincide, contact } from '../../geometry/predicates.js';
import { HOLE, SHELL } from '../../geometry/shapes.js';
import { NONE } from '../match/pairing.js';
import { signedArea } from '../space/area.js';
import { boxOf, pointAt } from '../space/boxes.js';
import type { Inquiry } from './check.js';

/** Features, parts and rings survive; a line keeps its ends; what is closed keeps an area and its direction. */
export async function checkSurvival(inquiry: Inquiry): Promise<void> {
  const { survey, chords, faults } = inquiry;
  const { original } = survey;
  await inquiry.each('Checking parts and rings', original.features, (feature) => {
    const paths = original.pathsOf(feature);
    const gone = chords.sheet.pathsOf(feature).length === 0;
    const lost = paths.filter((path) => chords.resultPath[path] === NONE && !mayGo(inquiry, path, gone));
    for (const path of gone ? lost.slice(0, 1) : lost) {
      const at = pointAt(original.xy, original.first(path));
      const part = original.shapes.pathKind[path] === HOLE ? 'hole' : 'part';
      if (gone) faults.add('feature-lost', survey.refs(path), at, 'The feature, or all its geometry, is gone.');
      else faults.add('part-lost', survey.refs(path), at, `A ${part} is gone.`);
    }
    for (const path of paths) if (chords.resultPath[path] !== NONE) checkPath(inquiry, path);
  });
}

function checkPath({ survey, chords, faults }: Inquiry, source: number): void {
  const { original } = survey;
  const { sheet } = chords;
  const path = chords.resultPath[source];
  if (!original.isRing(source))
    for (const end of ['first', 'last'] as const) {
      const found = [sheet.first(path), sheet.last(path)].some((v) =>
        coincide(original.xy, original[end](source), sheet.xy, v),
      );
      const at = pointAt(original.xy, original[end](source));
      if (!found) faults.addOnce('end-lost', survey.refs(source), at, 'The line no longer ends here.');
    }
  const area = original.isClosed(source) ? signedArea(original.shapes, source) : 0;
  if (area === 0) return;
  const left = sheet.isClosed(path) ? signedArea(sheet.shapes, path) : 0;
  // Without runs, a ring that turned over cannot be told from one that a format wound the other way.
  if (left === 0 || (left > 0 !== area > 0 && chords.hasRuns(path))) {
    const what = original.isRing(source) ? 'ring' : 'closed line';
    const message = left === 0 ? `The ${what} has no area left.` : `The ${what} now runs the other way round.`;
    faults.add('collapsed', survey.refs(source), pointAt(sheet.xy, sheet.first(path)), message);
  }
}

/** Whether `minArea` allows a path to go: it is small, not the last part of a polygon, and no other feature touches it. */
function mayGo({ survey, options }: Inquiry, path: number, lastPart: boolean): boolean {
  const { original, ruler } = survey;
  const { xy, featureOf } = original;
  if (!options.minArea || !original.isClosed(path)) return false;
  if (lastPart && original.shapes.pathKind[path] === SHELL) return false;
  // The scale varies over the ring, and the smallest gives the benefit of the doubt.
  const [, south, , north] = boxOf(xy, original.first(path), original.last(path));
  const scale = Math.min(ruler.areaScale([0, south]), ruler.areaScale([0, north]));
  if (Math.abs(signedArea(original.shapes, path)) * scale >= options.minArea) return false;
  if ((options.scope ?? 'all') !== 'all') return true;
  for (let a = original.first(path); a < original.last(path); a++) {
    const touches = (c: number, d: number, other: number): boolean =>
      featureOf[other] !== featureOf[path] && contact(xy, a, a + 1, xy, c, d) !== APART;
    if (original.segments.some(boxOf(xy, a, a + 1), touches)) return false;
  }
  return true;
}
