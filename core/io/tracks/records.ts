/** Text as rows of cells, each of which remembers how it was written. */
import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../../model/errors.js';

/** Stands for any run of spaces and tabs. */
export const SPACES = ' ';
export const SEPARATORS = ['\t', ';', '|', SPACES, ','];

/** A quoted cell, a date with the time of day that follows it, or a word. */
const SPACED_CELL =
  /"((?:[^"]|"")*)"(?!\S)|(?:\d+[-/.]\w+[-/.]\d+ +)?\d\d?:\d\d\S*(?: +(?:[ap]m|utc|gmt)(?!\S))*|\S+/gi;

export interface Frame {
  separator: string;
  /** The line after the header, or the first line of fixes if there is none, counting from 0. */
  firstLine: number;
  /** Columns without a header are called 1, 2 and so on. */
  fields: string[];
  headed: boolean;
}

export interface Records {
  /** Each record as written, without its line ending. */
  texts: string[];
  /** The line of the file on which a record starts. */
  line(record: number): number;
  cells(record: number): string[];
}

export const linesOf = (text: string): string[] => text.split(/\r*\n|\r/);

const CSV = { relax_quotes: true, relax_column_count: true, ltrim: true, record_delimiter: '\n' };

/** The cells of one line; none if it cannot stand alone. Between spaces, a date and its time part to fill `width`. */
export function cellsOfLine(line: string, separator: string, width = 0): string[] {
  if (separator === SPACES) {
    const cells = [...line.matchAll(SPACED_CELL)].map(([whole, inside]) => inside?.replaceAll('""', '"') ?? whole);
    return cells.length < width ? cells.flatMap((cell) => cell.split(/ +(?=\d\d?:)/)) : cells;
  }
  if (!line.includes('"')) return line.split(separator);
  try {
    return parse(line, { ...CSV, delimiter: separator, ltrim: separator !== '\t' })[0] ?? [];
  } catch {
    return [];
  }
}

/** The records of `lines` from `firstLine` on. */
export function recordsOf(lines: string[], { firstLine: first, separator, fields }: Frame, file: string): Records {
  const rest = lines.slice(first);
  if (separator === SPACES || !rest.some((line) => line.includes('"')))
    return {
      texts: rest,
      line: (record) => first + record + 1,
      cells: (record) => cellsOfLine(rest[record], separator, fields.length),
    };

  const texts: string[] = [];
  const starts = [0];
  try {
    const cells: string[][] = parse(rest.join('\n'), {
      ...CSV,
      delimiter: separator,
      ltrim: separator !== '\t',
      on_record(record: string[]) {
        const start = starts[starts.length - 1];
        const end = record.reduce((line, cell) => line + cell.split('\n').length - 1, start + 1);
        texts.push(rest.slice(start, end).join('\n'));
        starts.push(end);
        return record;
      },
    });
    return { texts, line: (record) => first + starts[record] + 1, cells: (record) => cells[record] };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(
      `${file}, line ${first + starts[starts.length - 1] + 1}: a quotation mark is not closed. Close or remove it.`,
    );
  }
}
