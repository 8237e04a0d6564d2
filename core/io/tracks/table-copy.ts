import { stringify } from 'csv-stringify/sync';
import { counted } from '../../model/counts.js';
import { defuseFormula } from '../csv/write.js';
import type { Original } from './layer.js';
import { isNumber } from './numbers.js';
import { SPACES } from './records.js';

interface WrittenTable {
  extension: string;
  /** The lines above the rows. */
  head: string[];
  separator: string;
  ending: string;
  wasPlainUtf8: boolean;
  row(row: number): { text: string; cells: string[]; block: number };
}

/** Such as -3.5° or -1 200,5, which are no formulas. */
const defused = (cell: string): string => (isNumber(cell.trim()) ? cell : defuseFormula(cell));

/** Copies rows as they were written, with a blank line wherever the file had any between them. */
export function tableOriginal(table: WrittenTable): Original {
  const { extension, separator, ending } = table;
  return {
    extension,
    copy(kept, warnings) {
      const lines = [...table.head];
      let [lastBlock, guarded] = [-1, 0];
      for (let row = 0; row < kept.length; row++) {
        if (!kept[row]) continue;
        const { text, cells, block } = table.row(row);
        if (lastBlock >= 0 && block !== lastBlock) lines.push('');
        lastBlock = block;
        if (separator === SPACES || cells.every((cell) => defused(cell) === cell)) lines.push(text);
        else {
          guarded++;
          lines.push(
            stringify([cells.map(defused)], {
              delimiter: separator,
              eof: false,
            }),
          );
        }
      }
      if (guarded > 0)
        warnings.push(
          `in ${counted(guarded, 'row')}, text that a spreadsheet would run as a formula now starts with '.`,
        );
      // Without the mark, Excel would take the copy for the system's code page.
      return `${table.wasPlainUtf8 ? '' : '\uFEFF'}${lines.join(ending)}${ending}`;
    },
  };
}
