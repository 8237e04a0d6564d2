import { writtenCount } from '../geometry/mask.js';
import { vertexCount } from '../geometry/shapes.js';
import { InputError } from '../model/errors.js';
import { Pace } from '../model/pace.js';
import type { Scene } from '../model/scene.js';
import { checkAreas } from './checks/areas.js';
import { Inquiry, type Check } from './checks/check.js';
import { checkContacts } from './checks/contacts.js';
import { checkDirection } from './checks/direction.js';
import { checkHeld } from './checks/held.js';
import { checkMinDistance } from './checks/min-distance.js';
import { checkRelation } from './checks/relation.js';
import { checkShared } from './checks/shared.js';
import { checkSides } from './checks/sides.js';
import { checkSurvival } from './checks/survival.js';
import { checkTolerance } from './checks/tolerance.js';
import { FAULT_KINDS, FLAW_TITLES, type Audit, type FaultKind } from './faults.js';
import { Findings } from './findings.js';
import { findFlaws } from './flaws.js';
import { Chords, type Trace } from './match/chords.js';
import { Pairing } from './match/pairing.js';
import { tracesOfMask, tracesOfPairing } from './match/traces.js';
import type { AuditOptions, Simplified } from './options.js';
import { Survey } from './survey.js';

const CHECKS: Check[] = [
  checkSurvival,
  checkTolerance,
  checkShared,
  checkContacts,
  checkAreas,
  checkSides,
  checkRelation,
  checkMinDistance,
  checkDirection,
  checkHeld,
];

/** The most of each kind that are ever listed. */
const MOST_FAULTS = 1_000_000;
const MOST_FLAWS = 100_000;

/** Adds the faults of a layer that its geometry does not show. `origin` is as in Pairing. */
export type LayerCheck = (layer: number, origin: Int32Array, faults: Findings<FaultKind>) => Promise<void>;

/**
 * Checks a result, one for each layer of the scene, against the rules. It may come from any tool: features and parts may
 * be reordered or missing, rings turned or reversed, and vertices moved.
 *
 * What is learnt of the original is kept with the Scene object, whose geometry must not change afterwards.
 */
export function audit(
  scene: Scene,
  simplified: Simplified[],
  options: AuditOptions = {},
  pace = new Pace(),
): Promise<Audit> {
  return auditWith(scene, simplified, options, pace);
}

export async function auditWith(
  scene: Scene,
  simplified: Simplified[],
  options: AuditOptions,
  pace: Pace,
  checkLayer?: LayerCheck,
): Promise<Audit> {
  if (simplified.length !== scene.layers.length)
    throw new InputError(
      `There are ${scene.layers.length} layers but ${simplified.length} results: give one for each.`,
    );
  const survey = Survey.of(scene);
  const faults = new Findings(FAULT_KINDS, MOST_FAULTS, options.limit);
  const traces: Trace[][][] = [];
  let after = 0;
  for (const [layer, result] of simplified.entries()) {
    const { shapes } = scene.layers[layer];
    const layerAudit = { survey, layer, shapes, faults };
    if (result instanceof Uint8Array) {
      traces.push(tracesOfMask(layerAudit, result));
      after += writtenCount(shapes, result);
    } else {
      const pairing = await Pairing.of(survey, layer, shapes, result, pace);
      traces.push(tracesOfPairing(layerAudit, result, pairing, options.anyOrder?.[layer]));
      after += vertexCount(result);
      await checkLayer?.(layer, pairing.origin, faults);
    }
  }
  const chords = new Chords(survey.original, traces.flat());
  const inquiry = new Inquiry(scene, survey, chords, options, faults, pace);
  for (const check of CHECKS) await check(inquiry);
  const flaws = new Findings(FLAW_TITLES, MOST_FLAWS, options.limit);
  if (options.flaws !== false) await findFlaws(inquiry, flaws);
  return {
    before: vertexCount(survey.original.shapes),
    after,
    maxError: inquiry.maxError,
    faultCount: faults.total(),
    faultCounts: faults.counts(),
    faults: faults.list(),
    flawCounts: flaws.counts(),
    flaws: flaws.list(),
    notes: [...notesOn(chords, faults), ...inquiry.notes],
  };
}

function notesOn(chords: Chords, faults: Findings<FaultKind>): string[] {
  const notes: string[] = [];
  const moved = chords.sourcePath.filter((_, path) => !chords.hasRuns(path)).length;
  if (moved > 0)
    notes.push(
      `${moved} of the result's ${chords.sheet.paths} paths are not made of the original's vertices. For them, shared ` +
        'vertices, sides and the places of crossings were not checked, and the error is the distance to the whole path.',
    );
  const { 'feature-lost': features, 'part-lost': parts } = faults.counts();
  if (features || parts)
    notes.push(
      'Features or parts were lost, added or reordered. The rest were matched by their geometry, and checked.',
    );
  return notes;
}
