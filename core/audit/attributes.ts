import type { Field, Table, Value } from '../io/layer.js';

/** dBASE keeps ten characters of a name, and a writer may give the last two to a number that tells names apart. */
const DBASE_NAME = 10;
const NUMBERED = /(_\d|\d\d)$/;

/** For each field of a table, the field of another that holds its values, or -1. */
export function matchFields(fields: Field[], others: Field[]): number[] {
  const free = new Map(others.map(({ name }, i) => [i, name.toLowerCase()]));
  const matches = fields.map(() => -1);
  const ways: ((name: string, other: string) => boolean)[] = [
    (name, other) => other === name,
    (name, other) => other.length >= DBASE_NAME - 2 && other.length <= DBASE_NAME && name.startsWith(other),
    (name, other) => other.length <= DBASE_NAME && NUMBERED.test(other) && name.startsWith(other.slice(0, -2)),
  ];
  for (const fits of ways)
    fields.forEach(({ name }, field) => {
      const found = matches[field] < 0 && [...free].find(([, other]) => fits(name.toLowerCase(), other));
      if (found) free.delete((matches[field] = found[0]));
    });
  return matches;
}

/** Equal, but for what formats cannot tell apart: null and empty text, true and 1, the spelling of a date, a last digit. */
export function sameValue(was: Value, is: Value, { type }: Field): boolean {
  if (was === is) return true;
  const isBlank = (value: Value): boolean => value === null || value === '' || Number.isNaN(value);
  if (isBlank(was) || isBlank(is)) return isBlank(was) && isBlank(is);
  if (was instanceof Uint8Array || is instanceof Uint8Array) return hex(was) === hex(is);
  if (type === 'date' || type === 'datetime') return instant(was) === instant(is);
  if (type === 'boolean') return Number(was) === Number(is);
  if (type === 'real') return Math.abs(Number(was) - Number(is)) <= 1e-12 * Math.abs(Number(was)) + 1e-15;
  return String(was) === String(is);
}

const hex = (value: Value): string =>
  value instanceof Uint8Array
    ? Array.from(value, (byte) => byte.toString(16).padStart(2, '0')).join('')
    : String(value).toLowerCase();

/** A time without a zone is read as UTC, so that the answer is the same on every machine. */
function instant(value: Value): number {
  const text = String(value).replaceAll('/', '-').replace(' ', 'T');
  return Date.parse(text.replace(/(T[\d:.]+)$/, '$1Z').replace(/(T[\d:.]+[+-]\d\d)$/, '$1:00'));
}

/** What changed in a row, in words, if anything did. */
export function changeIn(
  table: Table,
  feature: number,
  other: Table,
  otherFeature: number,
  matches: number[],
): string | undefined {
  const [was, is] = [table.row(feature), other.row(otherFeature)];
  const changed = matches.flatMap((match, i) =>
    match < 0 || sameValue(was[i], is[match], table.fields[i]) ? [] : [i],
  );
  if (changed.length === 0) return undefined;
  const [first] = changed;
  const more = changed.length > 1 ? ` ${changed.length - 1} more changed.` : '';
  return `The field ${table.fields[first].name} was ${shown(was[first])} and is ${shown(is[matches[first]])}.${more}`;
}

function shown(value: Value): string {
  if (value instanceof Uint8Array) return `${value.length} bytes`;
  return typeof value === 'string'
    ? JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value)
    : String(value);
}
