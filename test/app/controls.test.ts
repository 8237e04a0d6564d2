import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { inAppTerms, TRACK_HINT } from '../../renderer/text/controls.js';
import { ROOT } from '../support/command.js';

it.each([
  [
    'Give --keep-each 63 or more, or remove small parts with --min-area.',
    'Set the budget to 63 vertices or more, or remove small parts with “Smallest island”.',
  ],
  ['Give --date-order dmy for 2024-02-01.', `Set “Dates: Day, month, year” for 2024-02-01.${TRACK_HINT}`],
  ['--crs EPSG:N or --crs none settles it.', `“CRS: EPSG:N” or “CRS: none” settles it.${TRACK_HINT}`],
  ['--time-unit days or s settles it.', `“Times count” settles it.${TRACK_HINT}`],
  ['a--id.shp exists. Choose another name, or add --overwrite.', 'a--id.shp exists. Choose another name.'],
])('%s', (said, shown) => expect(inAppTerms(said)).toBe(shown));

/** These write command lines, a style sheet, or messages that the app cannot bring about. */
const NOT_SHOWN = /command-line|report.style|sqlite|spares|^stream/;

function stringsIn(node: ts.Node): string[] {
  if (ts.isCallExpression(node) && node.expression.getText() === 'option') return [];
  if (ts.isStringLiteralLike(node)) return [node.text];
  const inner = node.getChildren().flatMap(stringsIn);
  if (!ts.isTemplateExpression(node)) return inner;
  return [[node.head, ...node.templateSpans.map(({ literal }) => literal)].map(({ text }) => text).join('1'), ...inner];
}

it('has words for every flag that a message of the engine names', () => {
  const left = readdirSync(join(ROOT, 'core'), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts') && !NOT_SHOWN.test(file))
    .map((file) => readFileSync(join(ROOT, 'core', file), 'utf8'))
    .filter((source) => source.includes('--'))
    .flatMap((source) => stringsIn(ts.createSourceFile('source.ts', source, ts.ScriptTarget.Latest, true)))
    .map(inAppTerms)
    .filter((text) => /--(?!spare)[a-z]/.test(text));
  expect(left).toEqual([]);
});
