import { coincide } from '../../geometry/predicates.js';
import { ownerOf } from '../../geometry/shapes.js';
import { KEPT } from '../../model/result.js';
import { boxAt, pointAt } from '../space/boxes.js';
import type { Inquiry } from './check.js';

/** Pinned vertices and spared features are kept. */
export async function checkHeld(inquiry: Inquiry): Promise<void> {
  const { scene, survey, chords, faults } = inquiry;
  const { original, starts } = survey;
  const { sheet, kept } = chords;
  if (!scene.layers.some(({ held }) => held)) return;
  await inquiry.each('Checking pins', original.paths, (source) => {
    const layer = ownerOf(starts.path, source);
    const { held } = scene.layers[layer];
    if (!held) return;
    const path = chords.resultPath[source];
    // Another copy of the vertex will do for a pin, and is all that can be asked of a path without runs.
    const hasVertexAt = (v: number): boolean =>
      sheet.segments.some(
        boxAt(pointAt(original.xy, v)),
        (a, b, other) =>
          other === path && (coincide(sheet.xy, a, original.xy, v) || coincide(sheet.xy, b, original.xy, v)),
      );
    for (let v = original.first(source); v <= original.last(source); v++) {
      const reason = held[v - starts.vertex[layer]];
      if (!reason || kept[v]) continue;
      if ((reason !== KEPT.spare || !chords.hasRuns(path)) && hasVertexAt(v)) continue;
      const at = pointAt(original.xy, v);
      if (reason === KEPT.spare)
        return void faults.add('spare', survey.refs(source), at, 'A spared feature lost vertices.');
      faults.addOnce('pin', survey.refs(source), at, 'This vertex was pinned.');
    }
  });
}
