import { coincide } from '../geometry/predicates.js';
import type { Shapes } from '../geometry/shapes.js';
import { sameCrs } from '../io/crs.js';
import type { Layer } from '../io/layer.js';
import type { TrackLayer } from '../io/tracks/layer.js';
import type { Job } from '../job/build.js';
import { shapesIn } from '../job/project.js';
import { unitOf } from '../job/quantities.js';
import { Pace } from '../model/pace.js';
import { changeIn, matchFields } from './attributes.js';
import { auditWith, type LayerCheck } from './audit.js';
import type { Audit } from './faults.js';
import { NONE } from './match/pairing.js';
import { placeOf } from './match/traces.js';
import type { AuditOptions } from './options.js';

/** As `audit`, for results that were read from files, one for each input: their attributes and CRS are compared too. */
export async function auditLayers(
  job: Pick<Job, 'inputs' | 'scene' | 'crs' | 'rules'>,
  results: TrackLayer[],
  options: AuditOptions = {},
  pace = new Pace(),
): Promise<Audit> {
  const compare: LayerCheck = async (layer, origin, faults) => {
    const [original, result]: TrackLayer[] = [job.inputs[layer], results[layer]];
    const { shapes } = job.scene.layers[layer];
    if (original.crs && !(result.crs && (await sameCrs(original.crs, result.crs)))) {
      const now = result.crs ? `is ${result.crs.name}` : 'is missing';
      faults.add('crs', [], placeOf(shapes, 0), `The CRS was ${original.crs.name}, and ${now}.`);
    }
    const [table, other] = [await original.table(), await result.table()];
    const matches = matchFields(table.fields, other.fields);
    // GeoPackage turns a field named fid into the feature's id, and GeoJSON without features has no fields.
    for (const [i, { name }] of table.fields.entries())
      if (matches[i] < 0 && name.toLowerCase() !== 'fid' && origin.length > 0)
        faults.add('attributes', [], placeOf(shapes, 0), `The field ${name} is gone.`);
    // A list of times is thinned with the vertices, and is compared with them.
    if (original.timeField !== undefined) matches[original.timeField] = -1;
    pace.begin('Comparing attributes', origin.length);
    for (const [resultFeature, feature] of origin.entries()) {
      const change = feature !== NONE && changeIn(table, feature, other, resultFeature, matches);
      if (change) faults.add('attributes', [{ layer, feature }], placeOf(shapes, feature), change);
      if (pace.advance()) await pace.pause();
    }
  };
  const simplified: Shapes[] = [];
  for (const [layer, result] of results.entries())
    simplified.push(withListedTimes(await resultShapes(job, layer, result), result));
  const { scene, inputs } = job;
  const layers = scene.layers.map((layer, i) => ({ ...layer, shapes: withListedTimes(layer.shapes, inputs[i]) }));
  // The same Scene object brings what is already known of it.
  const compared = layers.every(({ shapes }, i) => shapes === scene.layers[i].shapes) ? scene : { ...scene, layers };
  // Tracks that are joined from rows come in the order of their first rows, which may have been dropped.
  const anyOrder = results.map(({ fixes }) => fixes !== undefined && fixes.original?.extension !== '.gpx');
  return auditWith(compared, simplified, { ...job.rules, unit: unitOf(job.crs), anyOrder, ...options }, pace, compare);
}

/** Times that a field lists stand in for M, where they tell the visits to one place apart. */
const withListedTimes = (shapes: Shapes, { time, timeField }: TrackLayer): Shapes =>
  timeField === undefined || shapes.m ? shapes : { ...shapes, m: time };

/** A result in the scene's CRS. One that starts at a vertex of its original is in the original's, whatever it says. */
export function resultShapes(
  { inputs, crs }: Pick<Job, 'inputs' | 'crs'>,
  layer: number,
  result: Layer,
): Promise<Shapes> {
  const { xy } = inputs[layer].shapes;
  let vertex = 0;
  while (2 * vertex < xy.length && !coincide(xy, vertex, result.shapes.xy, 0)) vertex++;
  return shapesIn(2 * vertex < xy.length || !result.crs ? { ...result, crs: inputs[layer].crs } : result, crs);
}
