/** A column of times, as Unix seconds. What one value leaves open, the others may settle. */
import { refuse, textOf, type Column } from './column.js';
import { isNumber, readNumbers, type NumberHints } from './numbers.js';
import { DATE_ORDERS, type DateOrder, type TrackOptions } from './options.js';
import { isoText, parseStamp, type Stamp } from './time-text.js';
import { zoneNamed } from './time-zone.js';

const DAY = 86_400;
/** The number that spreadsheets give 1 January 1970. */
const UNIX_DAY = 25_569;
/** As seconds, this is beyond the year 5000; as milliseconds, it is in 1973. */
const MOST_SECONDS = 1e11;
/** How many seconds the rows of a log may be out of order. */
const DISORDER = 120;
const DIGITS_OF_A_DATE = /^(19|20)\d\d[01]\d[0-3]\d(\d{4}(\d\d)?)?$/;

export interface Times {
  /** NaN where there is none. */
  seconds: Float64Array;
  /** They are times of day with no date, and so start again at midnight. */
  clockOnly: boolean;
}

export type TimeOptions = TrackOptions & Pick<NumberHints, 'likely'>;

export function readTimes(column: Column, options: TimeOptions, warnings: string[]): Times {
  const given = column.values.filter((value) => typeof value === 'number' || textOf(value) !== '');
  const spelt = (text: string): boolean => !options.timeUnit && DIGITS_OF_A_DATE.test(text) && !!parseStamp(text);
  const first = textOf(given[0] ?? 0);
  if (!isNumber(first) || given.every((value) => spelt(textOf(value)))) return readStamps(column, options);
  const [numbers] = readNumbers([column], options);
  return { seconds: countedSeconds(numbers, column.name, options, warnings), clockOnly: false };
}

/** Seconds from numbers that count seconds, a fraction of them, or days. May give back the same array. */
export function countedSeconds(
  numbers: Float64Array,
  name: string,
  options: TrackOptions,
  warnings: string[],
): Float64Array {
  const least = numbers.reduce((low, value) => (value < low ? value : low), Infinity);
  const most = numbers.reduce((high, value) => (value > high ? value : high), -Infinity);
  const mayBeDays =
    !options.timeUnit && least > UNIX_DAY && most < 3 * UNIX_DAY && numbers.some((value) => value % 1 > 0);
  // A clock that counts seconds seldom goes beyond thousandths.
  const timeUnit =
    mayBeDays && numbers.some((value) => Math.abs(value - Number(value.toFixed(3))) > 0) ? 'days' : options.timeUnit;
  if (mayBeDays)
    warnings.push(
      `${name} may count seconds or the days of a spreadsheet, and is read as ${timeUnit ?? 'seconds'}. --time-unit days or s settles it.`,
    );
  if (timeUnit === 'days') {
    const zone = inOrder(options);
    return numbers.map((days) => (Number.isNaN(days) ? NaN : zone(Math.round((days - UNIX_DAY) * DAY * 1000) / 1000)));
  }
  let perSecond = timeUnit === 'ms' ? 1000 : 1;
  while (!timeUnit && perSecond < 1e9 && least < Infinity && least / perSecond >= MOST_SECONDS) perSecond *= 1000;
  if (!timeUnit && perSecond > 1)
    warnings.push(
      `${name} is taken to count 1/${perSecond} seconds, and so starts at ${isoText(least / perSecond)}. --time-unit settles it.`,
    );
  return perSecond === 1 ? numbers : numbers.map((value) => value / perSecond);
}

/** Turns local times into instants. In the hour that autumn repeats, it takes the one that follows on from the last. */
function inOrder({ timeZone = 'UTC' }: TrackOptions): (clock: number) => number {
  const zone = zoneNamed(timeZone);
  let previous = -Infinity;
  return (clock) => {
    const [early, late = early] = zone(clock);
    return (previous = early < previous - DISORDER && late >= previous - DISORDER ? late : early);
  };
}

function readStamps(column: Column, options: TrackOptions): Times {
  const stamps = column.values.map((value, row) => {
    const text = textOf(value);
    if (text === '') return undefined;
    return (
      parseStamp(text) ?? refuse(column, row, 'is not a date or time. Correct it, or name another field with --time.')
    );
  });
  const clockOnly = stamps.every((stamp) => !stamp?.days);
  const order = clockOnly ? 'ymd' : dateOrder(column, stamps, options.dateOrder);
  const local = inOrder(options);
  const seconds = Float64Array.from(stamps, (stamp, row) => {
    if (!stamp) return NaN;
    const { days, seconds, zone } = stamp;
    if (typeof zone === 'string' && !options.timeZone)
      refuse(column, row, `is in ${zone}, and such names are not unique. Say which zone it is with --time-zone.`);
    const day = days?.[order] ?? 0;
    return typeof zone === 'number' ? day - zone + seconds : local(day + seconds);
  });
  return { seconds, clockOnly };
}

/** The one order under which every date is real. */
function dateOrder(column: Column, stamps: (Stamp | undefined)[], given: DateOrder | undefined): DateOrder {
  let orders: readonly DateOrder[] = given ? [given] : DATE_ORDERS;
  for (const [row, stamp] of stamps.entries()) {
    if (!stamp) continue;
    const fitting = orders.filter((order) => stamp.days?.[order] !== undefined);
    if (!stamp.days) refuse(column, row, 'has no date, though other rows have one. Add it.');
    if (fitting.length === 0)
      refuse(column, row, `is no date in the order ${orders.join(' or ')}. Correct it, or check --date-order.`);
    orders = fitting;
  }
  const row = stamps.findIndex((stamp) => orders.some((order) => stamp?.days?.[order] !== stamp?.days?.[orders[0]]));
  if (row < 0) return orders[0];
  // No custom puts the month first between dots, or a two-digit year first between anything but hyphens.
  const text = textOf(column.values[row]);
  const customary = orders.filter((order) =>
    order === 'mdy' ? !/\d\. ?\d+\. ?\d/.test(text) : order === 'dmy' || /\d-\d+-\d/.test(text),
  );
  if (customary.length === 1) return customary[0];
  const choices = (customary.length > 0 ? customary : orders).map(
    (order) => `--date-order ${order} for ${isoText(stamps[row]?.days?.[order] ?? NaN)?.slice(0, 10)}`,
  );
  return refuse(column, row, `is ambiguous. Give ${choices.join(', or ')}.`);
}
