import { applyMask } from '../../core/geometry/mask.js';
import { HOLE, LINE, POINT, SHELL, type Shapes } from '../../core/geometry/shapes.js';

export type Position = number[];
export type Path = { kind: number; points: Position[] };
/** WKT, a list of paths, or null for no geometry. */
export type FeatureSketch = string | Path[] | null;

const closed = (ring: Position[]) => (String(ring[0]) === String(ring.at(-1)) ? ring : [...ring, ring[0]]);

export const point = (...position: Position): Path[] => [{ kind: POINT, points: [position] }];
export const line = (...points: Position[]): Path[] => [{ kind: LINE, points }];
/** A shell and its holes. Rings are closed if they are not. */
export const polygon = (...rings: Position[][]): Path[] =>
  rings.map((ring, i) => ({ kind: i === 0 ? SHELL : HOLE, points: closed(ring) }));

/**
 * One feature for each argument: `shapesOf('LINESTRING (0 0, 5 1, 9 0)', polygon([[0, 0], [4, 0], [0, 4]]), null)`.
 * A third number is Z and a fourth is M; in WKT tagged `M`, the third is M.
 */
export function shapesOf(...sketches: FeatureSketch[]): Shapes {
  const features = sketches.map((sketch) => (typeof sketch === 'string' ? parseWkt(sketch) : (sketch ?? [])));
  const paths = features.flat();
  const points = paths.flatMap((path) => path.points);
  const shapes: Shapes = {
    xy: Float64Array.from(points.flatMap(([x, y]) => [x, y])),
    pathStart: offsets(paths.map((path) => path.points.length)),
    pathKind: Uint8Array.from(paths, (path) => path.kind),
    featureStart: offsets(features.map((feature) => feature.length)),
  };
  if (points.some((p) => p[2] !== undefined)) shapes.z = Float64Array.from(points, (p) => p[2] ?? 0);
  if (points.some((p) => p[3] !== undefined)) shapes.m = Float64Array.from(points, (p) => p[3] ?? 0);
  return shapes;
}

/** The x and y of each path, after a mask if one is given. */
export function pathsOf(shapes: Shapes, keep?: Uint8Array): Position[][] {
  const { xy, pathStart, pathKind } = keep ? applyMask(shapes, keep).shapes : shapes;
  return Array.from(pathKind, (_, path) =>
    Array.from({ length: pathStart[path + 1] - pathStart[path] }, (_, i) => {
      const vertex = pathStart[path] + i;
      return [xy[2 * vertex], xy[2 * vertex + 1]];
    }),
  );
}

/** The same, with each path as text: `'0 0, 9 0'`. */
export const pathTexts = (shapes: Shapes, keep?: Uint8Array): string[] =>
  pathsOf(shapes, keep).map((path) => path.map((position) => position.join(' ')).join(', '));

function offsets(counts: number[]): Uint32Array {
  const starts = new Uint32Array(counts.length + 1);
  counts.forEach((count, i) => (starts[i + 1] = starts[i] + count));
  return starts;
}

function parseWkt(wkt: string): Path[] {
  const parts = [...wkt.matchAll(/(POINT|LINESTRING|POLYGON)\s*(ZM|Z|M)?([-+\d.e\s(),]*)/g)];
  if (parts.length === 0 && !wkt.includes('EMPTY')) throw new Error(`Not WKT: ${wkt}`);
  return parts.flatMap(([, type, tag, body]) =>
    [...body.matchAll(/(\(\s*)?\(([^()]+)\)/g)].flatMap(([, opensPolygon, list]): Path[] => {
      const points = list.split(',').map((text) => {
        const [x, y, ...rest] = text.trim().split(/\s+/).map(Number);
        return (tag === 'M' ? [x, y, undefined, ...rest] : [x, y, ...rest]) as Position;
      });
      if (type === 'POINT') return points.flatMap((position) => point(...position));
      return [{ kind: type === 'LINESTRING' ? LINE : opensPolygon ? SHELL : HOLE, points }];
    }),
  );
}
