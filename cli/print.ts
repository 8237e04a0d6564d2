/** Results go to standard output, and everything else to standard error. */
import { grouped } from '../core/model/counts.js';

/** Names and values come from users' files, and must not steer the terminal. */
export const printable = (text: string): string => text.replace(/(?![\n\t])\p{Cc}/gu, '\uFFFD');

export const rounded = (value: number, digits = 6): number => Number(value.toPrecision(digits));

/** Such as `1,000 → 250 (25%)`. */
export function change({ before, after }: { before: number; after: number }): string {
  const share = before > 0 ? ` (${rounded((100 * after) / before, 3)}%)` : '';
  return `${grouped(before)} → ${grouped(after)}${share}`;
}

export function printLines(lines: string[]): void {
  process.stdout.write(`${printable(lines.join('\n'))}\n`);
}

export function printJson(value: object): void {
  const exact = (_: string, item: unknown): unknown => (typeof item === 'bigint' ? String(item) : item);
  process.stdout.write(`${JSON.stringify(value, exact, 2)}\n`);
}

export function printWarnings(warnings: string[]): void {
  for (const warning of warnings) process.stderr.write(`warning: ${printable(warning)}\n`);
}

export function printError(message: string): void {
  process.stderr.write(`error: ${printable(message)}\n`);
}
