import { writeFileSync } from 'node:fs';
import { InputError } from '../../model/errors.js';
import type { Pace } from '../../model/pace.js';
import { companionName, copyBytes, writeThroughSink } from '../disk/files.js';
import type { Field, FieldType, Table, Value } from '../layer.js';
import type { Losses } from '../losses.js';
import { cutToBytes, distinctNames } from '../names.js';
import { UTF8 } from '../text/decode.js';
import { valueText } from '../values.js';
import { DbfTable } from './dbf-read.js';
import { DBF } from './layout.js';

const NAME_BYTES = 10;
const TEXT_BYTES = 254;
const USUAL_FIELDS = 255;
const MOST_BYTES = 0xffff;
const MOST_DECIMALS = 15;

/** The dBASE type and least width by which readers tell each type, and what is lost where there is none for it. */
const STORAGE: Record<FieldType, { letter: string; width: number; becomes?: string }> = {
  text: { letter: 'C', width: 1 },
  integer: { letter: 'N', width: 9 },
  integer64: { letter: 'N', width: 18 },
  real: { letter: 'N', width: 24 },
  date: { letter: 'D', width: 8 },
  boolean: { letter: 'N', width: 1, becomes: 'the numbers 1 and 0' },
  datetime: { letter: 'C', width: 1, becomes: 'text' },
  blob: { letter: 'C', width: 1, becomes: 'hexadecimal text' },
};

interface Column extends Field {
  letter: string;
  width: number;
  decimals: number;
}

/** Writes the .dbf and .cpg of a shapefile. Those that come from a shapefile are copied byte for byte. */
export async function writeDbf(
  shpPath: string,
  table: Table,
  features: Uint32Array,
  losses: Losses,
  pace: Pace,
): Promise<void> {
  const path = companionName(shpPath, '.dbf');
  const codePage = table instanceof DbfTable ? table.codePage : UTF8;
  if (codePage) writeFileSync(companionName(shpPath, '.cpg'), codePage);
  if (!(table instanceof DbfTable)) return encodeRows(path, table, features, losses, pace);
  if (features.length === table.recordCount) return copyBytes(table.unchangedPath(), path, pace);
  return writeThroughSink(path, (sink) => {
    sink.append(table.header);
    sink.view.setUint32(4, features.length, true);
    for (const feature of features) {
      sink.append(table.record(feature));
      sink.drain();
    }
    sink.append(Uint8Array.of(DBF.endOfFile));
  });
}

async function encodeRows(
  path: string,
  table: Table,
  features: Uint32Array,
  losses: Losses,
  pace: Pace,
): Promise<void> {
  const columns = planColumns(table, features, losses);
  const header = encodeHeader(columns, features.length);
  const recordBytes = header.readUInt16LE(10);
  pace.begin('Writing attributes', features.length);
  await writeThroughSink(path, async (sink) => {
    sink.append(header);
    for (const feature of features) {
      const row = table.row(feature);
      let at = sink.claim(recordBytes);
      sink.bytes.fill(' ', at, sink.length);
      at++;
      columns.forEach((column, i) => {
        sink.bytes.write(fitCell(row[i], column, losses), at, column.width);
        at += column.width;
      });
      sink.drain();
      if (pace.advance()) await pace.pause();
    }
    sink.append(Uint8Array.of(DBF.endOfFile));
  });
}

