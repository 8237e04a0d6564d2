/** Groups fixes into tracks, and puts each in the order of its times. */
import { featureCount, type Shapes } from '../../geometry/shapes.js';
import { counted } from '../../model/counts.js';
import { InputError } from '../../model/errors.js';
import type { Layer, Value } from '../layer.js';
import { textOf, type Column } from './column.js';
import type { Original, TrackLayer } from './layer.js';
import { linesOfFixes } from './lines-of-fixes.js';
import { fieldList, NAMES, namedFields, usualFields } from './names.js';
import type { NumberHints } from './numbers.js';
import type { TrackOptions } from './options.js';
import { parseStamp } from './time-text.js';
import { countedSeconds, readTimes, type Times } from './times.js';

const HALF_DAY = 43_200;

/** Fixes before they are joined. Each is a feature of `layer`, and a row. */
export interface Loose {
  layer: Layer;
  /** Of the fields. */
  names: string[];
  column(field: number): Column;
  firstRow: Value[];
  /** The fields that hold the coordinates. */
  used?: number[];
  /** Where the time is, if no option or name says. */
  timeField?: number;
  /** For text: which run of lines between blank ones each row is in, and the layer with that as its first field. */
  blocks?: { ofRow: number[]; layer: Layer };
  /** Without a time, the rows still make lines, in the order that they have. */
  inOrder?: boolean;
  /** Rows whose coordinates only say that there are none. */
  unplaced?: number[];
  likely?: NumberHints['likely'];
  original?: Original;
}

export async function looseFixes(layer: Layer): Promise<Loose> {
  const { fields, row } = await layer.table();
  const count = featureCount(layer.shapes);
  const place = (feature: number): string => `${layer.spec}, feature ${layer.fid(feature)}`;
  return {
    layer,
    names: fields.map(({ name }) => name),
    column: (field) => ({
      name: fields[field].name,
      values: Array.from({ length: count }, (_, i) => row(i)[field]),
      place,
    }),
    firstRow: count > 0 ? row(0) : [],
  };
}

/** The fields of the time: one, or a date and a time of day. */
function timeFields({ layer, names, firstRow, timeField }: Loose, given: string | undefined): number[] {
  if (given !== undefined) return namedFields(names, given, '--time', layer.spec);
  const stampIn = (field: number): ReturnType<typeof parseStamp> => parseStamp(textOf(firstRow[field] ?? null));
  const dated = names
    .map((_, field) => field)
    .filter((field) => stampIn(field)?.days && /\D/.test(textOf(firstRow[field])));
  const [date = dated.length === 1 ? dated[0] : undefined] = usualFields(names, NAMES.date);
  const [time = timeField ?? date] = usualFields(names, [...NAMES.instant, ...NAMES.time]);
  if (time === undefined) return [];
  const clock = stampIn(time);
  return date !== undefined && clock && !clock.days ? [date, time] : [time];
}

function timesOf(loose: Loose, options: TrackOptions, warnings: string[]): (Times & { fields?: number[] }) | undefined {
  const { shapes, spec } = loose.layer;
  const fromOrdinate = (name: 'm' | 'z'): Times | undefined => {
    const values = shapes[name];
    if (!values) return undefined;
    const ofRows = Float64Array.from(
      { length: featureCount(shapes) },
      (_, row) => values[vertexOf(shapes, row)] ?? NaN,
    );
    return { seconds: countedSeconds(ofRows, `${name.toUpperCase()} of ${spec}`, options, warnings), clockOnly: false };
  };
  const asked = options.time?.toLowerCase();
  const ordinate = asked === 'm' || asked === 'z' ? fromOrdinate(asked) : undefined;
  if (ordinate) return ordinate;
  const fields = timeFields(loose, options.time);
  const [first, second] = fields.map(loose.column);
  if (!first) return fromOrdinate('m');
  const column = second ? dateWithClock(first, second) : first;
  return { ...readTimes(column, { ...options, likely: loose.likely }, warnings), fields };
}

function dateWithClock(date: Column, clock: Column): Column {
  const values = date.values.map((value, row) => {
    const [day, time] = [textOf(value).replace(/[T ]0?0:00(:00(\.0+)?)?Z?$/, ''), textOf(clock.values[row])];
    return day && time && `${day} ${time}`;
  });
  return { ...date, name: `${date.name} and ${clock.name}`, values };
}

