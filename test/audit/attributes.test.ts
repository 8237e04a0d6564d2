import { expect, test } from 'vitest';
import { matchFields, sameValue } from '../../core/audit/attributes.js';
import type { FieldType, Value } from '../../core/io/layer.js';

const fields = (...names: string[]) => names.map((name) => ({ name, type: 'text' as const }));

test('fields are matched through the case, cuts and numbers of dBASE', () => {
  const before = fields('name', 'population_2010', 'population_2020', 'gone', 'na');
  expect(matchFields(before, fields('populati_1', 'NAME', 'population', 'extra'))).toEqual([1, 2, 0, -1, -1]);
});

test.each<[FieldType, Value, Value, boolean]>([
  ['text', '', null, true],
  ['text', '007', 7, false],
  ['text', 'Quảng', 'Qu?ng', false],
  ['integer', 0, null, false],
  ['integer64', 2n ** 60n, String(2n ** 60n), true],
  ['integer64', 2n ** 60n + 1n, 2 ** 60, false],
  ['real', 0.1 + 0.2, 0.3, true],
  ['real', 1234.5678, 1234.57, false],
  ['boolean', true, 1, true],
  ['boolean', true, 0, false],
  ['date', '2024-02-01', '2024/02/01', true],
  ['datetime', '2024-02-01T10:00:00.000Z', '2024/02/01 11:00:00+01', true],
  ['datetime', '2024-02-01T10:00:00Z', '2024-02-01', false],
  ['blob', Uint8Array.of(1, 255), '01FF', true],
  ['blob', Uint8Array.of(1, 255), Uint8Array.of(1, 254), false],
])('%s: %s and %s', (type, was, is, same) => {
  expect(sameValue(was, is, { name: 'field', type })).toBe(same);
});
