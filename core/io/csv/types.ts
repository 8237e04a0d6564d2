/** A .csvt is one line with the type of each column, which GDAL and QGIS read. */
import { companionOf } from '../disk/files.js';
import type { FieldType, Value } from '../layer.js';
import { readUtf8 } from '../text/decode.js';
import { parseInteger } from '../values.js';

export const CSVT_NAMES: Record<FieldType, string> = {
  text: 'String',
  integer: 'Integer',
  integer64: 'Integer64',
  real: 'Real',
  boolean: 'Integer(Boolean)',
  date: 'Date',
  datetime: 'DateTime',
  blob: 'String',
};

/** The type of each column. None without a .csvt. */
export function readCsvt(csvPath: string): FieldType[] {
  const path = companionOf(csvPath, '.csvt');
  const names = path
    ? readUtf8(path)
        .bytes.toString()
        .split(/[,;\t]/)
    : [];
  const types = Object.keys(CSVT_NAMES) as FieldType[];
  return names.map((given) => {
    const name = given.replace(/\((?!boolean).*\)|["\s]/gi, '').toLowerCase();
    return types.find((type) => CSVT_NAMES[type].toLowerCase() === name) ?? 'text';
  });
}

/** A cell that is not of its column's type stays text. */
export function cellValue(cell: string | undefined, type: FieldType): Value {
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
