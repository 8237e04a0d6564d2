import { HOLE, isRing } from '../../geometry/shapes.js';
import type { FileSink } from '../disk/files.js';
import { emptyBox, widen, type FeatureView } from '../geometry/view.js';
import {
  FILE_CODE,
  HEADER_BYTES,
  INDEX_ENTRY_BYTES,
  LEAST_MEASURE,
  NO_MEASURE,
  RECORD_HEADER_BYTES,
  SHAPE,
  VERSION,
  WITH_M,
  WITH_Z,
} from './layout.js';

/** Writes the features of a view as the records of a .shp and the entries of its .shx. */
export class RecordWriter {
  private readonly type: number;
  private readonly box = emptyBox();
  private readonly ranges = { z: [Infinity, -Infinity], m: [Infinity, -Infinity] };
  private records = 0;

  constructor(
    private readonly shp: FileSink,
    private readonly shx: FileSink,
    private readonly view: FeatureView,
    private readonly shape: number,
  ) {
    this.type = shape + (view.z ? WITH_Z : view.m ? WITH_M : 0);
    shp.claim(HEADER_BYTES);
    shx.claim(HEADER_BYTES);
  }

  write(feature: number): void {
    const { shp, shx, view } = this;
    view.load(feature);
    const offset = shp.size;
    const at = shp.claim(RECORD_HEADER_BYTES);
    shp.uint32(view.pathCount > 0 ? this.type : SHAPE.none);
    if (view.pathCount > 0) this.writeShape();
    const words = (shp.length - at - RECORD_HEADER_BYTES) / 2;
    shp.view.setUint32(at, ++this.records);
    shp.view.setUint32(at + 4, words);
    const entry = shx.claim(INDEX_ENTRY_BYTES);
    shx.view.setUint32(entry, offset / 2);
    shx.view.setUint32(entry + 4, words);
    shp.drain();
    shx.drain();
  }

  finish(): void {
    for (const sink of [this.shp, this.shx]) {
      const header = Buffer.alloc(HEADER_BYTES);
      header.writeInt32BE(FILE_CODE, 0);
      header.writeUInt32BE(sink.size / 2, 24);
      header.writeInt32LE(VERSION, 28);
      header.writeInt32LE(this.type, 32);
      [...this.box, ...this.ranges.z, ...this.ranges.m].forEach((bound, i) =>
        header.writeDoubleLE(Number.isFinite(bound) ? bound : 0, 36 + 8 * i),
      );
      sink.rewriteStart(header);
    }
  }

  private writeShape(): void {
    const { shp, view, shape } = this;
    const { xy, vertices, starts, pathCount } = view;
    const count = starts[pathCount];
    const hasParts = shape === SHAPE.line || shape === SHAPE.polygon;
    widen(this.box, view.box);
    if (shape !== SHAPE.point) {
      for (let i = 0; i < 4; i++) shp.float64(view.box[i]);
      if (hasParts) shp.uint32(pathCount);
      shp.uint32(count);
    }
    for (let path = 0; hasParts && path < pathCount; path++) {
      shp.uint32(starts[path]);
      if (isRing(view.kinds[path])) wind(view, path);
    }
    const at = shp.claim(16 * count);
    const out = shp.view;
    for (let i = 0; i < count; i++) {
      out.setFloat64(at + 16 * i, xy[2 * vertices[i]], true);
      out.setFloat64(at + 16 * i + 8, xy[2 * vertices[i] + 1], true);
    }
    if (view.z) this.writeOrdinates(view.z, this.ranges.z);
    if (view.m) this.writeOrdinates(view.hasM ? view.m : undefined, this.ranges.m);
  }

  private writeOrdinates(values: Float64Array | undefined, total: number[]): void {
    const { shp, view } = this;
    const rangeAt = this.shape === SHAPE.point ? undefined : shp.claim(16);
    let [least, most] = [Infinity, -Infinity];
    for (let i = 0; i < view.starts[view.pathCount]; i++) {
      const value = values ? values[view.vertices[i]] : NO_MEASURE;
      shp.float64(value);
      if (!(value >= LEAST_MEASURE)) continue;
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    total[0] = Math.min(total[0], least);
    total[1] = Math.max(total[1], most);
    if (rangeAt === undefined) return;
    shp.view.setFloat64(rangeAt, least <= most ? least : NO_MEASURE, true);
    shp.view.setFloat64(rangeAt + 8, least <= most ? most : NO_MEASURE, true);
  }
}

/** Turns a shell clockwise and a hole the other way, as the format prescribes. */
function wind({ xy, vertices, starts, kinds }: FeatureView, path: number): void {
  const x0 = xy[2 * vertices[starts[path]]];
  const y0 = xy[2 * vertices[starts[path]] + 1];
  let area = 0;
  for (let i = starts[path] + 1; i < starts[path + 1]; i++) {
    const a = 2 * vertices[i - 1];
    const b = 2 * vertices[i];
    area += (xy[a] - x0) * (xy[b + 1] - y0) - (xy[b] - x0) * (xy[a + 1] - y0);
  }
  if (kinds[path] === HOLE ? area < 0 : area > 0) vertices.subarray(starts[path], starts[path + 1]).reverse();
}
