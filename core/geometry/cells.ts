import { side } from './predicates.js';

export type Box = [minX: number, minY: number, maxX: number, maxY: number];

const band = (value: number, min: number, max: number): number => (value < min ? 0 : value > max ? 2 : 1);

/**
 * Which of the nine cells around a box the segment ab visits: bit 3 × row + column, from the south-west. The middle row
 * and column include their edges, so around a point they are lines. Exact.
 */
export function cellsVisited(ax: number, ay: number, bx: number, by: number, box: Box): number {
  let column = band(ax, box[0], box[2]);
  let row = band(ay, box[1], box[3]);
  const lastColumn = band(bx, box[0], box[2]);
  const lastRow = band(by, box[1], box[3]);
  const stepX = Math.sign(lastColumn - column);
  const stepY = Math.sign(lastRow - row);
  let cells = 1 << (3 * row + column);
  while (column !== lastColumn || row !== lastRow) {
    // Positive if the segment reaches the next column before the next row.
    let lead = row === lastRow ? 1 : -1;
    if (column !== lastColumn && row !== lastRow) {
      const cornerX = 2 * column + stepX === 1 ? box[0] : box[2];
      const cornerY = 2 * row + stepY === 1 ? box[1] : box[3];
      // Through a corner, the middle band is entered on its edge and left only after it.
      lead = side(ax, ay, bx, by, cornerX, cornerY) * stepX * stepY || Number(row === 1) - Number(column === 1);
    }
    if (lead >= 0) column += stepX;
    if (lead <= 0) row += stepY;
    cells |= 1 << (3 * row + column);
  }
  return cells;
}
