import { NONE } from '../match/pairing.js';
import { pointAt } from '../space/boxes.js';
import { invalidity } from '../space/validity.js';
import type { Inquiry } from './check.js';

/** What the rule `contacts` asks of areas: valid stays valid, and nothing comes to lie in a polygon that it did not meet. */
export async function checkAreas(inquiry: Inquiry): Promise<void> {
  if (!inquiry.amongPaths('contacts')) return;
  const { survey, chords, faults } = inquiry;
  const { sheet } = chords;
  await inquiry.each('Checking polygons', sheet.features, (feature) => {
    const invalid = invalidity(sheet, feature);
    if (invalid && !survey.invalidityOf(feature))
      faults.add(
        'invalid',
        [survey.featureRef(feature)],
        invalid.at,
        `The polygon was valid, and now ${invalid.reason}.`,
      );
  });
  // Where there are runs, the rule `sides` finds the same.
  const bySides = inquiry.amongPaths('sides') && !chords.sourceVertex.includes(NONE);
  if (bySides || inquiry.options.scope === 'independent') return;
  await inquiry.each('Checking overlaps', sheet.paths, (path) => {
    const at = pointAt(sheet.xy, sheet.first(path));
    for (const holder of sheet.holdersOf(at))
      if (holder !== sheet.featureOf[path] && wasOutside(inquiry, path, holder)) {
        const refs = [survey.featureRef(holder), ...inquiry.refs(path)];
        faults.addOnce('new-touch', refs, at, 'A polygon now covers a path that lay outside it.');
      }
  });
}

function wasOutside({ survey, chords }: Inquiry, path: number, holder: number): boolean {
  const { original } = survey;
  const source = chords.sourcePath[path];
  if (source === NONE || original.holds(holder, pointAt(original.xy, original.first(source)))) return false;
  return original.pathsOf(holder).every((ring) => survey.kindsBetween(source, ring) === 0);
}
