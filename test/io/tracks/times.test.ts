import { expect, test } from 'vitest';
import { readNumbers } from '../../../core/io/tracks/numbers.js';
import type { TrackOptions } from '../../../core/io/tracks/options.js';
import { isoText } from '../../../core/io/tracks/time-text.js';
import { readTimes } from '../../../core/io/tracks/times.js';

const column = (values: (string | number)[]) => ({
  name: 'when',
  values,
  place: (row: number) => `a.csv, line ${row + 2}`,
});
const read = (values: (string | number)[], options: TrackOptions = {}, warnings: string[] = []) =>
  [...readTimes(column(values), options, warnings).seconds].map(isoText);

test.each([
  '2024-03-17T14:05:00Z',
  '2024-03-17 14:05',
  '2024-03-17T15:05:00.000+01:00',
  '2024/03/17 09:05:00-05',
  '2024-3-17 2:05 PM',
  '2024-03-17 14:05:00 UTC',
  '20240317T140500Z',
  '20240317140500',
  '17/03/2024 14:05:00',
  '17.3.2024 14.05.00',
  '17.03.24, 14:05',
  '17-03-2024 14h05',
  '3/17/2024 2:05:00\u202Fp.m.',
  '17-Mar-24 14:05',
  '17MAR2024 14:05',
  'March 17th, 2024 at 2:05pm',
  'Sun, 17 Mar 2024 14:05:00 GMT',
  'Sun Mar 17 14:05:00 UTC 2024',
  'Sun Mar 17 2024 15:05:00 GMT+0100 (Central European Standard Time)',
  '17. März 2024 14:05',
  '17 de marzo de 2024 14:05',
  '2024年3月17日 14:05',
  '1710684300',
  '1710684300,0',
  1710684300000,
  '45368.5868055556',
  '1710684300000000',
])('%s is 14:05 on 17 March 2024', (value) => {
  expect(read([value])).toEqual(['2024-03-17T14:05:00Z']);
});

test('midnight and noon on a twelve-hour clock', () => {
  expect(read(['2024-03-17 12:00 AM', '2024-03-17 12:30 PM', ''])).toEqual([
    '2024-03-17T00:00:00Z',
    '2024-03-17T12:30:00Z',
    null,
  ]);
});

test('one date that can be read only one way settles the others', () => {
  expect(read(['01/02/2024', '13/02/2024'])[0]).toBe('2024-02-01T00:00:00Z');
  expect(read(['01/02/2024', '01/13/2024'])[0]).toBe('2024-01-02T00:00:00Z');
  expect(read(['01.02.2024'])[0]).toBe('2024-02-01T00:00:00Z');
});

test('an ambiguous date is refused, naming the option that settles it', () => {
  expect(() => read(['01/01/2024', '01/02/2024'])).toThrow(
    'a.csv, line 3: "01/02/2024" in when is ambiguous. Give --date-order dmy for 2024-02-01, or --date-order mdy for 2024-01-02.',
  );
  expect(() => read(['24-03-17'])).toThrow('--date-order ymd for 2024-03-17');
  expect(read(['01/02/2024'], { dateOrder: 'mdy' })).toEqual(['2024-01-02T00:00:00Z']);
});

test.each([
  [['2024-02-30 10:00'], 'is not a date or time'],
  [['2024-02-10 25:00'], 'is not a date or time'],
  [['2024-02-10 10:00', 'soon'], 'line 3: "soon"'],
  [['13/02/2024', '02/13/2024'], 'is no date in the order dmy'],
  [['2024-02-10 10:00', '10:01'], 'has no date'],
  [['2024-02-10 10:00 CST'], '--time-zone'],
])('%j is refused', (values, cause) => {
  expect(() => read(values)).toThrow(cause);
});

test('local times stay in order through the hour that autumn repeats', () => {
  const clocks = ['01:50', '02:20', '02:50', '02:10', '02:40', '03:10'].map((clock) => `2024-10-27 ${clock}`);
  const utc = read(clocks, { timeZone: 'Europe/Paris' }).map((text) => text?.slice(11, 16));
  expect(utc).toEqual(['23:50', '00:20', '00:50', '01:10', '01:40', '02:10']);
  expect(read(['2024-07-01 12:00', '2024-07-01T12:00Z'], { timeZone: '-03:30' })).toEqual([
    '2024-07-01T15:30:00Z',
    '2024-07-01T12:00:00Z',
  ]);
  expect(() => read(clocks, { timeZone: 'Paris' })).toThrow('is not a time zone');
});

test('the days of a spreadsheet are pointed out, and read on request', () => {
  const warnings: string[] = [];
  read([45368.5], {}, warnings);
  expect(warnings).toEqual([expect.stringContaining('--time-unit days')]);
  expect(read([45368.5], { timeUnit: 'days' })).toEqual(['2024-03-17T12:00:00Z']);
});

test.each([
  [
    ['52,5', '-4,25'],
    [52.5, -4.25],
  ],
  [
    ['1.234.567,5', '583.120'],
    [1234567.5, 583120],
  ],
  [
    ['1,234,567.5', '583,120'],
    [1234567.5, 583120],
  ],
  [
    ['1\u00A0234,5', "1'234,5", '−3'],
    [1234.5, 1234.5, -3],
  ],
  [
    ['583.120', '1e3', '+.5'],
    [583.12, 1000, 0.5],
  ],
  [
    [`52°30'00"N`, '4.25° W', 'S 10 30', "1°30,0'E"],
    [52.5, -4.25, -10.5, 1.5],
  ],
])('%j are the numbers %j', (texts, numbers) => {
  expect([...readNumbers([column(texts)])[0]]).toEqual(numbers);
});

test('a mark that may be of decimals or of thousands is refused, naming the option that settles it', () => {
  expect(() => readNumbers([column(['583,120'])])).toThrow('--decimal');
  expect(() => readNumbers([column(['583.120'])], { likely: 'comma' })).toThrow('--decimal');
  expect([...readNumbers([column(['583,120'])], { decimal: 'comma' })[0]]).toEqual([583.12]);
  expect([...readNumbers([column(['52,120'])], { small: true })[0]]).toEqual([52.12]);
});
