/** Reads what the engine needs, the unit and the ellipsoid, from a CRS in WKT 1, Esri's dialect of it, or WKT 2. */
import type { Ellipsoid } from '../../geometry/ellipsoid.js';
import type { Crs, Layer } from '../layer.js';
import { LIMITS } from '../limits.js';

export interface WktNode {
  keyword: string;
  values: string[];
  children: WktNode[];
}

const GEOGRAPHIC = /^(GEOGCS|GEOGCRS|GEOGRAPHICCRS|GEODCRS|GEODETICCRS)$/;
const HORIZONTAL = /^(PROJCS|PROJCRS|PROJECTEDCRS|LOCAL_CS|ENGCRS|ENGINEERINGCRS)$/;
const UNIT = /^(UNIT|LENGTHUNIT|ANGLEUNIT)$/;
const DEGREE = Math.PI / 180;

export function parseWkt(wkt: string): WktNode | undefined {
  const root: WktNode = { keyword: '', values: [], children: [] };
  const open = [root];
  for (const [token, quoted, word, bracket] of wkt.matchAll(/"((?:[^"]|"")*)"|([^\s,"[\]()]+)\s*([[(])?|[\])]/g)) {
    const parent = open[open.length - 1];
    if (bracket) {
      const node = { keyword: word.toUpperCase(), values: [], children: [] };
      parent.children.push(node);
      if (open.push(node) > LIMITS.nesting) return undefined;
    } else if (token !== ']' && token !== ')') parent.values.push(word ?? quoted.replaceAll('""', '"'));
    else if (open.pop() === root) return undefined;
  }
  return open.length === 1 ? root.children[0] : undefined;
}

export const childOf = (node: WktNode | undefined, keyword: RegExp): WktNode | undefined =>
  node?.children.find((child) => keyword.test(child.keyword));

/** The first node with such a keyword, at any depth. */
export function findIn(node: WktNode | undefined, keyword: RegExp | string): WktNode | undefined {
  if (!node || node.keyword.match(keyword)) return node;
  for (const child of node.children) {
    const found = findIn(child, keyword);
    if (found) return found;
  }
  return undefined;
}

/** The part of a definition that says what x and y are, without the heights or the datum shift around it. */
export const horizontalPart = (wkt: string): WktNode | undefined =>
  findIn(parseWkt(wkt), `${GEOGRAPHIC.source}|${HORIZONTAL.source}`);

export function ellipsoidOf(node: WktNode | undefined, radiansPerUnit = DEGREE): Ellipsoid | undefined {
  const shape = findIn(node, /^(SPHEROID|ELLIPSOID)$/);
  const semiMajor = Number(shape?.values[1]) * Number(childOf(shape, UNIT)?.values[1] ?? 1);
  const inverseFlattening = Number(shape?.values[2]);
  if (!(semiMajor > 0 && semiMajor < Infinity && (inverseFlattening === 0 || inverseFlattening > 1))) return undefined;
  const flattening = inverseFlattening === 0 ? 0 : 1 / inverseFlattening;
  return { semiMajor, eccentricitySquared: flattening * (2 - flattening), radiansPerUnit };
}

/** Undefined if the text is no CRS, or only a placeholder for one. */
export function crsFromWkt(wkt: string, knownCode?: string): Crs | undefined {
  const node = horizontalPart(wkt);
  const name = node?.values[0];
  if (!node || name === undefined || /^(GCS_)?undefined[ _]/i.test(name)) return undefined;
  const unit = childOf(node, UNIT) ?? childOf(childOf(node, /^AXIS$/), UNIT);
  const size = Number(unit?.values[1] ?? (GEOGRAPHIC.test(node.keyword) ? DEGREE : 1));
  if (!(size > 0 && size < Infinity)) return undefined;
  const authority = childOf(parseWkt(wkt), /^(AUTHORITY|ID)$/)?.values;
  const code = knownCode ?? (authority?.[1] ? `${authority[0].toUpperCase()}:${authority[1]}` : undefined);
  const common = { name: name.replaceAll('_', ' '), wkt, ...(code && { code }) };
  if (!GEOGRAPHIC.test(node.keyword))
    return { ...common, metresPerUnit: size, unitName: size === 1 ? 'metre' : unitName(size, unit) };
  const inDegrees = Math.abs(size / DEGREE - 1) < 1e-9;
  const ellipsoid = ellipsoidOf(node, inDegrees ? DEGREE : size);
  return ellipsoid && { ...common, ellipsoid, metresPerUnit: 1, unitName: inDegrees ? 'degree' : unitName(size, unit) };
}

function unitName(size: number, unit?: WktNode): string {
  if (Math.abs(size - 1200 / 3937) < 1e-9) return 'US survey foot';
  return unit?.values[0].toLowerCase().replaceAll('_', ' ') ?? 'unit';
}

/** The WKT to write for a layer. */
export const wktOf = (layer: Pick<Layer, 'crs' | 'unknownCrs'>): string | undefined =>
  layer.crs?.wkt ?? layer.unknownCrs;

export const isWkt2 = (wkt: string): boolean => /^\s*\w+CRS\s*[[(]/i.test(wkt);
