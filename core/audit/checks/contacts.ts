import { APART, coincide, CROSSING, JOINED, SAME, TOUCHING } from '../../geometry/predicates.js';
import { NONE } from '../match/pairing.js';
import type { Point } from '../space/boxes.js';
import { contactOf, hasLength, isLoose, meetingOf, middleOf, type Meeting } from '../space/meetings.js';
import type { Sheet } from '../space/sheet.js';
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
  const { survey, chords, relax } = inquiry;
  const { original } = survey;
  const { sheet, kept } = chords;
  const contacts = await survey.contacts(inquiry.pace);
  const isWhole = (segment: number): boolean => kept[segment] !== 0 && kept[segment + 1] !== 0;
  if (!contacts.someLoose((segment) => !isWhole(segment))) return;
  const outOfPatience = inquiry.patience('lost and moved crossings');
  await contacts.eachLoose('Checking crossings', inquiry.pace, (a, c) => {
    if ((isWhole(a) && isWhole(c)) || outOfPatience()) return;
    const [source, otherSource] = [original.pathOf(a), original.pathOf(c)];
    const [p, q] = [chords.resultPath[source], chords.resultPath[otherSource]];
    if (!chords.hasRuns(p) || !chords.hasRuns(q) || !inquiry.binds(p, q)) return;
    const [one, other] = [chords.chordOver(a, p), chords.chordOver(c, q)];
    if (p !== q && chords.unchanged[one] && chords.unchanged[other]) return;
    const was = meetingOf(original.xy, a, original.endOfSegment(a, source), c, original.endOfSegment(c, otherSource));
    const nearby = crossingsAround(sheet, one, p, other, q);
    const distance = ({ from, to }: Meeting): number => survey.ruler.toSegment(was.from, from, to);
    if (!hasLength(was) && nearby.some((is) => distance(is) <= relax)) return;
    const at = strayPoint(was, { sheet, p, q }, relax, survey.ruler);
    if (!at) return;
    const moved = nearby
      .sort((u, v) => distance(u) - distance(v))
      .find((is) => distance(is) <= relax + FARTHEST_SLIDE * inquiry.maxError && newPoint(inquiry, p, q, is));
    const change = moved ? `moved by ${inquiry.distanceText(distance(moved))}` : 'is gone';
    inquiry.faults.addOnce(
      moved ? 'crossing-moved' : 'crossing-lost',
      inquiry.refs(p, q),
      at,
      `The ${nameOf(was)} here ${change}.`,
    );
    if (moved) movedTo.add(keyOf(p, q, moved));
  });
}

/** Where two chords of paths p and q, or their neighbours, meet with no shared vertex. */
function crossingsAround(sheet: Sheet, one: number, p: number, other: number, q: number): Meeting[] {
  const found: Meeting[] = [];
  for (let a = Math.max(one - 1, sheet.first(p)); a <= one + 1 && a < sheet.last(p); a++)
    for (let c = Math.max(other - 1, sheet.first(q)); c <= other + 1 && c < sheet.last(q); c++)
      if (isLoose(contactOf(sheet, a, a + 1, p, c, c + 1, q))) found.push(meetingOf(sheet.xy, a, a + 1, c, c + 1));
  return found;
}

async function findNew(inquiry: Inquiry, movedTo: Set<string>): Promise<void> {
  const { chords, faults, pace } = inquiry;
  const { sheet, unchanged } = chords;
  const outOfPatience = inquiry.patience('new contacts');
  pace.begin('Checking contacts', 1);
  const search = sheet.segments.pairs((a, b, p, c, d, q) => {
    if ((unchanged[a] && unchanged[c]) || !inquiry.binds(p, q) || outOfPatience()) return;
    const kind = contactOf(sheet, a, b, p, c, d, q);
    if (kind === APART) return;
    if (chords.hasRuns(p) && chords.hasRuns(q))
      if (kind === JOINED || (kind === SAME && sameCourse(chords.runOf(a, p), chords.runOf(c, q)))) return;
    const meeting = meetingOf(sheet.xy, a, b, c, d);
    const at = !(movedTo.size > 0 && movedTo.has(keyOf(p, q, meeting))) && newPoint(inquiry, p, q, meeting);
    if (!at) return;
    const message = `${p === q ? 'A path has' : 'Two paths have'} a new ${nameOf(meeting)} here.`;
    faults.addOnce(kind === CROSSING ? 'new-crossing' : 'new-touch', inquiry.refs(p, q), at, message);
  });
  for (const done of search) {
    if (outOfPatience()) break;
    if (pace.advance(done)) await pace.pause();
  }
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
  const step = coincide(one, 0, other, 0) ? 1 : -1;
  let j = step === 1 ? 0 : otherCount - 1;
  const matches = (i: number): boolean => j >= 0 && j < otherCount && coincide(one, i, other, j);
  for (let i = 0; i < count; i++) {
    if (i > 0 && coincide(one, i, one, i - 1)) continue;
    if (!matches(i)) return false;
    while (matches(i)) j += step;
  }
  return j < 0 || j === otherCount;
}
