/** The numbers of the Esri Shapefile Technical Description (1998). */
import { TYPE } from '../geometry/forms.js';

export const FILE_CODE = 9994;
export const VERSION = 1000;
export const HEADER_BYTES = 100;
export const RECORD_HEADER_BYTES = 8;
export const INDEX_ENTRY_BYTES = 8;

export const SHAPE = { none: 0, point: 1, line: 3, polygon: 5, multiPoint: 8, multiPatch: 31 };
/** What to add to a SHAPE for Z with an optional M, and for M alone. */
export const WITH_Z = 10;
export const WITH_M = 20;

/** A measure below this stands for none. */
export const LEAST_MEASURE = -1e38;
export const NO_MEASURE = -Number.MAX_VALUE;

export const TYPE_OF_SHAPE: Record<number, number | undefined> = {
  [SHAPE.none]: 0,
  [SHAPE.point]: TYPE.point,
  [SHAPE.line]: TYPE.line,
  [SHAPE.polygon]: TYPE.polygon,
  [SHAPE.multiPoint]: TYPE.multiPoint,
};

/** The numbers of dBASE III. */
export const DBF = { headerBytes: 32, fieldBytes: 32, endOfHeader: 0x0d, endOfFile: 0x1a, deleted: 0x2a };
