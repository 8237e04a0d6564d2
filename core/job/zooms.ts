/** From the zooms of a web map to tolerances. */
import { metresPerX, metresPerY, WGS84 } from '../geometry/ellipsoid.js';
import { LINE, type Shapes } from '../geometry/shapes.js';
import { crsFromCode, reproject } from '../io/crs.js';
import { InputError } from '../model/errors.js';
import type { Job } from './build.js';
import type { Quantity } from './settings.js';

const TILE_PIXELS = 256;
const HIGHEST_ZOOM = 30;
/** Web maps end here. */
const HIGHEST_LATITUDE = 85.05;

/** Half a pixel at each zoom, in the unit of the scene, in the middle of its extent. */
export async function tolerancesAtZooms(zooms: Quantity[], { scene, crs }: Job): Promise<number[]> {
  const listed = zooms.flatMap(parseZooms);
  if (!crs)
    throw new InputError(
      '--zooms needs to know where the input lies, and it has no CRS. Give --tolerances, or give the file a CRS.',
    );
  const [x, y] = [0, 1].map((axis) => middleOf(scene.layers, axis));
  let latitude = (y * (crs.ellipsoid?.radiansPerUnit ?? 0) * 180) / Math.PI;
  let metresPerUnit = 1;
  if (!crs.ellipsoid) {
    // A unit is measured on the ground, since a projection such as Mercator's stretches it.
    const { xy } = await reproject(segment(x, y, x + 1, y), crs, await crsFromCode('EPSG:4326'));
    latitude = xy[1];
    metresPerUnit = Math.hypot(
      (xy[2] - xy[0]) * metresPerX(WGS84, latitude),
      (xy[3] - xy[1]) * metresPerY(WGS84, latitude),
    );
  }
  return listed.map((zoom) => zoomTolerance(zoom, Math.min(Math.abs(latitude), HIGHEST_LATITUDE)) / metresPerUnit);
}

/** Half a pixel of a web map at this zoom, in metres on the ground at this latitude in degrees. */
function zoomTolerance(zoom: number, latitude: number): number {
  return (180 * metresPerX(WGS84, latitude)) / (TILE_PIXELS * 2 ** zoom);
}

/** One zoom, or every whole one of a range, in the order written. */
function parseZooms(given: Quantity): number[] {
  const match = /^z?(\d+(?:\.\d+)?)(?:\s*(?:-|–|\.\.)\s*z?(\d+))?$/i.exec(String(given).trim());
  const [from, to] = [Number(match?.[1]), Number(match?.[2] ?? match?.[1])];
  if (!(Math.max(from, to) <= HIGHEST_ZOOM) || !Number.isInteger(to - from))
    throw new InputError(`--zooms "${given}" is not a zoom from 0 to ${HIGHEST_ZOOM}, or a range such as 8-12.`);
  return Array.from({ length: Math.abs(to - from) + 1 }, (_, i) => from + i * Math.sign(to - from));
}

function middleOf(layers: { shapes: Shapes }[], axis: number): number {
  let [least, most] = [Infinity, -Infinity];
  for (const { xy } of layers.map(({ shapes }) => shapes))
    for (let i = axis; i < xy.length; i += 2) {
      least = Math.min(least, xy[i]);
      most = Math.max(most, xy[i]);
    }
  return least <= most ? (least + most) / 2 : 0;
}

const segment = (...xy: number[]): Shapes => ({
  xy: Float64Array.from(xy),
  pathStart: Uint32Array.of(0, 2),
  pathKind: Uint8Array.of(LINE),
  featureStart: Uint32Array.of(0, 1),
});
