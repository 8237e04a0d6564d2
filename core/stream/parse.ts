import { isoSeconds } from '../io/tracks/time-text.js';
import type { Fix } from './fixes.js';
import { LIMITS } from './limits.js';

/** The years 1 to 9999. */
const EARLIEST = -62_135_596_800;
const LATEST = 253_402_300_799;
const LARGEST_COORDINATE = 1e15;
const DECIMAL = /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i;
/** Control characters, and halves of a surrogate pair. */
const UNSTORABLE = /[\p{Cc}\p{Cs}]/u;

/** A request that cannot be served as it stands. */
export class BadRequest extends Error {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(line === undefined ? message : `Line ${line}: ${message}`);
  }
}

const shown = (value: unknown): string =>
  value === undefined ? 'missing' : typeof value === 'number' ? String(value) : JSON.stringify(value).slice(0, 60);

/** Unix seconds from a number or ISO 8601 text. `name` is for the message. */
export function parseTime(value: unknown, name: string): number {
  const seconds = typeof value !== 'string' ? value : DECIMAL.test(value) ? Number(value) : isoSeconds(value);
  if (typeof seconds !== 'number' || Number.isNaN(seconds))
    throw new BadRequest(`${name} is ${shown(value)}. Give Unix seconds, or a time such as 2024-05-01T12:00:00Z.`);
  if (seconds < EARLIEST || seconds > LATEST)
    throw new BadRequest(`${name} is ${shown(value)}, outside the years 1 to 9999. Give seconds, not milliseconds.`);
  return seconds + 0;
}

export const isStorable = (text: string, length: number): boolean => text.length <= length && !UNSTORABLE.test(text);

function label(value: unknown, name: string, length: number): string {
  const text = Number.isSafeInteger(value) ? String(value) : value;
  if (typeof text === 'string' && text !== '' && isStorable(text, length)) return text;
  throw new BadRequest(
    `${name} is ${shown(value)}. Give a whole number below 2^53, or text of 1 to ${length} characters with no control character.`,
  );
}

function coordinate(value: unknown, name: string, limit: number, kind: string): number {
  const number = typeof value === 'string' && DECIMAL.test(value) ? Number(value) : value;
  if (typeof number !== 'number') throw new BadRequest(`${name} is ${shown(value)}. Give a number.`);
  // Adding 0 turns -0 into 0, which a database would not tell apart.
  if (Math.abs(number) <= limit) return number + 0;
  throw new BadRequest(`${name} is ${number}, which is not ${kind}. Check the axis order and the server's --crs.`);
}

function parseFix(line: string, quarterTurn: number | undefined): Fix {
  let item;
  try {
    item = JSON.parse(line);
  } catch {
    throw new BadRequest(
      'it is not JSON. Send one object on each line, such as {"id":"a","x":4.1,"y":52,"t":1700000000}.',
    );
  }
  if (item === null || typeof item !== 'object' || Array.isArray(item))
    throw new BadRequest('it is not an object. Send one fix on each line, with no brackets around them.');
  const id = label(item.id, 'id', LIMITS.idLength);
  if (id === '.' || id === '..') throw new BadRequest(`id is "${id}", which a URL cannot hold. Choose another.`);
  return {
    id,
    x: coordinate(
      item.x,
      'x',
      quarterTurn ? 4 * quarterTurn : LARGEST_COORDINATE,
      quarterTurn ? 'a longitude' : 'on Earth',
    ),
    y: coordinate(item.y, 'y', quarterTurn ?? LARGEST_COORDINATE, quarterTurn ? 'a latitude' : 'on Earth'),
    t: parseTime(item.t, 't'),
    status: item.status == null || item.status === '' ? null : label(item.status, 'status', LIMITS.statusLength),
  };
}

/** Windows tools save UTF-16 with a byte-order mark. */
function decode(body: Buffer): string {
  const mark = body.length >= 2 ? body.readUInt16BE(0) : 0;
  const encoding = mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(body);
  } catch {
    const before = new TextDecoder(encoding).decode(body).split('\uFFFD', 1)[0];
    throw new BadRequest('it is not valid UTF-8. Send the text in that encoding.', before.split('\n').length);
  }
}

/** The fixes of an NDJSON body. `quarterTurn` is the latitude of the pole, for longitude/latitude. */
export function parseBatch(body: Buffer, quarterTurn?: number): Fix[] {
  const fixes: Fix[] = [];
  for (const [i, text] of decode(body)
    .split(/\r\n?|\n/)
    .entries()) {
    const line = text.trim();
    try {
      if (line !== '') fixes.push(parseFix(line, quarterTurn));
    } catch (error) {
      throw error instanceof BadRequest ? new BadRequest(error.message, i + 1) : error;
    }
  }
  return fixes;
}
