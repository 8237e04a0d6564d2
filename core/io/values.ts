import type { FieldType, Layer, Table, Value } from './layer.js';

export const NO_ATTRIBUTES: Table = { fields: [], row: () => [] };

/** The feature ids as the one field, for formats whose readers refuse a table without fields. */
export const idTable = (layer: Layer): Table => ({
  fields: [{ name: 'FID', type: 'integer64' }],
  row: (feature) => [layer.fid(feature)],
});

const MOST_INT32 = 2 ** 31 - 1;

/** The whole number in a text of digits: a bigint only where a number cannot hold it. */
export function parseInteger(digits: string): number | bigint {
  const number = Number(digits);
  return Number.isSafeInteger(number) ? number : BigInt(digits);
}

/** The narrowest type that holds a whole number. */
export function integerType(value: number | bigint): FieldType {
  if (value >= -MOST_INT32 - 1 && value <= MOST_INT32) return 'integer';
  return BigInt.asIntN(64, BigInt(value)) === BigInt(value) ? 'integer64' : 'text';
}

/** The shortest text that reads back as exactly this number. */
export const numberText = (value: number): string => (Object.is(value, -0) ? '-0.0' : String(value));

/** A value for a format that has only text. Bytes become hexadecimal, as in GDAL. */
export function valueText(value: Exclude<Value, null>): string {
  return value instanceof Uint8Array ? Buffer.from(value).toString('hex').toUpperCase() : String(value);
}

/** The value that a text format holds in a field. What is not of the field's type stays text. */
export function parseValue(cell: string | undefined, type: FieldType): Value {
  if (cell === undefined || type === 'text') return cell ?? null;
  const text = cell.trim();
  if (text === '') return null;
  if (type === 'date' || type === 'datetime')
    return text
      .replace(/^(\d{4})\/(\d\d)\/(\d\d)/, '$1-$2-$3')
      .replace(' ', 'T')
      .replace(/(:\d\d[.\d]*[+-]\d\d)$/, '$1:00');
  if (type === 'boolean' && /^(1|0|true|false)$/i.test(text)) return /^[1t]/i.test(text);
  if (type !== 'real' && /^[+-]?\d+$/.test(text)) return parseInteger(text);
  const number = Number(text.replace(',', '.'));
  return Number.isNaN(number) ? cell : number;
}
