import { APART, CROSSING, JOINED, SAME, TOUCHING } from '../../geometry/predicates.js';
import { NONE } from '../match/pairing.js';
import { boxAt, samePlace, type Point } from '../space/boxes.js';
import { contactOf, hasLength, isLoose, meetingOf, meetingsIn, middleOf, type Meeting } from '../space/meetings.js';
import type { Inquiry } from './check.js';
import { strayPoint } from './counterparts.js';

const LOOSE_KINDS = (1 << CROSSING) | (1 << TOUCHING);
const SHARED_KINDS = (1 << JOINED) | (1 << SAME);

/** A crossing that turns up farther away than so many times the largest error is reported as one lost and one new. */
const FARTHEST_SLIDE = 4;

/** The rules `crossings` and `contacts`, together so that a crossing which moved is not also reported as new. */
export async function checkContacts(inquiry: Inquiry): Promise<void> {
  const movedTo = new Set<string>();
  if (inquiry.amongPaths('crossings')) await findLost(inquiry, movedTo);
  if (inquiry.amongPaths('contacts')) await findNew(inquiry, movedTo);
}

const keyOf = (p: number, q: number, meeting: Meeting): string => `${Math.min(p, q)} ${Math.max(p, q)} ${meeting.from}`;

const nameOf = (meeting: Meeting): string =>
  meeting.kind === CROSSING ? 'crossing' : hasLength(meeting) ? 'overlap' : 'touch';

async function findLost(inquiry: Inquiry, movedTo: Set<string>): Promise<void> {
  const { survey, chords, faults, relax } = inquiry;
  const { ruler } = survey;
  const { sheet } = chords;
  const { loose } = await survey.contacts(inquiry.pace);
  await inquiry.each('Checking crossings', loose.length / 6, (i) => {
    const [a, b, source, c, d, otherSource] = loose.slice(6 * i, 6 * i + 6);
    const [p, q] = [chords.resultPath[source], chords.resultPath[otherSource]];
    if (!chords.hasRuns(p) || !chords.hasRuns(q) || !inquiry.binds(p, q)) return;
    const [one, other] = [chords.chordOver(a, p), chords.chordOver(c, q)];
    if (p !== q && chords.unchanged[one] && chords.unchanged[other]) return;
    if (chords.isSegment(one) && chords.isSegment(other)) return;
    const meeting = meetingOf(survey.original.xy, a, b, c, d);
    const at = strayPoint(meeting, { sheet, p, q }, relax, ruler);
    if (!at) return;
    const reach = relax + FARTHEST_SLIDE * inquiry.maxError;
    const distance = ({ from, to }: Meeting): number => ruler.toSegment(at, from, to);
    const [moved] = meetingsIn(sheet, p, q, ruler.around(boxAt(at), reach))
      .filter((found) => isLoose(found.kind) && distance(found) <= reach && newPoint(inquiry, p, q, found))
      .sort((u, v) => distance(u) - distance(v));
    if (!moved) return faults.addOnce('crossing-lost', inquiry.refs(p, q), at, `The ${nameOf(meeting)} here is gone.`);
    movedTo.add(keyOf(p, q, moved));
    faults.addOnce(
      'crossing-moved',
      inquiry.refs(p, q),
      at,
      `The ${nameOf(meeting)} here moved by ${ruler.text(distance(moved))}.`,
    );
  });
}

async function findNew(inquiry: Inquiry, movedTo: Set<string>): Promise<void> {
  const { chords, faults, pace } = inquiry;
  const { sheet, unchanged } = chords;
  pace.begin('Checking contacts', 1);
  const search = sheet.segments.pairs((a, b, p, c, d, q) => {
    if ((unchanged[a] && unchanged[c]) || !inquiry.binds(p, q)) return;
    const kind = contactOf(sheet, a, b, p, c, d, q);
    if (kind === APART) return;
    if (chords.hasRuns(p) && chords.hasRuns(q))
      if (kind === JOINED || (kind === SAME && sameCourse(chords.runOf(a, p), chords.runOf(c, q)))) return;
    const meeting = meetingOf(sheet.xy, a, b, c, d);
    const at = newPoint(inquiry, p, q, meeting);
    if (!at || movedTo.has(keyOf(p, q, meeting))) return;
    const message = `${p === q ? 'A path has' : 'Two paths have'} a new ${nameOf(meeting)} here.`;
    faults.addOnce(kind === CROSSING ? 'new-crossing' : 'new-touch', inquiry.refs(p, q), at, message);
  });
  for (const done of search) if (pace.advance(done)) await pace.pause();
}

/** A point of a meeting in the result that the original does not account for. */
function newPoint(inquiry: Inquiry, p: number, q: number, meeting: Meeting): Point | undefined {
  const { survey, chords } = inquiry;
  const [source, otherSource] = [chords.sourcePath[p], chords.sourcePath[q]];
  if (source === NONE || otherSource === NONE) return undefined;
  const hadAny = (kinds: number): boolean => kinds !== 0 && (survey.kindsBetween(source, otherSource) & kinds) !== 0;
  if (!chords.hasRuns(p) || !chords.hasRuns(q))
    return hadAny(meeting.kind === CROSSING ? LOOSE_KINDS : LOOSE_KINDS | SHARED_KINDS) ? undefined : middleOf(meeting);
  // A contact that no rule holds in place may turn up anywhere between the same two paths.
  const free = (inquiry.amongPaths('crossings') ? 0 : LOOSE_KINDS) | (inquiry.amongPaths('shared') ? 0 : SHARED_KINDS);
  if (hadAny(free)) return undefined;
  const pair = { sheet: survey.original, p: source, q: otherSource, sharedStay: true };
  return strayPoint(meeting, pair, inquiry.relax, survey.ruler);
}

/** Whether two runs pass the same places, in the same order or the opposite one. */
function sameCourse(one: Float64Array, other: Float64Array): boolean {
  const [count, otherCount] = [one.length / 2, other.length / 2];
  const step = samePlace(one, 0, other, 0) ? 1 : -1;
  let j = step === 1 ? 0 : otherCount - 1;
  const matches = (i: number): boolean => j >= 0 && j < otherCount && samePlace(one, i, other, j);
  for (let i = 0; i < count; i++) {
    if (i > 0 && samePlace(one, i, one, i - 1)) continue;
    if (!matches(i)) return false;
    while (matches(i)) j += step;
  }
  return j < 0 || j === otherCount;
}
