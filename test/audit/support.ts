import { audit, type AuditOptions } from '../../core/audit/index.js';
import { shapesOf, type FeatureSketch } from '../support/shapes.js';

export const auditOf = (
  before: FeatureSketch[],
  after: FeatureSketch[],
  options: AuditOptions = {},
  context: FeatureSketch[] = [],
) =>
  audit(
    { layers: [{ shapes: shapesOf(...before) }], context: [{ shapes: shapesOf(...context) }] },
    [shapesOf(...after)],
    options,
  );

/** Each fault as `kind x y`. */
export const faultsOf = async (...given: Parameters<typeof auditOf>) =>
  (await auditOf(...given)).faults.map(({ kind, x, y }) => `${kind} ${x} ${y}`);
