import { FAULT_KINDS, type FaultKind, type Finding } from '../audit/faults.js';
import { POINT } from '../geometry/shapes.js';
import type { Crs, Field, Layer } from '../io/layer.js';
import { createLayer } from '../io/memory.js';
import { featuresText, identify, type Names } from './labels.js';

/** No name is longer than a shapefile allows. */
const FIELDS: Field[] = [
  { name: 'kind', type: 'text' },
  { name: 'rule', type: 'text' },
  { name: 'layer', type: 'text' },
  { name: 'feature', type: 'integer64' },
  { name: 'features', type: 'text' },
  { name: 'message', type: 'text' },
];

/** Faults or flaws as a layer of points. `layer` and `feature` name the first feature of each, for a join. */
export function findingsLayer(name: string, findings: Finding<string>[], names: Names, crs?: Crs): Layer {
  const oneEach = Uint32Array.from({ length: findings.length + 1 }, (_, i) => i);
  const shapes = {
    xy: Float64Array.from(findings.flatMap(({ x, y }) => [x, y])),
    pathStart: oneEach,
    pathKind: new Uint8Array(findings.length).fill(POINT),
    featureStart: oneEach,
  };
  const rows = findings.map(({ kind, features, message }) => {
    const first = features.length > 0 ? identify(names, features[0]) : undefined;
    const rule = kind in FAULT_KINDS ? FAULT_KINDS[kind as FaultKind].rule : null;
    return [kind, rule, first?.layer ?? null, first?.fid ?? null, featuresText(names, features), message];
  });
  return { ...createLayer({ name, shapes, crs, fields: FIELDS, rows }), geometry: 'point' };
}
