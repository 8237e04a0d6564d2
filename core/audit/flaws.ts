import { contact, CROSSING } from '../geometry/predicates.js';
import { POINT } from '../geometry/shapes.js';
import type { Pace } from '../model/pace.js';
import type { FlawKind } from './faults.js';
import type { Findings } from './findings.js';
import { signedArea } from './space/area.js';
import { pointAt, samePlace } from './space/boxes.js';
import { hasLength, meetingOf, middleOf } from './space/meetings.js';
import type { Survey } from './survey.js';

/** Lists what is wrong or odd in the original, whatever the rules. */
export async function findFlaws(survey: Survey, flaws: Findings<FlawKind>, pace: Pace): Promise<void> {
  const { original } = survey;
  const { loose } = await survey.contacts(pace);
  pace.begin('Listing the flaws of the original', loose.length / 2 + original.features);
  for (let i = 0; i < loose.length; i += 2) {
    findContactFlaw(survey, loose[i], loose[i + 1], flaws);
    if (pace.advance()) await pace.pause();
  }
  for (let feature = 0; feature < original.features; feature++) {
    const invalid = survey.invalidityOf(feature);
    if (invalid)
      flaws.add('invalid-polygon', [survey.featureRef(feature)], invalid.at, `It is invalid: ${invalid.reason}.`);
    for (const path of original.pathsOf(feature)) findPathFlaws(survey, path, flaws);
    if (pace.advance()) await pace.pause();
  }
}

function findContactFlaw(survey: Survey, a: number, c: number, flaws: Findings<FlawKind>): void {
  const { original } = survey;
  const [p, q] = [original.pathOf(a), original.pathOf(c)];
  const [b, d] = [original.endOfSegment(a, p), original.endOfSegment(c, q)];
  const crosses = contact(original.xy, a, b, original.xy, c, d) === CROSSING;
  const kind = p === q ? 'self-crossing' : crosses ? 'crossing' : 'touch';
  if (flaws.merelyCounted(kind)) return;
  const meeting = meetingOf(original.xy, a, b, c, d);
  const verb = crosses ? 'crosses' : hasLength(meeting) ? 'runs along' : 'touches';
  const message = `A path ${verb} ${p === q ? 'itself' : 'another'} with no shared vertex.`;
  flaws.addOnce(kind, survey.refs(p, q), middleOf(meeting), message);
}

function findPathFlaws(survey: Survey, path: number, flaws: Findings<FlawKind>): void {
  const { original } = survey;
  const { xy } = original;
  if (original.shapes.pathKind[path] === POINT) return;
  const [first, last] = [original.first(path), original.last(path)];
  let moves = false;
  for (let v = first; v < last; v++)
    if (!samePlace(xy, v, xy, v + 1)) moves = true;
    else flaws.add('repeated-vertex', survey.refs(path), pointAt(xy, v), 'A vertex is at the place of the one before.');
  if (original.isRing(path) ? signedArea(original.shapes, path) === 0 : !moves) {
    const message = original.isRing(path) ? 'A ring has no area.' : 'A line has no length.';
    flaws.add('degenerate', survey.refs(path), pointAt(xy, first), message);
  }
}
