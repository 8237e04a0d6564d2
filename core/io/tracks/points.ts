import { POINT, type Shapes } from '../../geometry/shapes.js';
import type { Field, Layer, Value } from '../layer.js';
import { createLayer, type LayerParts } from '../memory.js';
import { distinctNames } from '../names.js';
import { integerType, parseInteger } from '../values.js';

export function pointShapes(xy: Float64Array, z?: Float64Array): Shapes {
  const count = xy.length / 2;
  const starts = Uint32Array.from({ length: count + 1 }, (_, i) => i);
  return { xy, ...(z && { z }), pathStart: starts, pathKind: new Uint8Array(count).fill(POINT), featureStart: starts };
}

/** A column is one of numbers only if none of its text is lost by that, as the zeros of 007 would be. */
function typeOf(earlier: Field['type'] | undefined, text: string): Field['type'] | undefined {
  if (text === '' || earlier === 'text') return earlier;
  const whole = /^(0|-?[1-9]\d*)$/.test(text);
  const type = whole ? integerType(parseInteger(text)) : /^-?(0|[1-9]\d*)\.\d+$/.test(text) ? 'real' : 'text';
  const widening: Field['type'][] = ['integer', 'integer64', 'real', 'text'];
  if (new Set([earlier, type, 'integer64', 'real']).size === 2 && earlier !== type) return 'text';
  return earlier && widening.indexOf(earlier) > widening.indexOf(type) ? earlier : type;
}

/** Points whose attributes are text, which is given types when it is first asked for. */
export function textLayer(parts: LayerParts, spec: string, names: string[], cellsOf: (row: number) => string[]): Layer {
  let fields: Field[] | undefined;
  const typedFields = (): Field[] => {
    const types = new Array<Field['type'] | undefined>(names.length).fill(undefined);
    for (let row = 0; row < parts.shapes.pathKind.length; row++)
      cellsOf(row).forEach((cell, i) => i < types.length && (types[i] = typeOf(types[i], cell.trim())));
    return distinctNames(names).map((name, i) => ({ name, type: types[i] ?? 'text' }));
  };
  const valueOf = ({ type }: Field, cell = ''): Value => {
    if (cell.trim() === '') return null;
    return type === 'text' ? cell : type === 'real' ? Number(cell) : parseInteger(cell.trim());
  };
  return {
    ...createLayer(parts),
    spec,
    async table() {
      const known = (fields ??= typedFields());
      return {
        fields: known,
        row(feature) {
          const cells = cellsOf(feature);
          return known.map((field, i) => valueOf(field, cells[i]));
        },
      };
    },
  };
}
