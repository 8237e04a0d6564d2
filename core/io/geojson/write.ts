import { basename } from 'node:path';
import { LONGITUDE_LATITUDE } from '../crs/common.js';
import { writeThroughSink, type FileSink } from '../disk/files.js';
import type { Writer } from '../format.js';
import { TYPE, TYPE_NAMES } from '../geometry/forms.js';
import { FeatureView, type Geometry } from '../geometry/view.js';
import type { Field, Layer, Table, Value } from '../layer.js';
import { Losses } from '../losses.js';
import { distinctNames, extensionOf } from '../names.js';
import { numberText, valueText } from '../values.js';
import { GeoJsonTable, type Member } from './table.js';

const membersText = (members: Member[]): string =>
  members.map(([key, json]) => `${JSON.stringify(key)}:${json}`).join();

/** Writes a collection with a feature on each line, or only those lines if the extension is that of a sequence. */
export const writeGeoJson: Writer = async (path, [output], pace) => {
  const { layer, name } = output;
  const view = new FeatureView(output);
  const table = await layer.table();
  const losses = new Losses();
  const membersOf =
    table instanceof GeoJsonTable ? (feature: number) => table.members(feature) : encoder(layer, view, table, losses);
  if (view.m) losses.note('GeoJSON has no M, so it is left out. A GeoPackage or a shapefile keeps it.');
  const crs = crsMember(layer, losses);
  const isSequence = !extensionOf(path).endsWith('json') || extensionOf(path) === '.ndjson';
  const head: Member[] = [['type', '"FeatureCollection"'], ['name', JSON.stringify(name)], ...crs];
  if (isSequence && layer.crs && crs.length > 0)
    losses.note(`A GeoJSON sequence has no CRS, so other programs will not know that it is in ${layer.crs.name}.`);
  pace.begin(`Writing ${basename(path)}`, view.features.length);
  await writeThroughSink(path, async (sink) => {
    if (!isSequence)
      sink.text(`{${membersText([...head, ...(table instanceof GeoJsonTable ? table.foreign : [])])},"features":[\n`);
    for (const [i, feature] of view.features.entries()) {
      const members = membersOf(feature);
      if (!members.some(([key]) => key === 'properties')) members.push(['properties', '{}']);
      const text = `{"type":"Feature",${membersText([...members, ...(isSequence ? crs : [])])},"geometry":`;
      sink.text(text.replace(/[\r\n]\s*/g, ''));
      view.load(feature);
      writeGeometry(sink, view, view.geometry(), losses);
      sink.text(isSequence || i === view.features.length - 1 ? '}\n' : '},\n');
      if (pace.advance()) await pace.pause();
    }
    if (!isSequence) sink.text(']}\n');
    else if (view.features.length === 0) sink.text(`{${membersText(head)},"features":[]}\n`);
  });
  return losses.warnings();
};

/** Coordinates are never converted, so any CRS but longitude and latitude is named as the 2008 specification did it. */
function crsMember({ crs, unknownCrs }: Layer, losses: Losses): Member[] {
  if (crs?.code === LONGITUDE_LATITUDE.code) return [];
  if (!crs) losses.note('The layer has no CRS, but most programs take GeoJSON for longitude and latitude.');
  const name = crs?.code ? `urn:ogc:def:crs:${crs.code.replace(':', '::')}` : (crs?.wkt ?? unknownCrs);
  return [['crs', JSON.stringify(name?.match(/^urn|\[/) ? { type: 'name', properties: { name } } : null)]];
}

function encoder(layer: Layer, view: FeatureView, table: Table, losses: Losses): (feature: number) => Member[] {
  const { fields } = table;
  const own = fields.map(({ name }) => name);
  const names = new Set(own).size === own.length ? own : distinctNames(own);
  fields.forEach(({ name, type }, i) => {
    if (type === 'blob') losses.note(`GeoJSON has no blob type, so "${name}" holds hexadecimal text.`);
    if (name !== names[i])
      losses.note(`The properties of a feature have distinct names: "${name}" is now "${names[i]}".`);
  });
  // GDAL takes a property called id for the feature's own, unless the feature has one.
  const hasIds = names.includes('id') || view.features.some((feature, i) => layer.fid(feature) !== i);
  return (feature) => {
    const properties = table.row(feature).map((value, i): Member => [names[i], valueJson(value, fields[i], losses)]);
    const id: Member[] = hasIds ? [['id', String(layer.fid(feature))]] : [];
    return [...id, ['properties', `{${membersText(properties)}}`]];
  };
}

function valueJson(value: Value, { name, type, json }: Field, losses: Losses): string {
  if (json && typeof value === 'string') return value;
  if (typeof value === 'string' || value instanceof Uint8Array) return JSON.stringify(valueText(value));
  if (typeof value !== 'number') return String(value);
  if (!Number.isFinite(value)) losses.count(`GeoJSON has only finite numbers, so "${name}" is null`);
  // The decimal point tells a reader that the field is real.
  return JSON.stringify(value).replace(/^-?\d+$/, type === 'real' ? '$&.0' : '$&');
}

function writeGeometry(sink: FileSink, view: FeatureView, geometry: Geometry | undefined, losses: Losses): void {
  if (!geometry) return sink.text('null');
  sink.text(`{"type":"${TYPE_NAMES[geometry.type]}","${geometry.members ? 'geometries' : 'coordinates'}":`);
  if (geometry.members) writeArray(sink, geometry.members, (member) => writeGeometry(sink, view, member, losses));
  else writeCoordinates(sink, view, geometry, losses);
  sink.text('}');
}

function writeArray<T>(sink: FileSink, items: T[], write: (item: T) => void): void {
  sink.text('[');
  items.forEach((item, i) => {
    if (i > 0) sink.text(',');
    write(item);
  });
  sink.text(']');
}

function writeCoordinates(sink: FileSink, view: FeatureView, geometry: Geometry, losses: Losses): void {
  const { type, first, end } = geometry;
  if (first === end) return sink.text('[]');
  if (type > TYPE.polygon)
    return writeArray(sink, view.parts(geometry), (part) => writeCoordinates(sink, view, part, losses));
  const { xy, z, vertices, starts } = view;
  let lostZ = false;
  sink.text('['.repeat(type - TYPE.point));
  for (let path = first; path < end; path++) {
    if (path > first) sink.text('],[');
    for (let i = starts[path]; i < starts[path + 1]; i++) {
      const v = vertices[i];
      const height = view.hasZ && z && Number.isFinite(z[v]) ? `,${numberText(z[v])}` : '';
      lostZ ||= view.hasZ && height === '';
      sink.text(`${i > starts[path] ? ',' : ''}[${numberText(xy[2 * v])},${numberText(xy[2 * v + 1])}${height}]`);
      sink.drain();
    }
  }
  sink.text(']'.repeat(type - TYPE.point));
  if (lostZ) losses.count('GeoJSON has only finite numbers, so any other Z is left out');
}
