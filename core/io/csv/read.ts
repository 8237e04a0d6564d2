import { basename } from 'node:path';
import { Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { counted } from '../../model/counts.js';
import { InputError } from '../../model/errors.js';
import { crsFromCode } from '../crs.js';
import { readPrj } from '../crs/prj.js';
import { wholeFileSource, type Contents, type Reader, type Reading } from '../format.js';
import { ShapesBuilder, type Built } from '../geometry/builder.js';
import { WktReader } from '../geometry/wkt.js';
import type { Field } from '../layer.js';
import { distinctNames } from '../names.js';
import { CurveFound, Damage, listed } from '../problems.js';
import { readUtf8 } from '../text/decode.js';
import { parseValue } from '../values.js';
import { findLayout, isBlank, parsing, rejoinWkt, type Layout } from './layout.js';
import { readCsvt } from './types.js';

const CHUNK_BYTES = 1 << 20;

export const openCsv: Reader = async (path, options) => [wholeFileSource(path, () => readCsv(path, options))];

async function readCsv(path: string, options: Reading): Promise<Contents> {
  const { bytes, warnings } = readUtf8(path, options.encoding);
  const layout = findLayout(bytes);
  if (!layout) return (await (await import('../tracks/table.js')).readTable(path, options)).layer;
  const { names, column } = layout;
  const rows: string[][] = [];
  const lines: number[] = [];
  const wkts: string[] = [];
  const systems = new Set<string>();
  for await (const { cells, line } of dataRecords(path, bytes, layout, options)) {
    const [prefix, srid] = /^\s*SRID=(\d+);/i.exec(cells[column] ?? '') ?? [''];
    if (Number(srid) > 0) systems.add(srid);
    wkts.push(isBlank(cells[column]) ? '' : cells[column].slice(prefix.length));
    cells[column] = '';
    rows.push(cells);
    lines.push(line);
  }
  const bare = lines.filter((_, row) => wkts[row] === '');
  if (bare.length > 0)
    warnings.push(`${path} has ${counted(bare.length, 'row')} without geometry, the first on line ${bare[0]}.`);
  if (systems.size > 1)
    throw new InputError(`${path} mixes the SRIDs ${listed([...systems])}. Convert its rows to one CRS.`);
  const prj = systems.size > 0 ? { crs: await crsFromCode([...systems][0]), warnings: [] } : await readPrj(path);
  const types = readCsvt(path);
  // Spreadsheets save columns that were only ever formatted.
  const columns = [...names.keys()].filter((i) => i !== column && (names[i] !== '' || rows.some((cells) => cells[i])));
  const fields = distinctNames(columns.map((i) => names[i])).map((name, k): Field => ({
    name,
    type: types[columns[k]] ?? 'text',
  }));
  const built = await shapesOf(path, wkts, lines, options);
  return {
    ...built,
    ...prj,
    warnings: [...warnings, ...built.warnings, ...prj.warnings],
    fid: (feature) => feature + 1,
    table: async () => ({
      fields,
      row: (feature) => columns.map((i, k) => parseValue(rows[feature][i], fields[k].type)),
    }),
  };
}

async function shapesOf(path: string, wkts: string[], lines: number[], options: Reading): Promise<Built> {
  const builder = new ShapesBuilder(path);
  const reader = new WktReader(builder);
  options.pace.begin('Reading WKT', wkts.length);
  try {
    for (const [row, wkt] of wkts.entries()) {
      builder.label = `${row + 1} (line ${lines[row]})`;
      if (wkt === '') builder.endFeature();
      else reader.read(wkt);
      if (options.pace.advance()) await options.pace.pause();
    }
    return builder.finish();
  } catch (error) {
    if (error instanceof CurveFound) return (await import('../gdal/read.js')).linearShapes(wkts, path, options);
    if (!(error instanceof Damage)) throw error;
    throw new InputError(
      `${path}, line ${lines[builder.featureCount]}: ${error.message}. Mend that line, or export it again.`,
    );
  }
}

async function* dataRecords(
  path: string,
  bytes: Buffer,
  layout: Layout,
  { pace }: Reading,
): AsyncGenerator<{ cells: string[]; line: number }> {
  const { separator, skip, names, column } = layout;
  const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, i) =>
    bytes.subarray(i * CHUNK_BYTES, (i + 1) * CHUNK_BYTES),
  );
  const records = Readable.from(chunks).pipe(parse({ ...parsing(separator), from: skip + 1, info: true }));
  let done = 0;
  pace.begin(`Reading ${basename(path)}`, bytes.length);
  try {
    for await (const { record, info } of records as AsyncIterable<{
      record: string[];
      info: { lines: number; bytes: number };
    }>) {
      if (pace.advance(info.bytes - done)) await pace.pause();
      done = info.bytes;
      const isRemark = record.length === 1 && names.length > 1 && record[0].startsWith('#');
      const repeatsHeader = names[column] !== '' && record[column]?.trim() === names[column];
      const isEmpty = record.every((cell) => /^[\s\cZ]*$/.test(cell));
      if (isRemark || repeatsHeader || isEmpty) continue;
      const cells = record.length > names.length ? rejoinWkt(record, column) : record;
      if (cells.slice(names.length).some((cell) => cell.trim() !== ''))
        throw new InputError(
          `${path}, line ${info.lines}: it has ${cells.length} cells, but the header has ${names.length}. Put quotation marks around a cell that holds the separator.`,
        );
      yield { cells, line: info.lines };
    }
  } catch (error) {
    throw error instanceof CsvError ? new Damage(`a quotation mark is not closed by line ${error.lines}`) : error;
  }
}
