import { meetingPoint } from '../../geometry/predicates.js';
import { NONE } from '../match/pairing.js';
import { boxOf, pointAt, type Point } from '../space/boxes.js';
import type { Sheet } from '../space/sheet.js';
import type { Inquiry } from './check.js';
import { SCALE_DRIFT } from './counterparts.js';
import { ROUNDING } from './tolerance.js';

/** A chord stays its distance from each context object, or, where its run was nearer, comes no nearer than that. */
export async function checkMinDistance(inquiry: Inquiry): Promise<void> {
  if (!inquiry.againstContext()) return;
  const { sheet, unchanged, sourcePath } = inquiry.chords;
  for (const [layer, { minDistance }] of (inquiry.scene.context ?? []).entries())
    if (minDistance)
      await inquiry.each('Checking distances', sheet.paths, (path) => {
        if (sourcePath[path] === NONE) return;
        for (let chord = sheet.first(path); chord < sheet.last(path); chord++)
          if (!unchanged[chord]) checkChord(inquiry, chord, path, layer, minDistance);
      });
}

function checkChord(inquiry: Inquiry, chord: number, path: number, layer: number, minDistance: number): void {
  const { ruler } = inquiry.survey;
  const context = inquiry.survey.context[layer];
  const { xy } = inquiry.chords.sheet;
  const box = boxOf(xy, chord, chord + 1);
  const nearest = new Map<number, { distance: number; c: number; d: number }>();
  context.segments.some(ruler.around(box, minDistance), (c, d, part) => {
    const distance = ruler.betweenSegments(xy, chord, chord + 1, context.xy, c, d);
    const object = context.featureOf[part];
    if (distance < (nearest.get(object)?.distance ?? minDistance)) nearest.set(object, { distance, c, d });
  });
  for (const [object, { distance, c, d }] of nearest) {
    const allowed = distance * (ruler.ellipsoid ? SCALE_DRIFT : 1 + ROUNDING) + ruler.noise(box);
    if (allowed >= minDistance || cameWithin(inquiry, chord, path, context, object, allowed)) continue;
    const refs = [...inquiry.refs(path), { layer, feature: object, context: true }];
    const message = `The path comes within ${inquiry.distanceText(distance)} of this context object; the minimum is ${inquiry.distanceText(minDistance)}.`;
    const ends = [pointAt(xy, chord), pointAt(xy, chord + 1), pointAt(context.xy, c), pointAt(context.xy, d)];
    const at = distance === 0 ? meetingPoint(xy, chord, chord + 1, context.xy, c, d) : closestEnd(inquiry, ends);
    inquiry.faults.addOnce('min-distance', refs, at, message);
  }
}

/** Whether the chord's run comes within a distance of an object; without a run, whether its whole original path does. */
function cameWithin(
  inquiry: Inquiry,
  chord: number,
  path: number,
  context: Sheet,
  object: number,
  distance: number,
): boolean {
  const { chords } = inquiry;
  const { original, ruler } = inquiry.survey;
  const isNear = (a: number, b: number): boolean =>
    context
      .segmentsOf(object)
      .some(
        ruler.around(boxOf(original.xy, a, b), distance),
        (c, d) => ruler.betweenSegments(original.xy, a, b, context.xy, c, d) <= distance,
      );
  if (!chords.hasRuns(path)) {
    const box = ruler.around(context.boxOf(object), distance);
    return original.segments.some(box, (a, b, source) => source === chords.sourcePath[path] && isNear(a, b));
  }
  for (const [first, last] of chords.rangesOf(chord, path))
    for (let a = first; a < last; a++) if (isNear(a, a + 1)) return true;
  return false;
}

/** Of the ends of two segments, the one nearest to the other segment. */
function closestEnd({ survey }: Inquiry, ends: Point[]): Point {
  const distances = ends.map((end, i) => survey.ruler.toSegment(end, ends[i < 2 ? 2 : 0], ends[i < 2 ? 3 : 1]));
  return ends[distances.indexOf(Math.min(...distances))];
}
