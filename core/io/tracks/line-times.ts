/** The time at each vertex of tracks that are lines already. */
import { groundScales } from '../../geometry/ellipsoid.js';
import { featureCount, ownerOf, pathCount, vertexCount, type Shapes } from '../../geometry/shapes.js';
import { InputError } from '../../model/errors.js';
import type { Layer, Value } from '../layer.js';
import { refuse, textOf, type Column } from './column.js';
import { looseFixes } from './join.js';
import type { TrackLayer } from './layer.js';
import { NAMES, namedFields, usualFields } from './names.js';
import type { TrackOptions } from './options.js';
import { countedSeconds, readTimes } from './times.js';

/** Shapefiles mark a missing M with a number below this. */
const NO_MEASURE = -1e38;

type Timing = Pick<TrackLayer, 'time' | 'timeField'>;

const firstVertexOf = ({ pathStart, featureStart }: Shapes, feature: number): number =>
  pathStart[featureStart[feature]];

function placeOf(layer: Layer, vertex: number): string {
  const { pathStart, featureStart } = layer.shapes;
  const feature = ownerOf(featureStart, ownerOf(pathStart, vertex));
  return `${layer.spec}, feature ${layer.fid(feature)}, vertex ${vertex - firstVertexOf(layer.shapes, feature) + 1}`;
}

/** The first vertex that has no time, or whose step from the one before is `wrong`; -1 if there is none. */
function firstFault(shapes: Shapes, time: Float64Array, wrong: (step: number) => boolean): number {
  for (let path = 0; path < pathCount(shapes); path++)
    for (let v = shapes.pathStart[path]; v < shapes.pathStart[path + 1]; v++)
      if (!(time[v] > NO_MEASURE && time[v] < Infinity) || (v > shapes.pathStart[path] && wrong(time[v] - time[v - 1])))
        return v;
  return -1;
}

/** The items of a list: JSON, GDAL's `(3:a,b,c)`, or plain text with commas or semicolons. */
export function itemsOf(value: Value): string[] {
  const text = textOf(value).replace(/^\(\d+:|[[\]{}"')]/g, '');
  return text.trim() === '' ? [] : text.split(text.includes(';') ? ';' : ',').map((item) => item.trim());
}

function fromList(layer: Layer, lists: Column, options: TrackOptions, warnings: string[]): Float64Array {
  const values = lists.values.flatMap((list, feature) => {
    const items = itemsOf(list);
    const vertices = firstVertexOf(layer.shapes, feature + 1) - firstVertexOf(layer.shapes, feature);
    if (items.length === vertices) return items;
    return refuse(
      lists,
      feature,
      `does not list a time for each of the ${vertices} vertices. For a start and an end, give --time START,END.`,
    );
  });
  return readTimes({ name: lists.name, values, place: (vertex) => placeOf(layer, vertex) }, options, warnings).seconds;
}

/** At a steady speed from each feature's start to its end. */
function fromSpan({ shapes, crs }: Layer, starts: Float64Array, ends: Float64Array): Float64Array {
  const { xy, pathStart, featureStart } = shapes;
  const scale = crs?.ellipsoid && groundScales(crs.ellipsoid, xy);
  const time = new Float64Array(vertexCount(shapes));
  for (let feature = 0; feature < featureCount(shapes); feature++) {
    let length = 0;
    for (let path = featureStart[feature]; path < featureStart[feature + 1]; path++) {
      time[pathStart[path]] = length;
      for (let v = pathStart[path] + 1, i = 2 * v; v < pathStart[path + 1]; v++, i += 2)
        time[v] = length += Math.hypot(
          (xy[i] - xy[i - 2]) * (scale?.[i] ?? 1),
          (xy[i + 1] - xy[i - 1]) * (scale?.[i + 1] ?? 1),
        );
    }
    for (let v = firstVertexOf(shapes, feature); v < firstVertexOf(shapes, feature + 1); v++)
      time[v] = starts[feature] + (length > 0 ? (ends[feature] - starts[feature]) * (time[v] / length) : 0);
  }
  return time;
}

async function timing(layer: Layer, options: TrackOptions, warnings: string[]): Promise<Timing> {
  const { shapes, spec } = layer;
  const fromOrdinate = (name: 'M' | 'Z'): Timing => {
    const values = name === 'M' ? shapes.m : shapes.z;
    if (values) return { time: countedSeconds(values, `${name} of ${spec}`, options, warnings) };
    throw new InputError(`--time ${options.time}: ${spec} has no ${name}. Name another source of the time.`);
  };
  const asked = options.time?.toUpperCase();
  if (vertexCount(shapes) === 0) return { time: new Float64Array(0) };
  if (asked === 'M' || asked === 'Z') return fromOrdinate(asked);
  if (asked === undefined && shapes.m?.some((value) => value > NO_MEASURE && value !== 0)) return fromOrdinate('M');

  const { names, column } = await looseFixes(layer);
  const [first, second] =
    options.time === undefined
      ? usualFields(names, NAMES.timeList).slice(0, 1)
      : namedFields(names, options.time, '--time', spec);
  const secondsOf = (field: number): Float64Array => readTimes(column(field), options, warnings).seconds;
  if (second !== undefined) return { time: fromSpan(layer, secondsOf(first), secondsOf(second)) };
  if (first !== undefined) return { time: fromList(layer, column(first), options, warnings), timeField: first };
  if (!shapes.z || firstFault(shapes, shapes.z, (step) => step <= 0) >= 0)
    throw new InputError(
      `${spec} has no time at its vertices. Say where it is with --time z, --time FIELD or --time START,END.`,
    );
  warnings.push(`Z rises along every line of ${spec}, and is taken for the time. --time settles it.`);
  return fromOrdinate('Z');
}

/** What stands in the way of a time is thrown only if an option named its source. */
export async function timedLines(layer: Layer, options: TrackOptions): Promise<TrackLayer> {
  const warnings = [...layer.warnings];
  try {
    const found = await timing(layer, options, warnings);
    const fault = found.time ? firstFault(layer.shapes, found.time, (step) => step < 0) : -1;
    if (fault < 0) return { ...layer, ...found, warnings };
    throw new InputError(
      `${placeOf(layer, fault)}: the time is missing, or earlier than the one before. Correct it, or name another source with --time.`,
    );
  } catch (error) {
    if (!(error instanceof InputError) || options.time !== undefined) throw error;
    return { ...layer, untimed: error.message };
  }
}
