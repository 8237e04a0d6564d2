/** GeoJSON objects to flat arrays and back. */
import type { Feature, GeoJSON, Geometry, Position } from 'geojson';
import { HOLE, isRing, LINE, POINT, SHELL, type Shapes } from '../geometry/shapes.js';
import { InputError } from '../model/errors.js';

/** Gives the positions that take a path's place: none to remove it. It is never called for an empty path. */
type Visitor = (positions: Position[], kind: number) => Position[];

export interface Flattened {
  shapes: Shapes;
  /** A copy with only these vertices of each path. It shares properties with the original, but no coordinates. */
  rebuild(verticesOf: (path: number) => ArrayLike<number>): GeoJSON;
}

/** `label` names the argument in a refusal. A ring that was left open is closed. */
export function flatten(geojson: GeoJSON, label: string): Flattened {
  const paths: Position[][] = [];
  const kinds: number[] = [];
  const featureStart = [0];
  const collect: Visitor = (positions, kind) => {
    positions = listOf(positions);
    for (const position of positions) checkPosition(position);
    const [first, last] = [positions[0], positions[positions.length - 1]];
    paths.push(isRing(kind) && (first[0] !== last[0] || first[1] !== last[1]) ? [...positions, first] : positions);
    kinds.push(kind);
    return positions;
  };
  try {
    mapFeatures(geojson, (geometry) => {
      if (geometry) mapPaths(geometry, collect);
      featureStart.push(paths.length);
      return geometry;
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`Feature ${featureStart.length - 1} of ${label} ${error.message}.`);
  }
  const shapes = {
    ...coordinatesOf(paths),
    pathKind: Uint8Array.from(kinds),
    featureStart: Uint32Array.from(featureStart),
  };

  function rebuild(verticesOf: (path: number) => ArrayLike<number>): GeoJSON {
    let next = 0;
    return mapFeatures(geojson, (geometry) => {
      if (!geometry) return geometry;
      const first = next;
      let keptAny = false;
      const rebuilt = mapPaths(geometry, () => {
        const path = next++;
        const kept = Array.from(verticesOf(path), (vertex) => [...paths[path][vertex - shapes.pathStart[path]]]);
        keptAny ||= kept.length > 0;
        return kept;
      });
      return keptAny || next === first || geojson.type !== 'FeatureCollection' ? rebuilt : undefined;
    });
  }
  return { shapes, rebuild };
}

/** Replaces the geometry of each feature, and drops from a collection those that get `undefined`. */
function mapFeatures(geojson: GeoJSON, replace: (geometry: Geometry | null) => Geometry | null | undefined): GeoJSON {
  const mapFeature = (feature: Feature): Feature[] => {
    if (feature?.type !== 'Feature') throw new InputError('is not a GeoJSON Feature');
    const geometry = replace(feature.geometry ?? null);
    return geometry === undefined ? [] : [{ ...feature, geometry: geometry as Geometry }];
  };
  if (geojson.type === 'FeatureCollection')
    return { ...geojson, features: listOf(geojson.features).flatMap(mapFeature) };
  return geojson.type === 'Feature' ? mapFeature(geojson)[0] : (replace(geojson) as Geometry);
}

function mapPaths(geometry: Geometry, visit: Visitor): Geometry {
  const path = (positions: Position[], kind: number): Position[] =>
    listOf(positions).length > 0 ? visit(positions, kind) : [];
  const point = (position: Position): Position => (listOf(position).length > 0 ? visit([position], POINT)[0] : []);
  const line = (positions: Position[]): Position[] => path(positions, LINE);
  const polygon = (rings: Position[][]): Position[][] => {
    if (listOf(rings)[0]?.length === 0 && rings.some((ring) => ring?.length > 0))
      throw new InputError('has a hole in an empty ring');
    return mapParts(rings, (ring, i) => path(ring, i === 0 ? SHELL : HOLE));
  };
  switch (geometry?.type) {
    case 'Point':
      return { ...geometry, coordinates: point(geometry.coordinates) };
    case 'MultiPoint':
      return { ...geometry, coordinates: mapParts(geometry.coordinates, point) };
    case 'LineString':
      return { ...geometry, coordinates: line(geometry.coordinates) };
    case 'MultiLineString':
      return { ...geometry, coordinates: mapParts(geometry.coordinates, line) };
    case 'Polygon':
      return { ...geometry, coordinates: polygon(geometry.coordinates) };
    case 'MultiPolygon':
      return { ...geometry, coordinates: mapParts(geometry.coordinates, polygon) };
    case 'GeometryCollection':
      return { ...geometry, geometries: listOf(geometry.geometries).map((member) => mapPaths(member, visit)) };
    default:
      throw new InputError(`has the type ${(geometry as GeoJSON | null)?.type}, which is not a GeoJSON geometry`);
  }
}

/** A part that has become empty goes, and one that always was stays. */
function mapParts<Part extends unknown[]>(parts: Part[], replace: (part: Part, index: number) => Part): Part[] {
  return listOf(parts)
    .map(replace)
    .filter((part, i) => part.length > 0 || parts[i].length === 0);
}

function listOf<Item>(list: Item[]): Item[] {
  if (Array.isArray(list)) return list;
  throw new InputError(`has ${JSON.stringify(list)?.slice(0, 40)} where an array belongs`);
}

function checkPosition(position: Position): void {
  if (!Number.isFinite(listOf(position)[0]) || !Number.isFinite(position[1]))
    throw new InputError(`has the position [${String(position).slice(0, 60)}], whose x and y are not finite numbers`);
}

function coordinatesOf(paths: Position[][]): Pick<Shapes, 'xy' | 'z' | 'm' | 'pathStart'> {
  const pathStart = new Uint32Array(paths.length + 1);
  paths.forEach((positions, path) => (pathStart[path + 1] = pathStart[path] + positions.length));
  const count = pathStart[paths.length];
  const xy = new Float64Array(2 * count);
  let z: Float64Array | undefined;
  let m: Float64Array | undefined;
  let vertex = 0;
  for (const positions of paths)
    for (const position of positions) {
      xy[2 * vertex] = position[0];
      xy[2 * vertex + 1] = position[1];
      if (position.length > 2) (z ??= new Float64Array(count).fill(NaN))[vertex] = position[2];
      if (position.length > 3) (m ??= new Float64Array(count).fill(NaN))[vertex] = position[3];
      vertex++;
    }
  return { xy, z, m, pathStart };
}
