import { coincide, contact, CROSSING } from '../geometry/predicates.js';
import { ownerOf, POINT } from '../geometry/shapes.js';
import type { FlawKind } from './faults.js';
import type { Findings } from './findings.js';
import type { Inquiry } from './checks/check.js';
import { signedArea } from './space/area.js';
import { pointAt } from './space/boxes.js';
import { hasLength, meetingOf, middleOf } from './space/meetings.js';
import type { Survey } from './survey.js';

/** Lists what is wrong or odd in the original, whatever the rules. But tracks that may cross have no flaw in that. */
export async function findFlaws(inquiry: Inquiry, flaws: Findings<FlawKind>): Promise<void> {
  const { survey, pace } = inquiry;
  const { original } = survey;
  const scope = (inquiry.options.timed && inquiry.options.scope) || 'all';
  if (scope === 'all' || scope === 'independent') {
    const contacts = await survey.contacts(pace);
    const featureAt = (vertex: number): number => original.featureOf[original.pathOf(vertex)];
    await contacts.eachLoose('Listing the crossings of the original', pace, (a, c) => {
      if (scope === 'all' || featureAt(a) === featureAt(c)) findContactFlaw(survey, a, c, flaws);
    });
  }
  pace.begin('Listing the flaws of the original', original.features);
  for (let feature = 0; feature < original.features; feature++) {
    const invalid = survey.invalidityOf(feature);
    if (invalid)
      flaws.add('invalid-polygon', [survey.featureRef(feature)], invalid.at, `It is invalid: ${invalid.reason}.`);
    for (const path of original.pathsOf(feature)) findPathFlaws(inquiry, path, flaws);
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

function findPathFlaws({ survey, scene, options }: Inquiry, path: number, flaws: Findings<FlawKind>): void {
  const { original } = survey;
  const { xy } = original;
  if (original.shapes.pathKind[path] === POINT) return;
  const [first, last] = [original.first(path), original.last(path)];
  const layer = ownerOf(survey.starts.path, path);
  const [time, start] = [options.timed ? scene.layers[layer].time : undefined, survey.starts.vertex[layer]];
  // A track that stays in place while time passes has only stopped.
  const waits = (v: number): boolean => time !== undefined && time[v - start] !== time[v + 1 - start];
  let moves = false;
  for (let v = first; v < last; v++)
    if (!coincide(xy, v, xy, v + 1) || waits(v)) moves = true;
    else flaws.add('repeated-vertex', survey.refs(path), pointAt(xy, v), 'A vertex is at the place of the one before.');
  if (original.isRing(path) ? signedArea(original.shapes, path) === 0 : !moves) {
    const message = original.isRing(path) ? 'A ring has no area.' : 'A line has no length.';
    flaws.add('degenerate', survey.refs(path), pointAt(xy, first), message);
  }
}