/** The vertex of a row, or -1 if it has no geometry. */
const vertexOf = ({ featureStart, pathStart }: Shapes, row: number): number =>
  featureStart[row] < featureStart[row + 1] ? pathStart[featureStart[row]] : -1;

interface Grouping {
  /** What the rows of one track have in common. */
  keys?: unknown[];
  /** The fields that hold it, in `layer` if that is given. */
  fields: number[];
  layer?: Layer;
}

function groupingOf(loose: Loose, given: string | undefined, warnings: string[]): Grouping {
  const { layer, names, blocks } = loose;
  const keysOf = (fields: number[]): string[] => {
    const columns = fields.map(loose.column);
    return columns[0].values.map((_, row) => columns.map(({ values }) => String(values[row] ?? '').trim()).join('\0'));
  };
  if (given === 'none' && !names.includes(given)) return { fields: [] };
  const fields = given === undefined ? usualFields(names, NAMES.track) : namedFields(names, given, '--id', layer.spec);
  if (given !== undefined) return { keys: keysOf(fields), fields };

  for (const field of [...fields, ...usualFields(names, NAMES.label)]) {
    const keys = keysOf([field]);
    const distinct = new Set(keys);
    // A field that is empty names nothing, and one that hardly repeats numbers the rows.
    const isEmpty = distinct.size === 1 && distinct.has('');
    if (!isEmpty && distinct.size <= keys.length * (fields.includes(field) ? 0.9 : 0.5))
      return { keys, fields: [field] };
  }
  // A blank line after every row is the spacing of the file.
  const lastBlock = blocks?.ofRow.at(-1) ?? 0;
  if (blocks && lastBlock > 0 && lastBlock < blocks.ofRow.length - 1)
    return { keys: blocks.ofRow, fields: [0], layer: blocks.layer };
  if (names.length > (loose.used?.length ?? 0) + 1)
    warnings.push(
      `${layer.spec} is read as one track. If it holds several, name their field with --id. ${fieldList(names)}`,
    );
  return { fields: [] };
}

export function joinFixes(loose: Loose, options: TrackOptions): TrackLayer {
  const { layer } = loose;
  const { shapes, spec } = layer;
  const warnings = [...layer.warnings];
  const times = timesOf(loose, options, warnings);
  const untimed = `${spec} holds points, with no field that has a usual name for the time. Name it with --time, or give the points as --context. ${fieldList(loose.names)}`;
  if (!times && options.id === undefined && !loose.inOrder) throw new InputError(untimed);
  const { keys, fields, layer: labelled = layer } = groupingOf(loose, options.id, warnings);
  const unplaced = new Set(loose.unplaced);
  const groups = new Map<unknown, number[]>();
  let leftOut = 0;
  for (let row = 0; row < featureCount(shapes); row++) {
    if (shapes.featureStart[row + 1] - shapes.featureStart[row] > 1)
      throw new InputError(
        `${spec}, feature ${layer.fid(row)} has several points. Split it, so that each fix has a time.`,
      );
    if (vertexOf(shapes, row) < 0 || unplaced.has(row) || (times && !Number.isFinite(times.seconds[row]))) leftOut++;
    else if (!groups.get(keys?.[row])?.push(row)) groups.set(keys?.[row], [row]);
  }
  if (leftOut > 0 && groups.size === 0)
    throw new InputError(`No row of ${spec} has both a position and a time. Check --time. ${fieldList(loose.names)}`);
  if (leftOut > 0) warnings.push(`${spec}: left out ${counted(leftOut, 'row')} without a position or a time.`);
  if (times) for (const rows of groups.values()) putInOrder(rows, times, spec);

  const shift = labelled === layer ? 0 : 1;
  const spentFields = [...(loose.used ?? []), ...(times?.fields ?? [])].map((field) => field + shift);
  const tracks = [...groups.values()].map((rows) => [rows]);
  return {
    ...linesOfFixes({
      layer: labelled,
      tracks,
      seconds: times?.seconds,
      idFields: fields,
      spentFields,
      original: loose.original,
    }),
    warnings,
    untimed: times ? undefined : untimed,
  };
}

function putInOrder(rows: number[], { seconds, clockOnly }: Times, spec: string): void {
  if (clockOnly && rows.some((row, i) => i > 0 && seconds[rows[i - 1]] - seconds[row] > HALF_DAY))
    throw new InputError(
      `The times of ${spec} have no date, and seem to pass midnight. Name a date too, as in --time DATE,TIME.`,
    );
  rows.sort((a, b) => seconds[a] - seconds[b]);
}
