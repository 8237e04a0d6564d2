import { BoxTree } from '../../geometry/box-tree.js';
import { samePlace, writeBox } from '../../geometry/boxes.js';
import { IntList } from '../../geometry/int-list.js';
import { APART, contact, JOINED, SAME } from '../../geometry/predicates.js';
import type { RuleName } from '../../model/scene.js';
import { boxOf } from '../fixes.js';
import type { ChordTest } from '../legs.js';
import type { Sheaf } from './sheaf.js';

/** In a crowd, one of the first few segments that a search finds settles the matter. */
const FIRST_LOOK = 32;

/**
 * Raw segments of a track, as obstacles to its own chords. A chord passes if the rest of the raw track meets neither it
 * nor its run, except end to end at its ends, and lies outside the loop that the two form. Chords that pass cannot meet
 * each other anew either, so each is judged without knowing what becomes of the others.
 */
export class Obstacles {
  private readonly xy: Float64Array;
  /** The first vertex of each segment that has a length. */
  private readonly segments: number[] = [];
  private readonly tree: BoxTree;
  private readonly found = new IntList();
  private readonly box = new Float64Array(4);

  constructor(
    private readonly sheaf: Sheaf,
    private readonly rules: RuleName[],
  ) {
    const xy = (this.xy = sheaf.run.xy);
    for (const { first, last } of sheaf.members)
      for (let v = first; v < last; v++) if (!samePlace(xy, v, v + 1)) this.segments.push(v);
    const boxes = new Float64Array(4 * this.segments.length);
    this.segments.forEach((v, i) => writeBox(xy, v, v + 1, boxes, 4 * i));
    this.tree = new BoxTree(boxes, this.segments.length);
  }

  /** The test for the chords of one member of `sheaf`, which may be among the obstacles itself. */
  testFor(sheaf: Sheaf, member: Sheaf['members'][number]): ChordTest {
    const { xy, time } = sheaf.run;
    const shift = (this.sheaf.firstVertexOf(member.leg) ?? Infinity) - member.first;
    const [shared, crossings, contacts, sides] = (['shared', 'crossings', 'contacts', 'sides'] as const).map((rule) =>
      this.rules.includes(rule),
    );

    return (first, last) => {
      const inRun = (other: number): boolean => other - shift >= first && other - shift < last;
      const isAt = (other: number, v: number): boolean =>
        this.xy[2 * other] === xy[2 * v] && this.xy[2 * other + 1] === xy[2 * v + 1];
      const joinsAtEnd = (other: number, v: number): boolean =>
        (isAt(other, v) || isAt(other + 1, v)) && (samePlace(xy, v, first) || samePlace(xy, v, last));

      for (let v = first; v < last; v++) {
        const pins = (other: number): boolean => {
          const how = other - shift === v ? APART : contact(xy, v, v + 1, this.xy, other, other + 1);
          if (how === APART) return false;
          const harmless = inRun(other)
            ? follow(xy, v, other - shift)
            : joinsAtEnd(other, v) || joinsAtEnd(other, v + 1);
          return !(how === JOINED && harmless) && (how === JOINED || how === SAME ? shared : crossings);
        };
        if (!samePlace(xy, v, v + 1) && this.anyNear(xy, v, v + 1, pins)) return false;
      }

      return !this.anyNear(xy, first, last, (other) => {
        const how = inRun(other) ? APART : contact(xy, first, last, this.xy, other, other + 1);
        if (how !== JOINED) return how !== APART && contacts;
        // A track that comes back to the first fix may do so from the last, and then by the very same chord.
        const comesBack =
          this.sheaf.run.time[other] >= time[last] && joinsAtEnd(other, first) && !samePlace(xy, first, last);
        if (comesBack && contacts) return true;
        // What joins at an end crosses nothing, so all of it lies on the side of the loop where it starts.
        const far = isAt(other, first) || isAt(other, last) ? other + 1 : other;
        return sides && !escapes(this.xy[2 * far], this.xy[2 * far + 1], xy, first, last);
      });
    };
  }

  /** Whether `test` holds for any segment whose box meets that of the segment a–b. */
  private anyNear(xy: Float64Array, a: number, b: number, test: (segment: number) => boolean): boolean {
    const { box, found, tree } = this;
    for (let k = 0; k < 2; k++) {
      box[k] = Math.min(xy[2 * a + k], xy[2 * b + k]);
      box[k + 2] = Math.max(xy[2 * a + k], xy[2 * b + k]);
    }
    for (let limit = FIRST_LOOK, tested = 0; ; limit *= 8) {
      const complete = tree.search(box[0], box[1], box[2], box[3], found, limit);
      for (; tested < found.length; tested++) if (test(this.segments[tree.order[found.items[tested]]])) return true;
      if (complete) return false;
    }
  }
}

/** Whether nothing but repeats of one place lies between two segments of a line. */
function follow(xy: Float64Array, one: number, other: number): boolean {
  const later = Math.max(one, other);
  for (let v = Math.min(one, other) + 1; v < later; v++) if (!samePlace(xy, v, later)) return false;
  return true;
}

/** Whether a point can leave north, south, east or west without meeting the loop of a run and its chord. */
function escapes(x: number, y: number, xy: Float64Array, first: number, last: number): boolean {
  const [minX, minY, maxX, maxY] = boxOf(xy, first, last);
  if (x < minX || x > maxX || y < minY || y > maxY) return true;
  const rays = Float64Array.of(x, y, minX, y, maxX, y, x, minY, x, maxY);
  return [1, 2, 3, 4].some((end) => {
    for (let v = first; v < last; v++) if (contact(rays, 0, end, xy, v, v + 1) !== APART) return false;
    return contact(rays, 0, end, xy, first, last) === APART;
  });
}
