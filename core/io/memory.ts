import { featureCount, type Shapes } from '../geometry/shapes.js';
import { ShapesBuilder } from './geometry/builder.js';
import { geometryKind } from './geometry/forms.js';
import type { Crs, Field, Layer, Value } from './layer.js';

export interface LayerParts {
  name: string;
  shapes: Shapes;
  crs?: Crs;
  fields?: Field[];
  /** One for each feature. */
  rows?: Value[][];
}

/** A layer that comes from no file. Its features are numbered from 1. */
export function createLayer({ name, shapes, crs, fields = [], rows = [] }: LayerParts): Layer {
  return {
    name,
    spec: '',
    geometry: geometryKind(shapes),
    shapes,
    crs,
    warnings: [],
    fid: (feature) => feature + 1,
    table: async () => ({ fields, row: (feature) => rows[feature] ?? fields.map(() => null) }),
  };
}

/** Some features of a layer, by position and in the order given, with their ids and attributes. */
export function selectFeatures(layer: Layer, features: ArrayLike<number>): Layer {
  const chosen = Uint32Array.from(features);
  const builder = new ShapesBuilder(layer.name);
  const collections = new Map<number, number[]>();
  chosen.forEach((feature, position) => {
    if (feature >= featureCount(layer.shapes)) throw new RangeError(`${layer.name} has no feature ${feature}.`);
    builder.copyFeature(layer.shapes, feature);
    const members = layer.forms?.collections.get(feature);
    if (members) collections.set(position, members);
  });
  const { forms } = layer;
  return {
    ...layer,
    shapes: builder.finish().shapes,
    forms: forms && { ...forms, collections, types: Uint8Array.from(chosen, (feature) => forms.types[feature]) },
    fid: (feature) => layer.fid(chosen[feature]),
    table: async () => {
      const table = await layer.table();
      return { fields: table.fields, row: (feature) => table.row(chosen[feature]) };
    },
  };
}
