/** Fixes from CSV, or from text of `x y time` with blank lines between its tracks. */
import { statSync } from 'node:fs';
import { counted } from '../../model/counts.js';
import { InputError } from '../../model/errors.js';
import type { ReadOptions } from '../layer.js';
import { extensionOf, stemOf } from '../names.js';
import { readUtf8 } from '../text/decode.js';
import { placeFixes } from './axes.js';
import { textOf, type Column } from './column.js';
import type { Loose } from './join.js';
import { isComment, layoutOf, type Layout } from './layout.js';
import { isNumber, readNumbers } from './numbers.js';
import type { TrackOptions } from './options.js';
import { pointShapes, textLayer } from './points.js';
import { linesOf, recordsOf, SPACES, type Records } from './records.js';
import { tableOriginal } from './table-copy.js';

interface Rows {
  /** The record of each row that has a position. */
  record: number[];
  /** How many runs of blank lines lie between the first row and each. */
  block: number[];
  x: string[];
  y: string[];
  skipped: number[];
}

function findRows(records: Records, layout: Layout, file: string): Rows {
  const rows: Rows = { record: [], block: [], x: [], y: [], skipped: [] };
  const { fields } = layout;
  let block = 0;
  for (const [record, text] of records.texts.entries()) {
    if (text.trim() === '' && rows.block.at(-1) === block) block++;
    const cells = records.cells(record);
    const [x, y] = [textOf(cells[layout.x] ?? ''), textOf(cells[layout.y] ?? '')];
    const repeatsHeader = layout.headed && x === fields[layout.x];
    const givesUnits = record === 0 && layout.headed && !/\d/.test(x + y) && x !== '';
    // In CSV, a first cell such as #12 is a value.
    const isRemark = isComment(text) && (layout.separator === SPACES || !isNumber(x) || !isNumber(y));
    if (!/[\p{L}\d]/u.test(text) || isRemark || repeatsHeader || givesUnits) continue;
    if (x === '' || y === '') {
      rows.skipped.push(records.line(record));
      continue;
    }
    if (cells.slice(fields.length).some((cell) => cell.trim() !== ''))
      throw new InputError(
        `${file}, line ${records.line(record)}: it has ${cells.length} cells, where the table has ${fields.length} columns. ` +
          `Put quotation marks around a cell that holds the separator.`,
      );
    rows.record.push(record);
    rows.block.push(block);
    rows.x.push(x);
    rows.y.push(y);
  }
  return rows;
}

export async function readTable(path: string, options: TrackOptions & ReadOptions): Promise<Loose> {
  const { bytes, warnings } = readUtf8(path, options.encoding);
  const text = bytes.toString();
  const lines = linesOf(text.replace(/\cZ$/, ''));
  const layout = layoutOf(lines, path, options);
  const { fields, separator } = layout;
  const records = recordsOf(lines, layout, path);
  const rows = findRows(records, layout, path);
  if (rows.skipped.length > 0 && rows.record.length === 0)
    throw new InputError(
      `No row of ${path} has a position in ${fields[layout.x]} and ${fields[layout.y]}. Name other columns with --xy.`,
    );
  if (rows.skipped.length > 0)
    warnings.push(
      `${path}: left out ${counted(rows.skipped.length, 'row')} without a position, the first on line ${rows.skipped[0]}.`,
    );

  const cellsOf = (row: number): string[] => records.cells(rows.record[row]);
  const place = (row: number): string => `${path}, line ${records.line(rows.record[row])}`;
  const nameOf = (field: number): string => (layout.headed ? fields[field] : `column ${field + 1}`);
  const columns = [layout.x, layout.y].map((field, axis): Column => ({
    name: nameOf(field),
    values: axis ? rows.y : rows.x,
    place,
  }));
  const likely = separator === ';' ? 'comma' : undefined;
  const numbers = readNumbers(columns, { decimal: options.decimal, small: layout.degrees, likely });
  const { xy, crs, unplaced } = await placeFixes({ file: path, layout, columns, numbers }, options, warnings);

  const original = tableOriginal({
    extension: extensionOf(path),
    head: lines.slice(0, layout.firstLine),
    separator,
    ending: text.includes('\r\n') ? '\r\n' : '\n',
    wasPlainUtf8: statSync(path).size === bytes.length,
    row: (row) => ({ text: records.texts[rows.record[row]], cells: cellsOf(row), block: rows.block[row] }),
  });
  // In another format, rows need names for their columns, and a number in place of the blank lines between tracks.
  const parts = { name: stemOf(path), shapes: pointShapes(xy), crs };
  const roles = { [layout.x]: 'x', [layout.y]: 'y', [layout.time ?? -1]: 'time' };
  const names = fields.map((name, i) => (layout.headed && name) || roles[i] || `field_${i + 1}`);
  return {
    layer: { ...textLayer(parts, path, names, cellsOf), warnings },
    blocks: {
      ofRow: rows.block,
      layer: textLayer(parts, path, ['track', ...names], (row) => [String(rows.block[row] + 1), ...cellsOf(row)]),
    },
    names: fields,
    column: (field) => ({
      name: nameOf(field),
      values: rows.record.map((_, row) => cellsOf(row)[field] ?? null),
      place,
    }),
    firstRow: rows.record.length > 0 ? cellsOf(0) : [],
    used: [layout.x, layout.y],
    timeField: layout.time,
    inOrder: !layout.headed,
    unplaced,
    likely,
    original,
  };
}
