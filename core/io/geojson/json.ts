import { LIMITS } from '../limits.js';
import { Damage } from '../problems.js';

const code = (character: string): number => character.charCodeAt(0);
const [QUOTE, BACKSLASH, COMMA, MINUS, DOT, ZERO, NINE, SPACE] = [...'"\\,-.09 '].map(code);
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`));
/** NaN and Infinity are not JSON, but Python and GDAL write them. */
const LITERAL = /^(-?\d+(\.\d*)?(e[+-]?\d+)?|true|false|null|NaN|-?Infinity)$/i;
const ENDS_LITERAL = new Uint8Array(256).map(
  (_, byte) => +(byte <= SPACE || ',]}'.includes(String.fromCharCode(byte))),
);

/**
 * Steps through JSON in bytes. JSON.parse would need the file as one string, make an array of each vertex, and round
 * 64-bit integers.
 */
export class JsonCursor {
  constructor(
    readonly bytes: Buffer,
    public at = 0,
  ) {}

  /** The next character that is not white space, or '' at the end. */
  peek(): string {
    while (this.bytes[this.at] <= SPACE) this.at++;
    return this.at < this.bytes.length ? String.fromCharCode(this.bytes[this.at]) : '';
  }

  /** Steps into an array or object. False, and past it, if it is empty. */
  enter(brackets: '[]' | '{}'): boolean {
    this.expect(brackets[0]);
    if (this.peek() !== brackets[1]) return true;
    this.at++;
    return false;
  }

  /** After an item: whether another follows. If not, steps out of the array or object. */
  more(brackets: '[]' | '{}'): boolean {
    this.peek();
    if (this.bytes[this.at] !== COMMA) {
      this.expect(brackets[1]);
      return false;
    }
    this.at++;
    return true;
  }

  /** Calls `visit`, which must step over the value, for each member of an object. */
  members(visit: (key: string) => void): void {
    for (let more = this.enter('{}'); more; more = this.more('{}')) visit(this.key());
  }

  /** Calls `visit`, which must step over it, for each item of an array. */
  items(visit: () => void): void {
    for (let more = this.enter('[]'); more; more = this.more('[]')) visit();
  }

  key(): string {
    const key = this.string();
    this.expect(':');
    return key;
  }

  string(): string {
    this.peek();
    const start = this.at;
    const escaped = this.skipString();
    if (!escaped) return this.bytes.toString('utf8', start + 1, this.at - 1);
    try {
      return JSON.parse(this.bytes.toString('utf8', start, this.at));
    } catch {
      return this.fail('a valid string');
    }
  }

  number(): number {
    this.peek();
    const { bytes } = this;
    const negative = bytes[this.at] === MINUS;
    let at = this.at + +negative;
    let digits = 0;
    let whole = 0;
    let point = -1;
    for (; ; at++) {
      const byte = bytes[at];
      if (byte >= ZERO && byte <= NINE) {
        whole = 10 * whole + (byte - ZERO);
        digits++;
      } else if (byte === DOT && point < 0) point = digits;
      else break;
    }
    // Up to 15 digits and their power of ten are both exact, so their quotient is rounded correctly.
    if (digits === 0 || digits > 15 || !ENDS_LITERAL[bytes[at]]) return Number(this.literal());
    this.at = at;
    return (negative ? -whole : whole) / POWERS_OF_TEN[point < 0 ? 0 : digits - point];
  }

  /** Steps over any value, and returns its text. */
  raw(): string {
    this.peek();
    const start = this.at;
    this.skip();
    return this.bytes.toString('utf8', start, this.at);
  }

  skip(depth = 0): void {
    const next = this.peek();
    if (depth > LIMITS.nesting) this.fail('less nesting');
    if (next === '{') this.members(() => this.skip(depth + 1));
    else if (next === '[') this.items(() => this.skip(depth + 1));
    else if (next === '"') this.string();
    else this.number();
  }

  fail(expected: string): never {
    if (this.at >= this.bytes.length) throw new Damage('it is cut short');
    let line = 1;
    for (let at = this.bytes.indexOf('\n'); at >= 0 && at < this.at; at = this.bytes.indexOf('\n', at + 1)) line++;
    throw new Damage(`expected ${expected} on line ${line}, at byte ${this.at}`);
  }

  private literal(): string {
    const start = this.at;
    while (this.at < this.bytes.length && this.at - start < 1000 && !ENDS_LITERAL[this.bytes[this.at]]) this.at++;
    const text = this.bytes.toString('latin1', start, this.at);
    return LITERAL.test(text) ? text : this.fail('a value');
  }

  /** True if the string has an escape. */
  private skipString(): boolean {
    this.expect('"');
    let escaped = false;
    for (const { bytes } = this; bytes[this.at] !== QUOTE; this.at++) {
      if (this.at >= bytes.length) this.fail('"');
      if (bytes[this.at] !== BACKSLASH) continue;
      escaped = true;
      this.at++;
    }
    this.at++;
    return escaped;
  }

  private expect(character: string): void {
    if (this.peek() !== character) this.fail(character);
    this.at++;
  }
}
