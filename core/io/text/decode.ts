import { isAscii, isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import { InputError } from '../../model/errors.js';
import { readStart } from '../disk/files.js';
import { checkLimit } from '../limits.js';

export const UTF8 = 'UTF-8';
/** What text is taken for when nothing names its encoding and it is not UTF-8. */
export const WESTERN = 'CP1252';

const PIECE_BYTES = 1 << 24;

const iconv = (): typeof Iconv => createRequire(import.meta.url)('iconv-lite');

const MARKS: [encoding: string, bytes: number[]][] = [
  [UTF8, [0xef, 0xbb, 0xbf]],
  ['UTF-32LE', [0xff, 0xfe, 0, 0]],
  ['UTF-16LE', [0xff, 0xfe]],
  ['UTF-16BE', [0xfe, 0xff]],
];

/** One name for the many ways in which people and .cpg files spell an encoding. Undefined if it is unknown. */
export function encodingNamed(label: string): string | undefined {
  const plain = label.toUpperCase().replace(/[^A-Z\d]/g, '');
  if (['UTF8', '65001', 'CP65001'].includes(plain)) return UTF8;
  const part = /^(?:ISO)?8859(\d+)$/.exec(plain)?.[1];
  const page = /^(?:ANSI|OEM|WINDOWS|WIN|CP|IBM)?(\d+)$/.exec(plain)?.[1];
  const name = part ? `ISO-8859-${part}` : page ? `CP${page}` : label.trim().toUpperCase();
  if (name === WESTERN || name === 'ISO-8859-1') return name;
  return !['HEX', 'BASE64'].includes(plain) && iconv().encodingExists(name) ? name : undefined;
}

/** The encoding that a user asked for. */
export function chosenEncoding(label: string): string {
  const encoding = encodingNamed(label);
  if (!encoding) throw new InputError(`--encoding: "${label}" is unknown. Give a name such as UTF-8, CP1252 or Big5.`);
  return encoding;
}

export function decode(bytes: Buffer, encoding: string): string {
  return encoding === UTF8 ? bytes.toString() : iconv().decode(bytes, encoding);
}

/** How many more characters are valid UTF-8 than are not, ASCII aside. One stray byte does not make text another encoding. */
export function utf8Evidence(bytes: Buffer): number {
  let evidence = 0;
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    const piece = bytes.subarray(at, at + PIECE_BYTES);
    if (!isAscii(piece))
      for (const [found] of piece.toString().matchAll(/\P{ASCII}/gu)) evidence += found === '\ufffd' ? -1 : 1;
  }
  return evidence;
}

export const guessWarning = (path: string): string =>
  `${path} does not name its encoding and is not UTF-8, so it was read as Windows-1252. If its text looks wrong, give --encoding.`;

/** The encoding that the first bytes show, by a byte-order mark or by the zeros of UTF-16. */
function markedEncoding(bytes: Buffer): { encoding: string; skip: number } | undefined {
  const mark = MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte));
  if (mark) return { encoding: mark[0], skip: mark[1].length };
  const zeros = [...bytes.subarray(0, 4)].map((byte) => +(byte === 0)).join('');
  const encoding = { '0101': 'UTF-16LE', '1010': 'UTF-16BE' }[zeros];
  return encoding ? { encoding, skip: 0 } : undefined;
}

/**
 * A text file as UTF-8 without a byte-order mark. Its encoding is what its first bytes show, or else `encoding`, or
 * else UTF-8, or else Windows-1252, with a warning.
 */
export function readUtf8(path: string, encoding?: string): { bytes: Buffer; warnings: string[] } {
  checkLimit('textBytes', statSync(path).size, path);
  const whole = readFileSync(path);
  const marked = markedEncoding(whole);
  const bytes = whole.subarray(marked?.skip ?? 0);
  const known =
    marked?.encoding ??
    (encoding ? chosenEncoding(encoding) : isUtf8(bytes) || utf8Evidence(bytes) > 0 ? UTF8 : undefined);
  if (known === UTF8)
    return {
      bytes,
      warnings: isUtf8(bytes) ? [] : [`${path} has bytes that are not UTF-8, which were read as \ufffd.`],
    };
  const decoder = iconv().getDecoder(known ?? WESTERN);
  const pieces: Buffer[] = [];
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    pieces.push(Buffer.from(decoder.write(bytes.subarray(at, at + PIECE_BYTES))));
  pieces.push(Buffer.from(decoder.end() ?? ''));
  return { bytes: Buffer.concat(pieces), warnings: known ? [] : [guessWarning(path)] };
}

/** The encoding in the declaration of an XML file. */
export function declaredEncoding(path: string): string | undefined {
  const label = /^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(readStart(path, 200).toString('latin1'))?.[1];
  // A declaration that reads as ASCII is not in UTF-16, whatever it says.
  return label && !/^utf/i.test(label) ? encodingNamed(label) : undefined;
}
