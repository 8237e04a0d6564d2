/** One date and time as people and programs spell it. */
import type { DateOrder } from './options.js';

export interface Stamp {
  /** Unix seconds at the day's start in UTC, under each order in which it is a real date. Absent if it has no date. */
  days?: Partial<Record<DateOrder, number>>;
  /** Since midnight. */
  seconds: number;
  /** Seconds ahead of UTC, or an abbreviation such as CST, which may mean several zones. Absent if it names none. */
  zone?: number | string;
}

const ISO =
  /^(\d{4})[-/]?(\d\d)[-/]?(\d\d)(?:[T _]?(\d\d):?(\d\d)(?::?(\d\d(?:[.,]\d+)?))? ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/i;
const ZONE = /((?:utc|gmt)? ?[+-]\d\d?(?::?\d\d)?\b|z\b|utc\b|gmt\b|[a-z]{1,3}[sde]t\b)?/.source;
const CLOCK = new RegExp(
  `(?<![\\d:])(\\d\\d?)[:h](\\d\\d)(?::(\\d\\d(?:[.,]\\d+)?))? ?(?:([ap])\\.? ?m\\b\\.?)? ?${ZONE}`,
);
const DOTTED_CLOCK = /(?<=\d{4},? |\dt)(\d\d?)\.(\d\d)(?:\.(\d\d))?(?=[.,]\d+$|$)/;
const MONTH_LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pt', 'da', 'sv', 'nb'];
/** Two-digit years from this one on are of the 1900s, as in POSIX. */
const CENTURY_TURN = 69;

let monthNames: [name: string, month: number][] | undefined;

/** The month that a word is, or begins, the name of. */
function monthOf(word: string): number | undefined {
  monthNames ??= MONTH_LANGUAGES.flatMap((language) => {
    const names = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' });
    return Array.from({ length: 12 }, (_, i): [string, number] => [
      names.format(Date.UTC(2000, i)).toLowerCase(),
      i + 1,
    ]);
  }).concat([
    ['mrz', 3],
    ['mrt', 3],
  ]);
  return word.length < 3 ? undefined : monthNames.find(([name]) => name.startsWith(word))?.[1];
}

function dayStart(year: string, month: string | number, day: string): number | undefined {
  if ((year.length !== 2 && year.length !== 4) || day.length > 2) return undefined;
  const date = new Date(0);
  const century = year.length === 4 ? 0 : Number(year) < CENTURY_TURN ? 2000 : 1900;
  date.setUTCFullYear(century + Number(year), Number(month) - 1, Number(day));
  return date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day)
    ? date.getTime() / 1000
    : undefined;
}

const whateverTheOrder = (day: number | undefined): Stamp['days'] => ({ dmy: day, mdy: day, ymd: day });

/** Seconds ahead of UTC, from `Z`, `+02`, `-0330`, `GMT+1` and the like. */
export function offsetOf(zone: string): number | undefined {
  const match = /^(?:z|utc|gmt)? ?(?:([+-])(\d\d?)(?::?([0-5]\d))?)?$/i.exec(zone);
  if (!match || Number(match[2]) > 14) return undefined;
  return match[1] ? Number(`${match[1]}1`) * (3600 * Number(match[2]) + 60 * Number(match[3] ?? 0)) : 0;
}

/** NaN if there is no such time of day. A leap second, and 24:00, run over into what follows. */
function clockSeconds(hour = '0', minute = '0', second = '0', half?: string): number {
  const [h, m, s] = [Number(hour), Number(minute), Number(second.replace(',', '.'))];
  if (m > 59 || s >= 61 || h > (half ? 12 : m + s > 0 ? 23 : 24)) return NaN;
  return 3600 * (half ? (h % 12) + (half === 'p' ? 12 : 0) : h) + 60 * m + s;
}

function daysOf(text: string): Stamp['days'] {
  const numbers = text.match(/\d+/g) ?? [];
  const [a, b, c] = numbers;
  if (numbers.length === 1 && a?.length === 8)
    return whateverTheOrder(dayStart(a.slice(0, 4), a.slice(4, 6), a.slice(6)));
  if (numbers.length === 2 && a) {
    // The last, since a weekday comes first and may look like a month.
    const month = (text.match(/\p{L}+/gu) ?? []).map(monthOf).findLast((found) => found !== undefined);
    return whateverTheOrder(month && (a.length === 4 ? dayStart(a, month, b) : dayStart(b, month, a)));
  }
  if (numbers.length !== 3 || !a) return {};
  if (a.length === 4) return whateverTheOrder(dayStart(a, b, c));
  return { dmy: dayStart(c, b, a), mdy: dayStart(c, a, b), ymd: dayStart(a, b, c) };
}

function isoStamp(text: string): Stamp | undefined {
  const match = ISO.exec(text);
  if (!match) return undefined;
  const [, year, month, day, hour, minute, second, zone] = match;
  const days = whateverTheOrder(dayStart(year, month, day));
  return { days, seconds: clockSeconds(hour, minute, second), zone: zone && (offsetOf(zone) ?? zone) };
}

function looseStamp(given: string): Stamp | undefined {
  const text = given
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/ ?\(.*\)$/, '')
    .replace(DOTTED_CLOCK, (_, hour, minute, second = '00') => `${hour}:${minute}:${second}`);
  const clock = CLOCK.exec(text);
  const date = clock ? text.replace(CLOCK, ' ').trim() : text;
  if (!clock && date === '') return undefined;
  const [, hour, minute, second, half, zone] = clock ?? [];
  return {
    days: date === '' ? undefined : daysOf(date),
    seconds: clockSeconds(hour, minute, second, half),
    zone: zone && (offsetOf(zone) ?? zone.toUpperCase()),
  };
}

/** Undefined if the text is no date or time of day, however it is read. */
export function parseStamp(text: string): Stamp | undefined {
  const stamp = isoStamp(text) ?? (text.length <= 100 ? looseStamp(text) : undefined);
  if (!stamp || Number.isNaN(stamp.seconds)) return undefined;
  const { days } = stamp;
  return !days || (days.dmy ?? days.mdy ?? days.ymd) !== undefined ? stamp : undefined;
}

/** Unix seconds of an ISO 8601 date and time, in UTC unless it names an offset; NaN for any other text. */
export function isoSeconds(text: string): number {
  const { days, seconds, zone = 0 } = isoStamp(text.trim()) ?? { seconds: NaN };
  return (days?.ymd ?? NaN) - Number(zone) + seconds;
}

/** ISO 8601 in UTC, to the millisecond; null beyond the years 1 to 9999. */
export function isoText(seconds: number): string | null {
  const date = new Date(Math.round(1000 * seconds));
  return date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999 ? date.toISOString().replace('.000Z', 'Z') : null;
}
