import { LINE, POINT, SHELL } from '../../geometry/shapes.js';
import type { FileWindow } from '../disk/files.js';
import { readStart } from '../disk/files.js';
import type { ShapesBuilder } from '../geometry/builder.js';
import { checkLimit, LIMITS } from '../limits.js';
import { Damage, NeedsGdal } from '../problems.js';
import {
  FILE_CODE,
  HEADER_BYTES,
  INDEX_ENTRY_BYTES,
  RECORD_HEADER_BYTES,
  SHAPE,
  TYPE_OF_SHAPE,
  WITH_M,
  WITH_Z,
} from './layout.js';
import { nestRings } from './rings.js';

/** The shape type in the header of a .shp. */
export function readShapeType(shp: FileWindow): number {
  const header = shp.slice(0, HEADER_BYTES);
  if (header.readInt32BE(0) !== FILE_CODE) throw new Damage('it does not start as a shapefile does');
  return checkShapeType(header.readInt32LE(32));
}

function checkShapeType(type: number): number {
  if (type === SHAPE.multiPatch) throw new NeedsGdal();
  if (type < 0 || type >= WITH_M + WITH_Z || TYPE_OF_SHAPE[type % 10] === undefined)
    throw new Damage(`it has the unknown shape type ${type}`);
  return type;
}

/** Where each record starts, by the .shx. Editors leave gaps in a .shp, which only that index steps over. */
export function indexedOffsets(shxPath: string): number[] | undefined {
  const index = readStart(shxPath, HEADER_BYTES + (LIMITS.features + 1) * INDEX_ENTRY_BYTES);
  if (index.length < HEADER_BYTES || index.readInt32BE(0) !== FILE_CODE) return undefined;
  const count = (2 * index.readUInt32BE(24) - HEADER_BYTES) / INDEX_ENTRY_BYTES;
  if (!Number.isInteger(count) || count < 0) return undefined;
  const present = Math.floor((index.length - HEADER_BYTES) / INDEX_ENTRY_BYTES);
  checkLimit('features', Math.min(count, present), shxPath);
  if (count > present || (count === 0 && present > 0)) return undefined;
  return Array.from({ length: count }, (_, i) => 2 * index.readUInt32BE(HEADER_BYTES + i * INDEX_ENTRY_BYTES));
}

/** Where each record starts, by stepping from one to the next. */
export function walkedOffsets(shp: FileWindow, path: string): number[] {
  const stated = 2 * shp.slice(0, HEADER_BYTES).readUInt32BE(24);
  if (stated > shp.size) throw new Damage('it is cut short');
  const offsets: number[] = [];
  for (let offset = HEADER_BYTES; offset < (stated > HEADER_BYTES ? stated : shp.size);) {
    checkLimit('features', offsets.push(offset), path);
    const length = 2 * shp.slice(offset, RECORD_HEADER_BYTES).readUInt32BE(4);
    if (length < 4) throw new Damage(`record ${offsets.length} has no contents`);
    offset += RECORD_HEADER_BYTES + length;
  }
  return offsets;
}

/** Reads records into a builder. */
export class RecordReader {
  /** How many features had a ring wound the wrong way. */
  miswound = 0;
  private bytesRead = 0;

  constructor(
    private readonly shp: FileWindow,
    private readonly builder: ShapesBuilder,
  ) {}

  /** Adds the record at `offset` as a feature, and returns its size. */
  read(offset: number): number {
    const { shp } = this;
    if (offset < HEADER_BYTES) throw new Damage('its .shx points into its header');
    const header = shp.show(offset, RECORD_HEADER_BYTES);
    const length = 2 * shp.view.getUint32(header + 4);
    const at = shp.show(offset + RECORD_HEADER_BYTES, length);
    this.bytesRead += length;
    if (this.bytesRead > shp.size) throw new Damage('its records overlap');
    const type = length < 4 ? SHAPE.none : checkShapeType(shp.view.getInt32(at, true));
    if (type % 10 !== SHAPE.none) this.shape(type, at, at + length);
    this.builder.endFeature();
    return RECORD_HEADER_BYTES + length;
  }

  private shape(type: number, at: number, end: number): void {
    const { builder } = this;
    const { view } = this.shp;
    const shape = type % 10;
    const hasParts = shape === SHAPE.line || shape === SHAPE.polygon;
    const partsAt = at + (shape === SHAPE.point ? 4 : hasParts ? 44 : 40);
    if (partsAt > end) this.refuse();
    const vertices = shape === SHAPE.point ? 1 : view.getUint32(partsAt - 4, true);
    const parts = hasParts ? view.getUint32(at + 36, true) : vertices;
    const xyAt = hasParts ? partsAt + 4 * parts : partsAt;
    const rangeBytes = shape === SHAPE.point ? 0 : 16;
    const hasZ = type - shape === WITH_Z;
    const zAt = xyAt + 16 * vertices + rangeBytes;
    const mAt = hasZ ? zAt + 8 * vertices + rangeBytes : zAt;
    if (vertices === 0) return;
    if (mAt - rangeBytes > end) this.refuse();
    const hasM = type !== shape && mAt + 8 * vertices <= end;
    const kind = shape === SHAPE.polygon ? SHELL : hasParts ? LINE : POINT;
    for (let part = 0, from = 0; from < vertices; part++) {
      const to = part + 1 >= parts ? vertices : hasParts ? view.getUint32(partsAt + 4 * part + 4, true) : part + 1;
      if (to < from || to > vertices) this.refuse();
      const first = builder.addVertices(view, xyAt + 16 * from, to - from, 16, true);
      if (hasZ) builder.setOrdinates('z', first, view, zAt + 8 * from, 8, true);
      if (hasM) builder.setOrdinates('m', first, view, mAt + 8 * from, 8, true);
      builder.endPath(kind);
      from = to;
    }
    if (kind === SHELL && nestRings(builder)) this.miswound++;
  }

  private refuse(): never {
    throw new Damage(`the counts in feature ${this.builder.label} do not fit its size`);
  }
}
