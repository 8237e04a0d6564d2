import { featureOfPaths, HOLE, isRing, pathCount, POINT, vertexCount, type Shapes } from '../geometry/shapes.js';
import { InputError } from '../model/errors.js';

const ARRAYS = { xy: Float64Array, pathStart: Uint32Array, pathKind: Uint8Array, featureStart: Uint32Array };

/** Refuses flat arrays that break the contract of Shapes. `label` names the argument. */
export function checkShapes(shapes: Shapes, label: string): void {
  const fault = arrayFault(shapes) ?? pathFault(shapes);
  if (fault) throw new InputError(`In ${label}, ${fault}.`);
}

/** Unlike instanceof, this holds for an array made in another realm, such as a test runner's sandbox. */
const isOfType = (array: unknown, { name }: { name: string }): boolean =>
  Object.prototype.toString.call(array) === `[object ${name}]`;

function arrayFault(shapes: Shapes): string | undefined {
  for (const [name, type] of Object.entries(ARRAYS))
    if (!isOfType(shapes[name as keyof Shapes], type)) return `${name} must be a ${type.name}`;
  const { xy, z, m, pathStart, featureStart } = shapes;
  if (xy.length % 2 !== 0) return `xy has the odd length ${xy.length}`;
  for (let i = 0; i < xy.length; i++)
    if (!Number.isFinite(xy[i])) return `vertex ${i >> 1} has the coordinate ${xy[i]}`;
  for (const [name, values] of Object.entries({ z, m }))
    if (values && !(isOfType(values, Float64Array) && values.length === vertexCount(shapes)))
      return `${name} must be a Float64Array of ${vertexCount(shapes)} values, one for each vertex`;
  if (pathStart.length !== pathCount(shapes) + 1)
    return `pathStart has ${pathStart.length} entries, and must have one more than the ${pathCount(shapes)} of pathKind`;
  if (!rises(pathStart, vertexCount(shapes), 1))
    return `pathStart must rise from 0 to the number of vertices, ${vertexCount(shapes)}`;
  if (!rises(featureStart, pathCount(shapes), 0))
    return `featureStart must go from 0 to the number of paths, ${pathCount(shapes)}, and never fall`;
  return undefined;
}

function rises(starts: Uint32Array, end: number, leastStep: number): boolean {
  return (
    starts[0] === 0 &&
    starts.at(-1) === end &&
    starts.every((start, i) => i === 0 || start - starts[i - 1] >= leastStep)
  );
}

function pathFault(shapes: Shapes): string | undefined {
  const { xy, pathStart, pathKind } = shapes;
  const features = featureOfPaths(shapes);
  for (const [path, kind] of pathKind.entries()) {
    const [first, last] = [pathStart[path], pathStart[path + 1] - 1];
    if (kind > HOLE) return `path ${path} has the kind ${kind}, and kinds go from 0 to ${HOLE}`;
    if (kind === POINT && first !== last) return `path ${path} has the kind of a point, 0, but several vertices`;
    if (isRing(kind) && (xy[2 * first] !== xy[2 * last] || xy[2 * first + 1] !== xy[2 * last + 1]))
      return `path ${path} is a ring, and must repeat its first vertex at its end`;
    if (kind === HOLE && !(features[path - 1] === features[path] && isRing(pathKind[path - 1])))
      return `path ${path} is a hole, and must follow a ring of its own feature`;
  }
  return undefined;
}
