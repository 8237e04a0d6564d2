import { cellsVisited, type Box } from '../../geometry/cells.js';
import { convexHull, vertexRange } from '../../geometry/convex-hull.js';
import { side } from '../../geometry/predicates.js';
import { LINE } from '../../geometry/shapes.js';
import { NONE } from '../match/pairing.js';
import { boxOf, pointAt, type Point } from '../space/boxes.js';
import { segmentMeets } from '../space/meetings.js';
import type { Sheet } from '../space/sheet.js';
import type { Inquiry } from './check.js';

/** In the order of the bits of `cellsVisited`. */
const CELLS = ['south-west', 'south', 'south-east', 'west', 'middle', 'east', 'north-west', 'north', 'north-east'];

/** A line visits the same of the nine cells around each context object that meets its convex hull. */
export async function checkDirection(inquiry: Inquiry): Promise<void> {
  if (!inquiry.options.direction || !inquiry.againstContext()) return;
  const { original, context } = inquiry.survey;
  const { sheet, sourcePath } = inquiry.chords;
  await inquiry.each('Checking directions', sheet.paths, (path) => {
    const source = sourcePath[path];
    if (source === NONE || original.shapes.pathKind[source] !== LINE) return;
    if (!inquiry.chords.unchanged.subarray(sheet.first(path), sheet.last(path)).includes(0)) return;
    let hull: Float64Array | undefined;
    const extent = boxOf(original.xy, original.first(source), original.last(source));
    context.forEach((objects, layer) =>
      objects.extents.some(extent, (object) => {
        const box = objects.boxOf(object);
        const changes = CELLS.flatMap((name, cell) => {
          const [was, is] = [visits(original, source, box, cell), visits(sheet, path, box, cell)];
          return was === is ? [] : [`${was ? 'no longer' : 'now'} visits the ${name} cell`];
        });
        if (changes.length === 0 || !meetsHull(objects, object, (hull ??= hullOf(original, source)))) return;
        const refs = [...inquiry.refs(path), { layer, feature: object, context: true }];
        const centre: Point = [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2];
        inquiry.faults.add(
          'direction',
          refs,
          centre,
          `Around this context object, the line ${changes.join(', and ')}.`,
        );
      }),
    );
  });
}

function visits(sheet: Sheet, line: number, box: Box, cell: number): boolean {
  const { xy } = sheet;
  const xs = [-Infinity, box[0], box[2], Infinity].slice(cell % 3);
  const ys = [-Infinity, box[1], box[3], Infinity].slice(Math.floor(cell / 3));
  const entersCell = (a: number, b: number, path: number): boolean =>
    path === line && (cellsVisited(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], box) & (1 << cell)) !== 0;
  return sheet.segmentsOf(sheet.featureOf[line]).some([xs[0], ys[0], xs[1], ys[1]], entersCell);
}

/** The coordinates of a closed ring that runs anticlockwise. */
function hullOf(sheet: Sheet, path: number): Float64Array {
  const corners = convexHull(sheet.xy, vertexRange(sheet.first(path), sheet.last(path)));
  return Float64Array.from([...corners, corners[0]].flatMap((corner) => pointAt(sheet.xy, corner)));
}

function meetsHull(objects: Sheet, object: number, hull: Float64Array): boolean {
  const edges = Array.from({ length: hull.length / 2 - 1 }, (_, a) => a);
  const inside = (point: Point): boolean =>
    edges.every((a) => side(...pointAt(hull, a), ...pointAt(hull, a + 1), ...point) > 0);
  return (
    objects.pathsOf(object).some((path) => inside(pointAt(objects.xy, objects.first(path)))) ||
    edges.some((a) => segmentMeets(hull, a, a + 1, objects, object)) ||
    objects.holds(object, pointAt(hull, 0))
  );
}
