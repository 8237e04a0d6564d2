import { cellsOfChord, cellsOfRun, landmarksOf } from '../constraints/bearings.js';
import { BoxTree } from '../geometry/box-tree.js';
import { IntList } from '../geometry/int-list.js';
import type { ContextLayer } from '../model/scene.js';
import { boxOf } from './fixes.js';

/**
 * Whether a chord visits the same cells as its run around every context object. Any of them may yet come to lie in the
 * hull of a track that is still growing.
 */
export function keepsDirection(context: ContextLayer[]): (xy: Float64Array, first: number, last: number) => boolean {
  const boxes = landmarksOf(context).map(({ box }) => box);
  const tree = new BoxTree(Float64Array.from(boxes.flat()), boxes.length);
  const found = new IntList();
  const far = Number.MAX_VALUE;
  return (xy, first, last) => {
    const agree = (minX: number, minY: number, maxX: number, maxY: number): boolean => {
      tree.search(minX, minY, maxX, maxY, found);
      return found.view().every((slot) => {
        const box = boxes[tree.order[slot]];
        return cellsOfChord(xy, first, last, box) === cellsOfRun(xy, first, last, box);
      });
    };
    // Around any other object, the whole run lies in one cell.
    const [minX, minY, maxX, maxY] = boxOf(xy, first, last);
    return agree(minX, -far, maxX, far) && agree(-far, minY, far, maxY);
  };
}
