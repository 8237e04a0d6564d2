/** Finds how a table of fixes is laid out: its separator, its header and its coordinate columns. */
import { InputError } from '../../model/errors.js';
import { textOf } from './column.js';
import { fieldList, NAMES, namedFields, usualFields } from './names.js';
import { isNumber } from './numbers.js';
import type { TrackOptions } from './options.js';
import { cellsOfLine, SEPARATORS, SPACES, type Frame } from './records.js';
import { parseStamp } from './time-text.js';

const SAMPLE_LINES = 200;

export interface Layout extends Frame {
  x: number;
  y: number;
  /** The names say longitude and latitude. */
  degrees: boolean;
  /** The column of the time, where only its place tells. */
  time?: number;
}

export const isComment = (line: string): boolean => /^\s*(#|%|\/\/)/.test(line);
const namesIn = (line: string, separator: string): string[] =>
  cellsOfLine(line.replace(/^\s*(#|%|\/\/)+ */, ''), separator)
    .map((name) => name.trim())
    .filter((name) => separator !== SPACES || !/^[([].*[)\]]$/.test(name));

function usualAxes(fields: string[]): Pick<Layout, 'x' | 'y' | 'degrees'> | undefined {
  for (const [xNames, yNames] of [
    [NAMES.longitude, NAMES.latitude],
    [NAMES.x, NAMES.y],
  ]) {
    const [[x], [y]] = [usualFields(fields, xNames), usualFields(fields, yNames)];
    if (x !== undefined && y !== undefined) return { x, y, degrees: xNames === NAMES.longitude };
  }
  return undefined;
}

/** The share of a line's cells that are numbers or times; 0 unless it could be a fix. */
function likeness(line: string, separator: string): number {
  const cells = isComment(line) ? [] : cellsOfLine(line, separator).map(textOf).filter(Boolean);
  const isValue = (cell: string): boolean => isNumber(cell) && !cell.endsWith(',');
  if (cells.filter(isValue).length < 2) return 0;
  return cells.filter((cell) => isValue(cell) || parseStamp(cell)).length / cells.length;
}

/** Any sentence is a row of words, so between spaces a header must have one name for each cell below it. */
function canHead(fields: string[], line: string | undefined, separator: string): boolean {
  return (
    separator !== SPACES || line === undefined || cellsOfLine(line, separator, fields.length).length === fields.length
  );
}

/** By a header with the usual names or else, failing that, by the look of the values. */
function frameOf(sample: string[], file: string): Frame {
  const named = SEPARATORS.flatMap((separator) => {
    const lines = sample.map((line, i) => ({
      separator,
      firstLine: i + 1,
      fields: namesIn(line, separator),
      headed: true,
    }));
    const fixAfter = (first: number): string | undefined =>
      sample.slice(first).find((line) => likeness(line, separator) > 0);
    const header = lines.find(
      ({ fields, firstLine }) => usualAxes(fields) && canHead(fields, fixAfter(firstLine), separator),
    );
    if (!header) return [];
    const below = sample.slice(header.firstLine).filter((line) => /\d/.test(line));
    return [
      { header, score: below.length === 0 ? 1 : below.reduce((sum, line) => sum + likeness(line, separator), 0) },
    ];
  });
  const best = named.reduce((a, b) => (b.score > a.score ? b : a), named[0]);
  if (best && best.score > 0) return best.header;

  const scores = SEPARATORS.map((separator) => sample.reduce((sum, line) => sum + likeness(line, separator), 0));
  if (Math.max(...scores) === 0) {
    if (best) return best.header;
    throw new InputError(
      `${file} holds no rows of coordinates. Give a table with x, y and time, or with a WKT column.`,
    );
  }
  const separator = SEPARATORS[scores.indexOf(Math.max(...scores))];
  const likenesses = sample.map((line) => likeness(line, separator));
  const typical = likenesses.filter(Boolean).sort()[likenesses.filter(Boolean).length >> 1];
  const firstLine = likenesses.findIndex((value) => value > 0.7 * typical);
  const cells = cellsOfLine(sample[firstLine], separator);
  const above = sample.slice(0, firstLine).findLast((line) => line.trim() !== '') ?? '';
  const fields = namesIn(above, separator);
  if (fields.length >= cells.length && !isComment(above) && canHead(fields, sample[firstLine], separator))
    return { separator, firstLine, fields, headed: true };
  const width = cells.findLastIndex((cell) => cell.trim() !== '') + 1;
  return { separator, firstLine, fields: Array.from({ length: width }, (_, i) => String(i + 1)), headed: false };
}

export function layoutOf(lines: string[], file: string, options: TrackOptions): Layout {
  const frame = frameOf(lines.slice(0, SAMPLE_LINES), file);
  const { fields, separator, firstLine } = frame;
  const usual = usualAxes(fields);
  if (options.xy !== undefined) {
    const [x, y, ...more] = namedFields(fields, options.xy, '--xy', file);
    if (y === undefined || more.length > 0)
      throw new InputError(`--xy ${options.xy} must name two columns, as in --xy lon,lat.`);
    return { ...frame, x, y, degrees: usualFields([fields[x]], NAMES.longitude).length > 0 };
  }
  const ordered = (a: number, b: number): { x: number; y: number } =>
    options.axisOrder === 'yx' ? { x: b, y: a } : { x: a, y: b };
  if (usual) return { ...frame, ...usual, ...(usual.degrees ? {} : ordered(usual.x, usual.y)) };
  if (frame.headed)
    throw new InputError(
      `${file} has no columns with the usual names of coordinates. Name them with --xy X,Y. ${fieldList(fields)}`,
    );
  if (fields.length > 3)
    throw new InputError(
      `${file} has ${fields.length} columns and no header. Say by number which is which, as in --id 1 --xy 2,3 --time 4.`,
    );
  const timeFirst = options.time === '1' || !isNumber(textOf(cellsOfLine(lines[firstLine], separator)[0]));
  return {
    ...frame,
    degrees: false,
    ...(timeFirst ? { ...ordered(1, 2), time: 0 } : { ...ordered(0, 1), time: fields.length === 3 ? 2 : undefined }),
  };
}
