/** Numbers and coordinates as spreadsheets in any locale write them. */
import { refuse, textOf, type Column } from './column.js';
import type { TrackOptions } from './options.js';

type Mark = NonNullable<TrackOptions['decimal']>;

const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const FORMS: Record<Mark, RegExp> = {
  point: /^[+-]?(\d+|[1-9]\d{0,2}([, '’]\d{3})+|[1-9]\d?(,\d\d)+,\d{3}|(?=\.\d))(\.\d*)?(e[+-]?\d+)?$/i,
  comma: /^[+-]?(\d+|[1-9]\d{0,2}([. '’]\d{3})+|(?=,\d))(,\d*)?(e[+-]?\d+)?$/i,
};
/** Degrees, with minutes and seconds or without, and a hemisphere before or after them. */
const ANGLE =
  /^([nsew])? ?(-)?([\d.,]+) ?(?:[°o ] ?(?:([\d.,]+) ?['′’ ]? ?(?:(?<!\d)([\d.,]+) ?(?:"|”|′′|'')?)?)?)? ?([nsew])?$/i;

const tidy = (text: string): string => text.normalize('NFKC').replace(/^[−–]/, '-');

function readAs(text: string, mark: Mark): number {
  if (mark === 'point' && PLAIN.test(text)) return Number(text);
  if (!FORMS[mark].test(text)) return NaN;
  return Number(mark === 'point' ? text.replace(/[, '’]/g, '') : text.replace(/[. '’]/g, '').replace(',', '.'));
}

function readAngle(text: string): number {
  const [whole, before, minus, degrees, minutes = '0', seconds = '0', after] = ANGLE.exec(text) ?? [];
  if (whole === undefined || !/[°'′nsew]/i.test(text)) return NaN;
  const [d, m, s] = [degrees, minutes, seconds].map((part) => Number(part.replace(',', '.')));
  const sign = minus || /[sw]/i.test(before ?? after ?? '') ? -1 : 1;
  return m < 60 && s < 60 ? sign * (d + m / 60 + s / 3600) : NaN;
}

/** What a text is with a decimal point and with a decimal comma; NaN where it is no number. */
function readings(given: string): Record<Mark, number> {
  const text = PLAIN.test(given) ? given : tidy(given);
  const [point, comma] = [readAs(text, 'point'), readAs(text, 'comma')];
  if (!Number.isNaN(point) || !Number.isNaN(comma)) return { point, comma };
  const angle = readAngle(text);
  return { point: angle, comma: angle };
}

export function isNumber(text: string): boolean {
  const { point, comma } = readings(text);
  return Number.isFinite(point) || Number.isFinite(comma);
}

export interface NumberHints {
  decimal?: Mark;
  /** No value reaches a thousand, so no mark groups digits. */
  small?: boolean;
  /** The mark that the file's separator goes with. */
  likely?: Mark;
}

/**
 * The numbers of columns that are written alike, with NaN for no value. One such as 1,234 is read with the decimal mark
 * that the others show, and refused if nothing settles it.
 */
export function readNumbers(columns: Column[], { decimal, small, likely }: NumberHints = {}): Float64Array[] {
  const shown = new Set<Mark>();
  const doubtful: [column: number, row: number][] = [];
  const numbers = columns.map((column, c) =>
    Float64Array.from(column.values, (value, row) => {
      const text = typeof value === 'number' ? undefined : textOf(value);
      if (!text) return text === '' ? NaN : Number(value);
      const both = readings(text);
      const marks = (decimal ? [decimal] : (['point', 'comma'] as const)).filter((mark) => Number.isFinite(both[mark]));
      if (marks.length === 0)
        refuse(column, row, `is not a number${decimal ? ` with a decimal ${decimal}` : ''}. Correct or remove it.`);
      if (marks.length === 1) shown.add(marks[0]);
      else if (both.point !== both.comma) doubtful.push([c, row]);
      return both[marks[0]];
    }),
  );
  for (const [c, row] of doubtful) {
    const text = textOf(columns[c].values[row]);
    const own: Mark = text.includes(',') ? 'comma' : 'point';
    const mark = small ? own : shown.size === 1 ? [...shown][0] : (likely ?? 'point') === own ? own : undefined;
    if (!mark)
      refuse(columns[c], row, 'may have decimals or thousands. Settle it with --decimal point or --decimal comma.');
    numbers[c][row] = readings(text)[mark];
  }
  return numbers;
}
