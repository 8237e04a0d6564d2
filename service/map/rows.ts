/** The attribute table, and features by name. */
import { featureCount } from '../../core/geometry/shapes.js';
import type { Layer, Table, Value } from '../../core/io/layer.js';
import type { FeatureRef } from '../../core/model/scene.js';
import type { Answer, Cell, FeatureAt, NamedFeature, Question, RowOrder, Setup } from '../api.js';
import { cacheFor } from '../workers/cache.js';
import type { Call } from '../workers/channel.js';
import { layerOf } from '../workers/layers.js';

/** The text fields that may name a feature, the likeliest first. */
const LABELS = [/^name$/i, /name/i, /^(nom|nombre|nome|naam|label|title|town|city|id|track)$/i];

const tables = cacheFor<Layer, Table>(1);
const orders = cacheFor<Layer, Uint32Array>(2);

export const tableOf = (layer: Layer): Promise<Table> => tables(layer).get('', () => layer.table());

export function cellOf(value: Value): Cell {
  if (value instanceof Uint8Array) return `${value.length} bytes`;
  return typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value)) ? String(value) : value;
}

export async function named(at: FeatureAt, call: Call): Promise<NamedFeature> {
  const layer = await layerOf(at.layer, call);
  const table = await tableOf(layer);
  const fields = LABELS.map((label) => table.fields.findIndex(({ name, type }) => type === 'text' && label.test(name)));
  const label = table.row(at.feature)[fields.find((index) => index >= 0) ?? -1];
  return { ...at, layerName: layer.name, fid: String(layer.fid(at.feature)), label: label ? String(label) : undefined };
}

export const namedInSetup = (
  setup: Setup,
  { layer, feature, context }: FeatureRef,
  call: Call,
): Promise<NamedFeature> => named({ layer: (context ? setup.context : setup.inputs)[layer].layer, feature }, call);

export async function rows(request: Question<'rows'>, call: Call): Promise<Answer<'rows'>> {
  const layer = await layerOf(request.layer, call);
  const table = await tableOf(layer);
  const order = await orderOf(layer, request);
  const page = Array.from(order.subarray(request.offset, request.offset + request.limit), (feature) => ({
    feature,
    fid: String(layer.fid(feature)),
    cells: table.row(feature).map(cellOf),
  }));
  return { fields: table.fields, total: order.length, rows: page };
}

export async function rowOf(request: Question<'rowOf'>, call: Call): Promise<Answer<'rowOf'>> {
  const row = (await orderOf(await layerOf(request.layer, call), request)).indexOf(request.feature);
  return row < 0 ? null : row;
}

function orderOf(layer: Layer, { sort, search }: RowOrder): Promise<Uint32Array> {
  return orders(layer).get(JSON.stringify([sort, search]), async () => {
    const table = await tableOf(layer);
    const all = new Uint32Array(featureCount(layer.shapes)).map((_, feature) => feature);
    const found = search ? all.filter(matcher(table, search)) : all;
    if (!sort) return found;
    const values: Value[] = new Array(all.length).fill(null);
    for (const feature of found) values[feature] = table.row(feature)[sort.field] ?? null;
    return found.sort(comparer(values, sort.descending ? -1 : 1));
  });
}

function matcher(table: Table, search: string): (feature: number) => boolean {
  const folded = (text: string): string => text.normalize().toLowerCase();
  const wanted = folded(search);
  return (feature) => table.row(feature).some((value) => folded(String(cellOf(value) ?? '')).includes(wanted));
}

/** Empty cells come last either way, and equal ones stay in the layer's order. */
function comparer(values: Value[], direction: number): (a: number, b: number) => number {
  const collator = new Intl.Collator(undefined, { numeric: true });
  const compare = (first: NonNullable<Value>, second: NonNullable<Value>): number => {
    if (typeof first === 'string' && typeof second === 'string') return collator.compare(first, second);
    if (first instanceof Uint8Array && second instanceof Uint8Array) return first.length - second.length;
    return Number(first > second) - Number(first < second);
  };
  return (a, b) => {
    const first = values[a];
    const second = values[b];
    if (first === null || second === null) return Number(first === null) - Number(second === null) || a - b;
    return direction * compare(first, second) || a - b;
  };
}
