/** Works out what the coordinates of a table are, and says what it assumed. */
import { crsFromCode } from '../crs.js';
import { readPrj } from '../crs/prj.js';
import type { Crs } from '../layer.js';
import { refuse, type Column } from './column.js';
import type { Layout } from './layout.js';
import type { TrackOptions } from './options.js';

/** Consecutive fixes in degrees are usually nearer than this, and those in metres or on squared paper are not. */
const USUAL_STEP_IN_DEGREES = 0.2;

interface Coordinates {
  file: string;
  layout: Layout;
  columns: Column[];
  numbers: Float64Array[];
}

const within = (values: Float64Array, limit: number): boolean => values.every((value) => Math.abs(value) <= limit);

function lookLikeDegrees([x, y]: Float64Array[]): boolean {
  if (!within(x, 360) || !within(y, 360) || !(within(x, 90) || within(y, 90))) return false;
  const fine = (value: number): boolean => Number(value.toFixed(3)) !== value;
  const steps = x
    .map((_, i) => (i === 0 ? 0 : Math.hypot(x[i] - x[i - 1], y[i] - y[i - 1])))
    .filter((step) => step > 0);
  const small = steps.filter((step) => step < USUAL_STEP_IN_DEGREES).length;
  return 2 * small > steps.length && (x.some(fine) || y.some(fine) || small === steps.length);
}

/** `unplaced` lists the rows that hold the 181 and 91 by which AIS says that it has no position. */
export async function placeFixes(
  { file, layout, columns, numbers }: Coordinates,
  options: TrackOptions,
  warnings: string[],
): Promise<{ xy: Float64Array; crs?: Crs; unplaced: number[] }> {
  const beside = options.crs === undefined && !layout.degrees ? (await readPrj(file)).crs : undefined;
  const guessed = options.crs === undefined && !layout.degrees && !beside && lookLikeDegrees(numbers);
  const code = options.crs ?? (layout.degrees || guessed ? 'EPSG:4326' : 'none');
  const crs = code.toLowerCase() === 'none' ? beside : await crsFromCode(code);
  const [x, y] = numbers;
  if (guessed)
    warnings.push(
      `${file} names no CRS, and is taken to be in longitude and latitude. --crs EPSG:N or --crs none settles it.`,
    );
  else if (!crs && options.crs === undefined && within(x, 360) && within(y, 90) && x.some((value) => value % 1 !== 0))
    warnings.push(
      `${file} names no CRS, so distances are in the unit of its coordinates. If those are degrees, give --crs EPSG:4326.`,
    );

  const unplaced: number[] = [];
  if (crs?.ellipsoid) {
    const wayOut = layout.degrees ? 'Correct it, or check --xy.' : 'If the latitude comes first, give --axis-order yx.';
    for (let row = 0; row < x.length; row++) {
      if (x[row] === 181 && y[row] === 91) unplaced.push(row);
      else if (Math.abs(y[row]) > 90) refuse(columns[1], row, `is not a latitude. ${wayOut}`);
      else if (Math.abs(x[row]) > 360) refuse(columns[0], row, 'is not a longitude. Correct it, or check --crs.');
    }
    if (!layout.headed && !options.axisOrder && !options.xy && within(x, 90))
      warnings.push(
        `The axis order of ${file} is ambiguous: longitude is taken to come first. --axis-order xy or yx settles it.`,
      );
  }
  return { xy: Float64Array.from({ length: 2 * x.length }, (_, i) => numbers[i & 1][i >> 1]), crs, unplaced };
}
