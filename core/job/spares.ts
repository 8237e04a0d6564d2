import { featureCount } from '../geometry/shapes.js';
import type { Layer, Value } from '../io/layer.js';
import { InputError } from '../model/errors.js';
import type { FeatureRef } from '../model/scene.js';

const FEATURE_ID = '@id';

type Column = (feature: number) => Value;

/** The entry of `spares` that names one feature of the input with this name. */
export const spareById = (layerName: string, fid: number | bigint | string): string =>
  `${layerName}:${FEATURE_ID}=${fid}`;

export function parseSpare(spare: string): { field: string; value: string } {
  const equals = spare.indexOf('=');
  if (equals < 1)
    throw new InputError(
      `--spare "${spare}" is not FIELD=VALUE. Write it as name=Boston, or as fid=12 for one feature.`,
    );
  return { field: spare.slice(0, equals).trim(), value: spare.slice(equals + 1) };
}

/** The features that `FIELD=VALUE` or `LAYER:FIELD=VALUE` picks. Refuses a field that no input has. */
export async function findSpared(spare: string, layers: Layer[], names: string[]): Promise<FeatureRef[]> {
  const { field, value } = parseSpare(spare);
  const columns = await Promise.all(
    layers.map(async (layer, i) => {
      const inLayer = field.startsWith(`${names[i]}:`) && (await columnOf(layer, field.slice(names[i].length + 1)));
      return inLayer || (field.endsWith(`:${FEATURE_ID}`) ? undefined : columnOf(layer, field));
    }),
  );
  if (!columns.some(Boolean)) {
    const tables = await Promise.all(layers.map((layer) => layer.table()));
    const fields = new Set(['fid', ...tables.flatMap((table) => table.fields.map(({ name }) => name))]);
    throw new InputError(
      `--spare ${spare}: there is no field "${field}" in ${layers.map((layer) => layer.spec).join(' or ')}. ` +
        `Use one of: ${[...fields].join(', ')}.`,
    );
  }
  const found: FeatureRef[] = [];
  columns.forEach((column, layer) => {
    for (let feature = 0; column && feature < featureCount(layers[layer].shapes); feature++)
      if (matches(column(feature), value)) found.push({ layer, feature });
  });
  return found;
}

/** `fid` is the feature's id, unless the table has a field of that name: that is the one the user sees. */
async function columnOf(layer: Layer, field: string): Promise<Column | undefined> {
  const id: Column = (feature) => layer.fid(feature);
  if (field === FEATURE_ID) return id;
  const table = await layer.table();
  const names = table.fields.map(({ name }) => name);
  const index = names.includes(field)
    ? names.indexOf(field)
    : names.findIndex((name) => name.toLowerCase() === field.toLowerCase());
  if (index >= 0) return (feature) => table.row(feature)[index];
  return field.toLowerCase() === 'fid' ? id : undefined;
}

function matches(value: Value, text: string): boolean {
  if (value === null) return text === '';
  if (typeof value === 'string') return value === text || value.normalize() === text.normalize();
  if (typeof value === 'number') return text.trim() !== '' && value === Number(text);
  if (typeof value === 'boolean') return [String(value), String(Number(value))].includes(text.trim().toLowerCase());
  return typeof value === 'bigint' && String(value) === text.trim();
}
