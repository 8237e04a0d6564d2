import { InputError } from '../../model/errors.js';
import type { Value } from '../layer.js';

/** The values of one field, and what a message needs in order to point at one. */
export interface Column {
  name: string;
  values: Value[];
  /** Such as `ships.csv, line 12`. */
  place(row: number): string;
}

const NOTHING = /^(|-+|na|n\/a|#n\/a|nan|nat|null|none|\\n)$/i;

/** A value as trimmed text, which is empty for every spelling of "no value". A leading ' is a spreadsheet's mark. */
export function textOf(value: Value): string {
  const text = value === null ? '' : String(value).trim().replace(/^'/, '');
  return text.length <= 4 && NOTHING.test(text) ? '' : text;
}

export function refuse({ name, values, place }: Column, row: number, trouble: string): never {
  throw new InputError(`${place(row)}: "${String(values[row]).trim().slice(0, 60)}" in ${name} ${trouble}`);
}
