/** Finds the separator, the header and the WKT column in CSV as spreadsheets save it. */
import { parse, type Options } from 'csv-parse/sync';
import { looksLikeWkt } from '../geometry/wkt.js';

export interface Layout {
  separator: string;
  /** How many records come before the data: titles, remarks and the header. */
  skip: number;
  names: string[];
  column: number;
}

const SEPARATORS = [',', ';', '\t', '|'];
const SAMPLE_RECORDS = 200;
const GEOMETRY_NAME = /^(_?wkt(_geom)?|(the_)?geom(etry)?|shape)$/i;

export const isBlank = (cell = ''): boolean => /^\s*(null|none|n\/?a|\\N)?\s*$/i.test(cell);

export const parsing = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: ['\r\r\n', '\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  ltrim: delimiter !== '\t',
});

/** WKT that was typed without quotation marks falls apart at its commas. */
export function rejoinWkt(cells: string[], column: number): string[] {
  const depthOf = (cell: string): number => cell.split('(').length - cell.split(')').length;
  let end = column + 1;
  for (let depth = depthOf(cells[column] ?? ''); depth > 0 && end < cells.length; end++) depth += depthOf(cells[end]);
  return end === column + 1 ? cells : [...cells.slice(0, column), cells.slice(column, end).join(), ...cells.slice(end)];
}

function sample(bytes: Buffer, separator: string): string[][] {
  const records: string[][] = [];
  try {
    parse(bytes, {
      ...parsing(separator),
      to: SAMPLE_RECORDS,
      on_record: (record: string[]) => (records.push(record), record),
    });
  } catch {
    // What came before a broken record is enough to go by.
  }
  return records;
}

function layoutWith(bytes: Buffer, separator: string): Layout | undefined {
  const records = sample(bytes, separator);
  const first = records.findIndex((cells) => cells.some((cell) => looksLikeWkt(cell.trim())));
  const isNamed = (cell: string): boolean => GEOMETRY_NAME.test(cell.trim());
  const named = records.slice(0, first < 0 ? undefined : first).findLastIndex((cells) => cells.some(isNamed));
  if (first < 0) {
    const column = records[named]?.findIndex(isNamed);
    const unused = named >= 0 && records.slice(named + 1).every((cells) => isBlank(cells[column]));
    return unused || /wkt/i.test(records[named]?.[column] ?? '')
      ? { separator, skip: named + 1, names: records[named], column }
      : undefined;
  }
  const column = records[first].findIndex((cell) => looksLikeWkt(cell.trim()));
  const header = isNamed(records[named]?.[column] ?? '')
    ? named
    : records.slice(0, first).findLastIndex((cells) => !isBlank(cells[column]) && !cells[0].startsWith('sep='));
  const names = header < 0 ? rejoinWkt(records[first], column).map(() => '') : records[header];
  return { separator, skip: header + 1, names, column };
}

/** Undefined if no column holds WKT. */
export function findLayout(bytes: Buffer): Layout | undefined {
  const layouts = SEPARATORS.flatMap((separator) => layoutWith(bytes, separator) ?? []);
  const best = layouts.sort((a, b) => b.names.length - a.names.length)[0];
  return best && { ...best, names: best.names.map((name) => name.trim()) };
}
