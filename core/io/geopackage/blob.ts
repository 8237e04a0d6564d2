/** A GeoPackage geometry is a short header, with the CRS and perhaps a box, and then well-known binary. */
import type { ByteSink } from '../disk/files.js';
import { TYPE } from '../geometry/forms.js';
import type { FeatureView } from '../geometry/view.js';
import { writeWkb } from '../geometry/wkb.js';
import { Damage } from '../problems.js';

const MAGIC = [0x47, 0x50];
const HEADER_BYTES = 8;
const FLAG = { littleEndian: 1, boxOfXy: 2, empty: 16 };
const BOX_BYTES = [0, 32, 48, 48, 64];

/** Where the well-known binary starts in a blob. */
export function wkbStart(blob: Uint8Array): number {
  const boxBytes = BOX_BYTES[(blob[3] >> 1) & 7];
  if (blob[0] !== MAGIC[0] || blob[1] !== MAGIC[1] || boxBytes === undefined)
    throw new Damage('a geometry does not start as those of a GeoPackage do');
  return HEADER_BYTES + boxBytes;
}

/** The blob of the feature that a view has loaded, valid until the sink is next used. Null if it has no geometry. */
export function encodeBlob(sink: ByteSink, view: FeatureView, srsId: number, layerType = 0): Uint8Array | null {
  const geometry = view.geometry(layerType);
  if (!geometry) return null;
  const empty = view.pathCount === 0;
  const boxed = !empty && geometry.type !== TYPE.point;
  sink.length = 0;
  sink.claim(HEADER_BYTES);
  sink.bytes.set(MAGIC);
  sink.bytes[2] = 0;
  sink.bytes[3] = FLAG.littleEndian | (boxed ? FLAG.boxOfXy : 0) | (empty ? FLAG.empty : 0);
  sink.view.setInt32(4, srsId, true);
  if (boxed) for (const bound of [0, 2, 1, 3]) sink.float64(view.box[bound]);
  writeWkb(sink, view, geometry);
  return sink.contents();
}
