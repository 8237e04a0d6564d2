import { segmentNearBox, writeBox } from '../geometry/boxes.js';
import type { Box } from '../geometry/cells.js';
import { featureOfPaths, pathCount, type Shapes } from '../geometry/shapes.js';

/** Shapes with the box of each path, so that many small views of them are quick to draw. */
export class Drawable {
  readonly boxes: Float64Array;
  readonly featureOf: Uint32Array;

  constructor(readonly shapes: Shapes) {
    const { xy, pathStart } = shapes;
    this.featureOf = featureOfPaths(shapes);
    this.boxes = new Float64Array(4 * pathCount(shapes));
    for (let path = 0; path < pathCount(shapes); path++)
      writeBox(xy, pathStart[path], pathStart[path + 1] - 1, this.boxes, 4 * path);
  }
}

export function extentOf(drawables: Drawable[]): Box | undefined {
  const extent: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { boxes } of drawables)
    boxes.forEach((bound, i) => (extent[i % 4] = (i % 4 < 2 ? Math.min : Math.max)(extent[i % 4], bound)));
  return extent[0] <= extent[2] ? extent : undefined;
}

/** SVG path data. */
export interface Drawing {
  lines: string;
  /** Steps of no length, which round caps turn into dots. */
  points: string;
  vertices: string;
}

/** A window on the map, drawn on a grid of whole numbers. What falls on the same cells is drawn once, which bounds the size. */
export class View {
  constructor(
    private readonly box: Box,
    readonly width: number,
    readonly height: number,
  ) {}

  cell(x: number, y: number): [column: number, row: number] {
    const { box } = this;
    return [
      Math.round(((x - box[0]) / (box[2] - box[0])) * this.width),
      Math.round(((box[3] - y) / (box[3] - box[1])) * this.height),
    ];
  }

  draw({ shapes, boxes, featureOf }: Drawable, wanted: (feature: number) => boolean = () => true): Drawing {
    const { xy, pathStart } = shapes;
    const [minX, minY, maxX, maxY] = this.box;
    const drawn = new Set<string>();
    const points = new Set<string>();
    const vertices = new Set<string>();
    let lines = '';
    for (let path = 0; path < featureOf.length; path++) {
      if (!segmentNearBox(boxes, 2 * path, 2 * path + 1, minX, minY, maxX, maxY) || !wanted(featureOf[path])) continue;
      const [first, last] = [pathStart[path], pathStart[path + 1] - 1];
      let [from, pen] = [this.cell(xy[2 * first], xy[2 * first + 1]), ''];
      if (first === last) points.add(`M${from}h0`);
      for (let v = first + 1; v <= last; v++) {
        const to = this.cell(xy[2 * v], xy[2 * v + 1]);
        if (to[0] === from[0] && to[1] === from[1]) continue;
        if (segmentNearBox(xy, v - 1, v, minX, minY, maxX, maxY)) {
          const [start, end] = [String(from), String(to)];
          const step = start < end ? `${start} ${end}` : `${end} ${start}`;
          if (!drawn.has(step)) {
            drawn.add(step);
            lines += `${pen === start ? '' : `M${start}`}l${to[0] - from[0]},${to[1] - from[1]}`;
            pen = end;
            vertices.add(`M${start}h0`).add(`M${end}h0`);
          }
        }
        from = to;
      }
    }
    return { lines, points: [...points].join(''), vertices: [...vertices].join('') };
  }
}