function planColumns(table: Table, features: Uint32Array, losses: Losses): Column[] {
  const columns = table.fields.map((field): Column => {
    const { letter, width, becomes } = STORAGE[field.type];
    if (becomes) losses.note(`A shapefile has no ${field.type} type, so "${field.name}" holds ${becomes}.`);
    return {
      ...field,
      letter,
      width: Math.max(width, field.width ?? 0),
      decimals: field.type === 'real' ? MOST_DECIMALS : 0,
    };
  });
  for (const feature of features)
    table.row(feature).forEach((value, i) => {
      const column = columns[i];
      const text = cellText(value, column.type);
      column.width = Math.max(column.width, Buffer.byteLength(text));
      // SQLite lets a column hold values of any type.
      if (
        column.letter === 'C' ||
        text === '' ||
        (column.letter === 'D' ? /^\d{8}$/.test(text) : typeof value !== 'string')
      )
        return;
      Object.assign(column, { type: 'text', letter: 'C', decimals: 0, width: Math.max(column.width, 10) });
      losses.note(`"${column.name}" has values that are not of its type, so it holds text.`);
    });
  const names = distinctNames(
    columns.map(({ name }) => name),
    NAME_BYTES,
  );
  const renamed = columns.flatMap(({ name }, i) => (name === names[i] ? [] : `"${name}" is now "${names[i]}"`));
  if (renamed.length > 0)
    losses.note(`A shapefile's field names are distinct and at most 10 bytes long: ${renamed.join(', ')}.`);
  if (columns.length > USUAL_FIELDS)
    losses.note(`Many programs read only the first ${USUAL_FIELDS} fields of a shapefile.`);
  return columns.map((column, i) => ({ ...column, name: names[i], width: Math.min(column.width, TEXT_BYTES) }));
}

function encodeHeader(columns: Column[], rows: number): Buffer {
  const header = Buffer.alloc(DBF.headerBytes + DBF.fieldBytes * columns.length + 1);
  const recordBytes = columns.reduce((sum, { width }) => sum + width, 1);
  if (header.length > MOST_BYTES || recordBytes > MOST_BYTES)
    throw new InputError(`The ${columns.length} fields do not fit in the row of a shapefile. Write a GeoPackage.`);
  // dBASE III, with a fixed date, so that the same input gives the same bytes.
  header.set([3, 100, 1, 1]);
  header.writeUInt32LE(rows, 4);
  header.writeUInt16LE(header.length, 8);
  header.writeUInt16LE(recordBytes, 10);
  columns.forEach(({ name, letter, width, decimals }, i) => {
    const at = DBF.headerBytes + DBF.fieldBytes * i;
    header.write(name, at);
    header.write(letter, at + 11);
    header.set([width, decimals], at + 16);
  });
  header[header.length - 1] = DBF.endOfHeader;
  return header;
}

/** A real is written in as many digits as it needs, which every reader takes, however many decimals are declared. */
function cellText(value: Value, type: FieldType): string {
  if (value === null || (typeof value === 'number' && !Number.isFinite(value))) return '';
  if (typeof value === 'boolean') return value ? '1' : '0';
  const text = valueText(value);
  return type === 'date'
    ? text.replace(/^(\d{4})-(\d\d)-(\d\d)$/, '$1$2$3')
    : type === 'datetime'
      ? gdalTime(text)
      : text;
}

/** A time as GDAL spells it in text, such as 2020/06/04 12:30:00+00. */
function gdalTime(iso: string): string {
  const [, day, time, zone = ''] = /^(\d{4}-\d\d-\d\d)[T ]([\d:.]+)(Z|[+-]\d\d:\d\d)?$/.exec(iso) ?? [];
  if (!day) return iso;
  return `${day.replaceAll('-', '/')} ${time.replace(/\.0+$/, '')}${zone.replace('Z', '+00').replace(/:(00)?/, '')}`;
}

function fitCell(value: Value, { name, type, letter, width }: Column, losses: Losses): string {
  const text = cellText(value, type);
  if (text === '' && value !== null)
    losses.count(`A shapefile cannot hold empty or infinite values, so "${name}" is null`);
  if (letter === 'N') return text === '' ? '*'.repeat(width) : text.padStart(width);
  if (letter === 'D') return text || '00000000';
  if (text.startsWith(' ') || text.endsWith(' '))
    losses.count(`A shapefile drops the spaces around the text of "${name}"`);
  if (text.includes('\0')) losses.count(`Text in a shapefile ends at a NUL character, so "${name}" is cut`);
  const cut = cutToBytes(text, width);
  if (cut !== text) losses.count(`A shapefile holds ${TEXT_BYTES} bytes of text, so "${name}" is cut`);
  return cut;
}
