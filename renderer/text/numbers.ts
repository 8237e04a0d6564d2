const counts = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const measures = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });
const compacts = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

export const formatCount = (count: number): string => counts.format(count);
export const formatMeasure = (value: number): string => measures.format(value);
export const formatCompact = (value: number): string => (value < 1000 ? measures : compacts).format(value);
export const formatScale = (denominator: number): string =>
  `1:${(denominator < 10 ? measures : counts).format(denominator)}`;

export function formatShare(part: number, whole: number): string {
  const percent = whole > 0 ? (100 * part) / whole : 100;
  return `${percent < 10 ? rounded(percent) : Math.round(percent)}%`;
}

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

export const formatVertices = (count: number): string => counted(count, 'vertex', 'vertices');

export const rounded = (value: number, digits = 2): number => Number(value.toPrecision(digits));

const withoutSpaces = (text: string): string => text.replace(/[\s'’]/g, '');

/** A number that is not negative, with a decimal point or comma. `1,500` could be either, and is refused. */
export function parseDecimal(typed: string): number | undefined {
  const text = withoutSpaces(typed);
  if (/^[1-9]\d{0,2},\d{3}$/.test(text) || !/^(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i.test(text)) return undefined;
  const value = Number(text.replace(',', '.'));
  return Number.isFinite(value) ? value : undefined;
}

/** A whole number above 0, with any mark between its thousands, or with k or M for thousands or millions. */
export function parseCount(typed: string): number | undefined {
  const text = withoutSpaces(typed);
  const [, digits = text, suffix] = /^(.+)([km])$/i.exec(text) ?? [];
  const value = suffix
    ? Math.round((parseDecimal(digits) ?? 0) * (suffix.toLowerCase() === 'k' ? 1e3 : 1e6))
    : /^(\d+|[1-9]\d{0,2}([.,]\d{3})+)$/.test(text) && Number(text.replace(/[.,]/g, ''));
  return value && Number.isSafeInteger(value) ? value : undefined;
}

/** The denominator of `1:50,000`, `1/50 000`, `50000` or `50k`. */
export const parseScale = (typed: string): number | undefined => parseCount(typed.replace(/^\s*1\s*[:/]/, ''));

/** The items of a typed list, or nothing if one is wrong. Semicolons allow decimal commas, and 1:50,000 is one item. */
export function parseList<T>(typed: string, parse: (item: string) => T | undefined): T[] | undefined {
  const separator = typed.includes(';')
    ? /\s*;\s*/
    : typed.includes(':')
      ? /,\s+|[,\s]\s*(?=1:)/
      : /\s*,\s*|\s+(?=[\d.])/;
  const items = typed.split(separator).filter(Boolean).map(parse);
  return items.every((item) => item !== undefined) ? items : undefined;
}
