import { distanceToSegment } from '../../geometry/distance.js';
import { metresPerX, metresPerY } from '../../geometry/ellipsoid.js';
import { InputError } from '../../model/errors.js';
import { NONE } from '../match/pairing.js';
import { boxAt, pointAt, type Point } from '../space/boxes.js';
import type { Inquiry } from './check.js';

/** Two correct ways to compute one distance can differ by this share of it. */
export const ROUNDING = 1e-9;

/** No dropped vertex lies farther from its chord than the tolerance. Also finds the largest error. */
export async function checkTolerance(inquiry: Inquiry): Promise<void> {
  const { chords, options } = inquiry;
  await (options.timed ? measureInTime(inquiry) : measureInSpace(inquiry));
  await inquiry.each('Measuring moved paths', chords.sheet.paths, (path) => {
    if (!chords.hasRuns(path) && chords.sourcePath[path] !== NONE) measureMoved(inquiry, path);
  });
}

function measureInSpace(inquiry: Inquiry): Promise<void> {
  const { chords, survey } = inquiry;
  const { ellipsoid } = survey.ruler;
  return inquiry.eachChangedChord('Measuring errors', (chord, path) => {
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
}

/** A chord that lies on its run counts too: it may have lost a stop or a change of speed. */
function measureInTime(inquiry: Inquiry): Promise<void> {
  const { chords, survey, scene } = inquiry;
  const { original, ruler, starts } = survey;
  const time = new Float64Array(original.xy.length / 2);
  scene.layers.forEach((layer, i) => {
    if (!layer.time) throw new InputError(`Layer ${i} has no times to measure by.`);
    time.set(layer.time, starts.vertex[i]);
  });
  return inquiry.eachChord('Measuring errors', (chord, path) => {
    const [from, to] = [chords.sourceVertex[chord], chords.sourceVertex[chord + 1]];
    const [start, end] = [pointAt(original.xy, from), pointAt(original.xy, to)];
    const duration = time[to] - time[from];
    let [error, worst] = [0, start];
    for (const [first, last] of chords.rangesOf(chord, path))
      for (let v = first; v <= last; v++) {
        if (v === from || v === to) continue;
        const share = duration > 0 ? (time[v] - time[from]) / duration : 0;
        const due: Point = [start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])];
        const fix = pointAt(original.xy, v);
        const distance = ruler.toSegment(fix, due, due);
        if (distance > error) [error, worst] = [distance, fix];
      }
    judge(inquiry, path, error, worst, 'where the result is at its time');
  });
}

function judge(inquiry: Inquiry, path: number, error: number, at: Point, from = 'the result'): void {
  const { tolerance = Infinity } = inquiry.options;
  const { ruler } = inquiry.survey;
  inquiry.maxError = Math.max(inquiry.maxError, error);
  if (error <= tolerance * (1 + ROUNDING) || error <= tolerance + ruler.noise(boxAt(at))) return;
  const message = `A vertex lies ${inquiry.distanceText(error)} from ${from}; the tolerance is ${inquiry.distanceText(tolerance)}.`;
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
