import { APART, contact, meetingPoint } from '../../geometry/predicates.js';
import { boxOf, pointAt, type Point } from '../space/boxes.js';
import type { Sheet } from '../space/sheet.js';
import type { Inquiry } from './check.js';

/** A feature meets exactly the context objects that it met. */
export async function checkRelation(inquiry: Inquiry): Promise<void> {
  if (!inquiry.againstContext('relation')) return;
  const { survey, chords, faults } = inquiry;
  for (const [layer, context] of survey.context.entries()) {
    const before = await meetings(inquiry, survey.original, context);
    const after = await meetings(inquiry, chords.sheet, context);
    const report = (these: Map<number, Point>, those: Map<number, Point>, message: string): void => {
      for (const [pair, at] of these) {
        const feature = Math.floor(pair / context.features);
        // A feature that is gone has been reported as such.
        if (those.has(pair) || chords.sheet.pathsOf(feature).length === 0) continue;
        const object = { layer, feature: pair % context.features, context: true };
        faults.add('relation', [survey.featureRef(feature), object], at, message);
      }
    };
    report(before, after, 'The feature no longer meets this context object.');
    report(after, before, 'The feature now meets this context object, which it did not.');
  }
}

/** A common point of each feature and object that meet, by feature × the number of objects + object. */
async function meetings(inquiry: Inquiry, sheet: Sheet, context: Sheet): Promise<Map<number, Point>> {
  const found = new Map<number, Point>();
  const note = (feature: number, object: number, at: () => Point): void => {
    const pair = feature * context.features + object;
    if (!found.has(pair)) found.set(pair, at());
  };
  await inquiry.each('Checking context', sheet.paths + context.paths, (item) => {
    if (item >= sheet.paths) {
      const path = item - sheet.paths;
      const start = pointAt(context.xy, context.first(path));
      for (const feature of sheet.holdersOf(start)) note(feature, context.featureOf[path], () => start);
      return;
    }
    const feature = sheet.featureOf[item];
    const [first, last] = [sheet.first(item), sheet.last(item)];
    for (let from = first; from < last || from === first; from += STRIDE) {
      const to = Math.min(from + STRIDE, last);
      context.segments.some(boxOf(sheet.xy, from, to), (c, d, path) => {
        for (let a = from; a < to || a === from; a++) {
          const b = Math.min(a + 1, to);
          if (contact(sheet.xy, a, b, context.xy, c, d) !== APART)
            note(feature, context.featureOf[path], () => meetingPoint(sheet.xy, a, b, context.xy, c, d));
        }
      });
    }
    const start = pointAt(sheet.xy, first);
    for (const object of context.holdersOf(start)) note(feature, object, () => start);
  });
  return found;
}

/** So many segments are looked up at once. */
const STRIDE = 4;
