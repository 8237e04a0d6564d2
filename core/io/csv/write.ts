import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import { writePrj } from '../crs/prj.js';
import { companionName, writeThroughSink } from '../disk/files.js';
import type { Writer } from '../format.js';
import { FeatureView } from '../geometry/view.js';
import { wktText } from '../geometry/wkt.js';
import type { Value } from '../layer.js';
import { Losses } from '../losses.js';
import { extensionOf, freeName } from '../names.js';
import { valueText } from '../values.js';
import { CSVT_NAMES } from './types.js';

/** Tells Excel that the file is UTF-8. */
const BYTE_ORDER_MARK = '\ufeff';
const SPREADSHEET_CELL = 32767;

/** Puts an apostrophe before a text that a spreadsheet would run as a formula. A number with a sign is none. */
export function defuseFormula(text: string): string {
  return /^[\t\r]|^\s*[=+\-@＝＋－＠]/.test(text) && !/^\s*[+-][\d.,]*(\de[+-]?\d+)?\s*$/i.test(text)
    ? `'${text}`
    : text;
}

/** Writes the geometry as WKT in the first column, the types to a .csvt and the CRS to a .prj. */
export const writeCsv: Writer = async (path, [output], pace) => {
  const { layer } = output;
  const view = new FeatureView(output);
  const table = await layer.table();
  const losses = new Losses();
  const names = table.fields.map(({ name }) => name);
  // A spreadsheet may split at another separator than the file's, which would start a cell in the middle of a text.
  const options = { delimiter: extensionOf(path) === '.tsv' ? '\t' : ',', quoted_match: /[;,\t]|^\s|\s$/ };
  const cell = (value: Value, name: string): string => {
    const text = value === null ? '' : valueText(typeof value === 'boolean' ? +value : value);
    const safe = typeof value === 'string' ? defuseFormula(text) : text;
    if (safe !== text)
      losses.count(`A spreadsheet would run text in "${name}" as a formula, so an apostrophe stands before it`);
    return safe;
  };
  for (const { name, type } of table.fields)
    if (type === 'blob') losses.note(`CSV has no blob type, so "${name}" holds hexadecimal text.`);
  pace.begin(`Writing ${basename(path)}`, view.features.length);
  await writeThroughSink(path, async (sink) => {
    sink.text(
      BYTE_ORDER_MARK + stringify([[freeName('WKT', names), ...names.map((name) => cell(name, name))]], options),
    );
    for (const feature of view.features) {
      view.load(feature);
      const geometry = view.geometry();
      const wkt = geometry ? wktText(view, geometry) : '';
      if (wkt.length > SPREADSHEET_CELL)
        losses.count('A spreadsheet would cut WKT this long, so do not save the file from one');
      const cells = table.row(feature).map((value, i) => {
        if (value === null && table.fields[i].type === 'text')
          losses.count(`CSV has no null text, so "${names[i]}" is empty`);
        return cell(value, names[i]);
      });
      // A row of empty cells would be passed over.
      sink.text(stringify([[wkt || (cells.some(Boolean) ? '' : 'NULL'), ...cells]], options));
      sink.drain();
      if (pace.advance()) await pace.pause();
    }
  });
  writeFileSync(companionName(path, '.csvt'), `${['WKT', ...table.fields.map(({ type }) => CSVT_NAMES[type])]}\n`);
  await writePrj(path, layer);
  losses.noteIds(layer, view, 'CSV');
  return losses.warnings();
};
