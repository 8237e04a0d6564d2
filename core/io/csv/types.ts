/** A .csvt is one line with the type of each column, which GDAL and QGIS read. */
import { companionOf } from '../disk/files.js';
import type { FieldType } from '../layer.js';
import { readUtf8 } from '../text/decode.js';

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
