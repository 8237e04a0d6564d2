import { grouped } from '../model/counts.js';
import { InputError } from '../model/errors.js';

const GB = 2 ** 30;

export const LIMITS = {
  vertices: 250_000_000,
  features: 50_000_000,
  fileBytes: 64 * GB,
  /** GeoJSON and CSV are held in memory whole. */
  textBytes: 2 * GB - 1,
  unzippedBytes: 16 * GB,
  zipEntries: 20_000,
  /** Of collections, JSON values and CRS definitions. */
  nesting: 64,
};

const WHAT = {
  vertices: 'vertices in one layer',
  features: 'features in one layer',
  fileBytes: 'in one file',
  textBytes: 'in one text file',
  unzippedBytes: 'when unzipped',
  zipEntries: 'files in one zip',
};

/** Refuses an amount that is past its limit. */
export function checkLimit(limit: keyof typeof WHAT, amount: number, path: string): void {
  const most = LIMITS[limit];
  if (amount <= most) return;
  const shown = limit.endsWith('Bytes') ? `${Math.round(most / GB)} GB` : grouped(most);
  const wayOut = limit === 'textBytes' ? 'Convert it to a GeoPackage.' : 'Split it into smaller files.';
  throw new InputError(`${path} is past the limit of ${shown} ${WHAT[limit]}. ${wayOut}`);
}
