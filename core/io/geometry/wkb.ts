import { HOLE, LINE, POINT, SHELL } from '../../geometry/shapes.js';
import type { ByteSink } from '../disk/files.js';
import type { LayerInfo } from '../layer.js';
import { LIMITS } from '../limits.js';
import { CurveFound, Damage } from '../problems.js';
import type { ShapesBuilder } from './builder.js';
import { HAS_M, HAS_Z, isMulti, kindOfType, MULTI, TYPE } from './forms.js';
import type { FeatureView, Geometry } from './view.js';

/** The types that may have arcs, and what each is when made linear. */
const CURVES: Record<number, number> = {
  8: TYPE.line,
  9: TYPE.line,
  10: TYPE.polygon,
  11: TYPE.multiLine,
  12: TYPE.multiPolygon,
};
/** Polyhedral surfaces, TINs and triangles are laid out like these. */
const SURFACES: Record<number, number> = { 15: TYPE.multiPolygon, 16: TYPE.multiPolygon, 17: TYPE.polygon };
const EXTENDED = { z: 0x80000000, m: 0x40000000, srid: 0x20000000 };

/** Reads well-known binary, ISO or extended, into a builder. */
export class WkbReader {
  private view: DataView = new DataView(new ArrayBuffer(0));
  private at = 0;
  private littleEndian = true;
  private dimensions = 0;
  private members: number[] = [];

  constructor(private readonly builder: ShapesBuilder) {}

  /** Adds one feature. */
  read(bytes: Uint8Array, start = 0): void {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.at = start;
    this.dimensions = 0;
    this.members = [];
    const type = this.geometry(0, 0);
    this.builder.endFeature(type | this.dimensions, type === TYPE.collection ? this.members : undefined);
  }

  private geometry(depth: number, requiredType: number): number {
    if (depth > LIMITS.nesting) throw new Damage('a geometry is nested too deeply');
    this.littleEndian = this.view.getUint8(this.take(1)) !== 0;
    const code = this.uint32();
    const iso = code & 0xfffffff;
    const type = SURFACES[iso % 1000] ?? iso % 1000;
    if (type > TYPE.collection && type in CURVES && iso < 4000) throw new CurveFound();
    if (type < TYPE.point || type > TYPE.collection || iso >= 4000 || (requiredType && type !== requiredType))
      throw new Damage(`a geometry has the type ${code}, which cannot stand there`);
    if (code & EXTENDED.srid) this.take(4);
    const hasZ = (code & EXTENDED.z) !== 0 || Math.floor(iso / 1000) % 2 === 1;
    const hasM = (code & EXTENDED.m) !== 0 || iso >= 2000;
    this.dimensions |= (hasZ ? HAS_Z : 0) | (hasM ? HAS_M : 0);
    const count = type === TYPE.point ? 1 : this.uint32();
    const firstPath = this.builder.pathKind.length;
    if (type === TYPE.collection) {
      this.members.push(type, count);
      for (let i = 0; i < count; i++) this.geometry(depth + 1, 0);
      return type;
    }
    if (isMulti(type)) for (let i = 0; i < count; i++) this.geometry(depth + 1, type - MULTI);
    else if (type !== TYPE.polygon) this.path(type === TYPE.point ? POINT : LINE, count, hasZ, hasM);
    else
      for (let i = 0; i < count; i++)
        this.path(this.builder.pathKind.length === firstPath ? SHELL : HOLE, this.uint32(), hasZ, hasM);
    if (depth > 0 && !requiredType) this.members.push(type, this.builder.pathKind.length - firstPath);
    return type;
  }

  private path(kind: number, count: number, hasZ: boolean, hasM: boolean): void {
    const { builder, view, littleEndian } = this;
    const stride = 16 + (hasZ ? 8 : 0) + (hasM ? 8 : 0);
    const at = this.take(count * stride);
    const isNaN = (offset: number): boolean => Number.isNaN(view.getFloat64(at + offset, littleEndian));
    if (kind === POINT && isNaN(0) && isNaN(8)) return;
    const first = builder.addVertices(view, at, count, stride, littleEndian);
    if (hasZ) builder.setOrdinates('z', first, view, at + 16, stride, littleEndian);
    if (hasM) builder.setOrdinates('m', first, view, at + stride - 8, stride, littleEndian);
    builder.endPath(kind);
  }

  private uint32(): number {
    return this.view.getUint32(this.take(4), this.littleEndian);
  }

  private take(length: number): number {
    if (length > this.view.byteLength - this.at) throw new Damage('a geometry is cut short');
    this.at += length;
    return this.at - length;
  }
}

/** Appends a geometry of the loaded feature as little-endian ISO well-known binary. */
export function writeWkb(sink: ByteSink, view: FeatureView, geometry: Geometry): void {
  const { type, first, end } = geometry;
  const at = sink.claim(1);
  sink.bytes[at] = 1;
  sink.uint32(type + (view.hasZ ? 1000 : 0) + (view.hasM ? 2000 : 0));
  if (type > TYPE.polygon) {
    const parts = view.parts(geometry);
    sink.uint32(parts.length);
    for (const part of parts) writeWkb(sink, view, part);
    return;
  }
  if (type === TYPE.polygon || (type === TYPE.line && first === end)) sink.uint32(end - first);
  if (type === TYPE.point && first === end) for (let i = 2 + +view.hasZ + +view.hasM; i > 0; i--) sink.float64(NaN);
  for (let path = first; path < end; path++) {
    if (type !== TYPE.point) sink.uint32(view.starts[path + 1] - view.starts[path]);
    writeVertices(sink, view, view.starts[path], view.starts[path + 1]);
  }
}

function writeVertices(
  sink: ByteSink,
  { xy, z, m, hasZ, hasM, vertices }: FeatureView,
  start: number,
  end: number,
): void {
  const stride = 16 + (hasZ ? 8 : 0) + (hasM ? 8 : 0);
  let at = sink.claim((end - start) * stride);
  const out = sink.view;
  for (let i = start; i < end; i++, at += stride) {
    const v = vertices[i];
    out.setFloat64(at, xy[2 * v], true);
    out.setFloat64(at + 8, xy[2 * v + 1], true);
    if (hasZ && z) out.setFloat64(at + 16, z[v], true);
    if (hasM && m) out.setFloat64(at + stride - 8, m[v], true);
  }
}

/** The kind of a geometry, from its first bytes alone. */
export function kindOfWkb(bytes: Uint8Array, start: number): LayerInfo['geometry'] {
  if (start + 5 > bytes.length) throw new Damage('a geometry is cut short');
  const code = new DataView(bytes.buffer, bytes.byteOffset).getUint32(start + 1, bytes[start] !== 0);
  const type = (code & 0xfffffff) % 1000;
  return kindOfType(SURFACES[type] ?? CURVES[type] ?? type);
}
