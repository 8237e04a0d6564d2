/** GDAL writes some text formats with 15 digits, where a coordinate may need 17. This puts the others back. */
import { createReadStream, renameSync } from 'node:fs';
import { createInterface } from 'node:readline';
import type { Shapes } from '../../geometry/shapes.js';
import { writeThroughSink } from '../disk/files.js';
import { extensionOf } from '../names.js';

/** Rewrites a line, given the exact text for a rounded coordinate, and the line before if that is a DXF group code. */
type Mend = (line: string, exact: (rounded: string) => string, groupCode?: string) => string;

/** A Map holds little more. */
const MOST_VALUES = 16_000_000;
const NUMBER = /-?[\d.]+(e[+-]?\d+)?/gi;
const significant = (value: number): number => Number(value.toPrecision(15));

const TEXT_FORMATS: Record<string, { round?: (value: number) => number; mend: Mend } | undefined> = {
  '.dxf': { round: significant, mend: (line, exact, code = '') => (/^ *[123][01]$/.test(code) ? exact(line) : line) },
  '.mif': {
    round: significant,
    mend: (line, exact) => (/^(Line |Point )?-?\d\S* -?\d/.test(line) ? line.replace(NUMBER, exact) : line),
  },
  '.gpx': {
    round: (value) => Number(value.toFixed(15)),
    mend: (line, exact) => line.replace(/(?<=<\w+pt .*\b(lat|lon)=")[^"]+|(?<=<ele>)[^<]+/g, exact),
  },
  // GML has all its digits, but GDAL reads a long number exactly only if it has an exponent.
  '.gml': {
    mend: (line) =>
      line.replace(/<gml:(pos|posList|coordinates)\b[^<]+/g, (list) =>
        list.replace(/(?<=[\s,>-])[\d.]{17,}(?=[\s,]|$)/g, '$&e0'),
      ),
  },
};

export async function restoreDigits(path: string, { xy, z }: Shapes): Promise<void> {
  const format = TEXT_FORMATS[extensionOf(path)];
  if (!format) return;
  // NaN marks a rounded value that several coordinates have, which stays as it is.
  const originals = new Map<number, number>();
  for (const values of [xy, z ?? []])
    for (let i = 0; format.round && i < values.length && originals.size < MOST_VALUES; i++) {
      const rounded = format.round(values[i]);
      originals.set(rounded, (originals.get(rounded) ?? values[i]) === values[i] ? values[i] : NaN);
    }
  const exact = (rounded: string): string => {
    const original = originals.get(Number(rounded)) ?? NaN;
    return Number.isNaN(original) || original === Number(rounded) ? rounded : String(original);
  };
  await writeThroughSink(`${path}.exact`, async (sink) => {
    let groupCode: string | undefined;
    for await (const line of createInterface({ input: createReadStream(path, 'latin1'), crlfDelay: Infinity })) {
      sink.append(Buffer.from(`${format.mend(line, exact, groupCode)}\n`, 'latin1'));
      groupCode = groupCode === undefined ? line : undefined;
      sink.drain();
    }
  });
  renameSync(`${path}.exact`, path);
}
