import { distanceToSegment } from '../../geometry/distance.js';
import { metresPerX, metresPerY } from '../../geometry/ellipsoid.js';
import { NONE } from '../match/pairing.js';
import { boxAt, pointAt, type Point } from '../space/boxes.js';
import type { Inquiry } from './check.js';

/** Two correct ways to compute one distance can differ by this share of it. */
export const ROUNDING = 1e-9;

/** No dropped vertex lies farther from its chord than the tolerance. Also finds the largest error. */
export async function checkTolerance(inquiry: Inquiry): Promise<void> {
  const { chords, survey } = inquiry;
  const { ellipsoid } = survey.ruler;
  await inquiry.eachChangedChord('Measuring errors', (chord, path) => {
    const run = chords.runOf(chord, path);
    const end = run.length - 2;
    let error = 0;
    let worst = 0;
    for (let i = 2; i < end; i += 2) {
      const scaleX = ellipsoid ? metresPerX(ellipsoid, run[i + 1]) : 1;
      const scaleY = ellipsoid ? metresPerY(ellipsoid, run[i + 1]) : 1;
      const distance = distanceToSegment(run[i], run[i + 1], run[0], run[1], run[end], run[end + 1], scaleX, scaleY);
      if (distance > error) {
        error = distance;
        worst = i / 2;
      }
    }
    judge(inquiry, path, error, pointAt(run, worst));
  });
  await inquiry.each('Measuring moved paths', chords.sheet.paths, (path) => {
    if (!chords.hasRuns(path) && chords.sourcePath[path] !== NONE) measureMoved(inquiry, path);
  });
}

function judge(inquiry: Inquiry, path: number, error: number, at: Point): void {
  const { tolerance = Infinity } = inquiry.options;
  const { ruler } = inquiry.survey;
  inquiry.maxError = Math.max(inquiry.maxError, error);
  if (error <= tolerance * (1 + ROUNDING) || error <= tolerance + ruler.noise(boxAt(at))) return;
  const message = `A vertex lies ${inquiry.distanceText(error)} from the result; the tolerance is ${inquiry.distanceText(tolerance)}.`;
  inquiry.faults.addOnce('tolerance', inquiry.refs(path), at, message);
}

/** Without runs, the error is the distance of the original's farthest vertex from the whole path. */
function measureMoved(inquiry: Inquiry, path: number): void {
  const { original, ruler } = inquiry.survey;
  const { sheet, sourcePath } = inquiry.chords;
  let nearest = [pointAt(sheet.xy, sheet.first(path)), pointAt(sheet.xy, sheet.first(path))];
  let [error, worst] = [0, nearest[0]];
  for (let v = original.first(sourcePath[path]); v <= original.last(sourcePath[path]); v++) {
    const point = pointAt(original.xy, v);
    let distance = ruler.toSegment(point, nearest[0], nearest[1]);
    if (distance <= error) continue;
    sheet.segmentsOf(sheet.featureOf[path]).some(ruler.around(boxAt(point), distance), (a, b, other) => {
      const ends = [pointAt(sheet.xy, a), pointAt(sheet.xy, b)];
      const offered = other === path ? ruler.toSegment(point, ends[0], ends[1]) : Infinity;
      if (offered < distance) [distance, nearest] = [offered, ends];
      return distance <= error;
    });
    if (distance > error) [error, worst] = [distance, point];
  }
  judge(inquiry, path, error, worst);
}
