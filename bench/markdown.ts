import { availableParallelism, cpus, loadavg, totalmem, type } from 'node:os';
import { LONG_SECONDS } from './stopwatch.js';
import type { Cells, Verdict } from './suite.js';

export const isVerdict = (cell: Cells[string]): cell is Verdict => typeof cell === 'object';

export function describeMachine(runs: number): string {
  const memory = Math.round(totalmem() / 2 ** 30);
  const basis =
    runs === 1 ? 'of one run' : `the median of ${runs} runs, or one run if that takes over ${LONG_SECONDS} s`;
  return (
    `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${memory} GiB, ${type()} ${process.arch}, ` +
    `Node ${process.versions.node}; load ${loadavg()[0].toFixed(2)} at the start. Unless a section says otherwise, times are ` +
    `wall-clock seconds of the whole process, memory is its peak resident size, and each is ${basis}.`
  );
}

/** One table for each stretch of lines with the same headings. */
export function tables(lines: [name: string, cells: Cells][]): string[] {
  const result: string[] = [];
  let headings = '';
  for (const [name, cells] of lines) {
    const own = tableLine(['', ...Object.keys(cells)]);
    if (own !== headings) {
      const alignments = Object.values(cells).map((cell) => (typeof cell === 'string' ? '---' : '--:'));
      result.push(`${own}\n${tableLine(['---', ...alignments])}`);
      headings = own;
    }
    result[result.length - 1] += `\n${tableLine([name, ...Object.values(cells).map(cellText)])}`;
  }
  return result;
}

const tableLine = (texts: string[]): string => `| ${texts.map((text) => text.replaceAll('|', '\\|')).join(' | ')} |`;

function cellText(cell: Cells[string]): string {
  if (typeof cell === 'string') return cell;
  if (isVerdict(cell)) return `${cellText(cell.value)} (${cell.target}${cell.met ? '' : ', **missed**'})`;
  if (Number.isNaN(cell)) return '–';
  return Number.isInteger(cell) || Math.abs(cell) >= 1000 ? Math.round(cell).toLocaleString('en') : cell.toPrecision(3);
}
