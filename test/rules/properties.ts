import { audit, FAULT_KINDS, type Audit } from '../../core/audit/index.js';
import { simplifyScene } from '../../core/engine/simplify.js';
import { applyMask } from '../../core/geometry/mask.js';
import { isRing } from '../../core/geometry/shapes.js';
import type { Measure } from '../../core/measures/measure.js';
import { pathTexts } from '../support/shapes.js';
import { brokenRules } from './oracle/index.js';
import { Dice, staged, type Sketch } from './scenes.js';
import type { Property } from './shrink.js';

const resultText = (sketch: Sketch, masks: Uint8Array[]) =>
  staged({ ...sketch, geographic: false })
    .scene.layers.flatMap(({ shapes }, i) => pathTexts(shapes, masks[i]))
    .join(' | ');

export const rulesOf = ({ faults }: Audit) =>
  [...new Set(faults.map(({ kind }) => (kind === 'tolerance' ? kind : FAULT_KINDS[kind].rule)))].sort();

/** The engine breaks no rule by the oracle, nor by the audit. Every measure of distance bounds the oracle's. */
export const engineObeys =
  (method: string, measure: Measure): Property =>
  async (sketch) => {
    const { scene, rules, tolerance } = staged(sketch);
    const goal = { tolerance: measure.squareUnits ? tolerance ** 2 : tolerance };
    const { keep, maxError } = await simplifyScene(scene, {
      ...rules,
      goal,
      method,
      measure: measure.name,
      threads: 1,
    });
    const results = scene.layers.map(({ shapes }, i) => applyMask(shapes, keep[i]).shapes);
    const broken = [
      ...brokenRules(measure.squareUnits ? { ...sketch, tolerance: Infinity } : sketch, keep),
      ...(maxError > goal.tolerance ? [`its own error, ${maxError}`] : []),
      ...(await audit(scene, results, { ...rules, tolerance: measure.squareUnits ? undefined : tolerance })).faults.map(
        ({ kind, x, y }) => `${kind} at ${x} ${y} by the audit`,
      ),
    ];
    return broken.length > 0 ? `Broken: ${broken.join(', ')}. Result: ${resultText(sketch, keep)}` : undefined;
  };

/** Drops a few vertices, by their place alone, so that a smaller sketch drops the same and shared borders often stay so. */
export function carelessMasks(sketch: Sketch, seed: number): Uint8Array[] {
  const dice = new Dice(seed);
  const [share, together] = [dice.pick([0.03, 0.1, 0.3]), dice.chance(0.7)];
  return sketch.layers.map((features) =>
    Uint8Array.from(
      features.flat().flatMap(({ kind, points }) =>
        points.map(([x, y], i) => {
          if (!isRing(kind) && (i === 0 || i === points.length - 1)) return 1;
          return Number(!new Dice(seed + 101 * x + 10007 * y + (together ? 0 : 31 * points[0][0])).chance(share));
        }),
      ),
    ),
  );
}

/** The audit names the same rules as the oracle. */
export const auditAgrees =
  (seed: number, seen = new Set<string>()): Property =>
  async (sketch) => {
    const masks = carelessMasks(sketch, seed);
    const { scene, rules, tolerance } = staged(sketch);
    const expected = brokenRules(sketch, masks).sort();
    let found = rulesOf(await audit(scene, masks, { ...rules, tolerance, flaws: false }));
    // The oracle stops at what must always hold, and the audit reports a crossing that moved once, not also as new.
    if (found.includes('always')) found = ['always'];
    if (found.includes('crossings') && expected.includes('contacts'))
      found = [...new Set([...found, 'contacts' as const])].sort();
    for (const rule of expected) seen.add(rule);
    return String(found) === String(expected)
      ? undefined
      : `Audit: ${found}. Oracle: ${expected}. Result: ${resultText(sketch, masks)}`;
  };
