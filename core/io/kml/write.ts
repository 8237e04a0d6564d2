import { basename } from 'node:path';
import { inLongitudeLatitude } from '../crs/geographic.js';
import { writeThroughSink } from '../disk/files.js';
import type { Writer } from '../format.js';
import { TYPE } from '../geometry/forms.js';
import { FeatureView, type Geometry } from '../geometry/view.js';
import type { FieldType } from '../layer.js';
import { Losses } from '../losses.js';
import { distinctNames } from '../names.js';
import { valueText } from '../values.js';

const KML_TYPES: Partial<Record<FieldType, string>> = {
  text: 'string',
  integer: 'int',
  real: 'double',
  boolean: 'bool',
};
/** Without a style, a viewer fills polygons with white. */
const STYLE =
  '<Style id="outline"><LineStyle><color>ff0000ff</color></LineStyle><PolyStyle><fill>0</fill></PolyStyle></Style>';

export const writeKml: Writer = async (path, [given], pace) => {
  const losses = new Losses();
  const output = await inLongitudeLatitude(given, 'KML', losses);
  const { layer } = output;
  const view = new FeatureView(output);
  const table = await layer.table();
  const escaped = (text: string): string => {
    const allowed = text.replace(/[^\t\n\r -\ufffd]/g, '\ufffd');
    if (allowed !== text) losses.count('XML cannot hold control characters, so they are replaced');
    return allowed.replace(/[<>&"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
  };
  const names = distinctNames(table.fields.map(({ name }) => name)).map(escaped);
  const schema = table.fields.map(({ name, type }, i) => {
    if (!KML_TYPES[type]) losses.note(`KML has no ${type} type, so "${name}" holds text.`);
    return `<SimpleField name="${names[i]}" type="${KML_TYPES[type] ?? 'string'}"/>`;
  });
  if (view.m) losses.note('KML has no M, so it is left out. A GeoPackage or a shapefile keeps it.');
  const title = escaped(output.name);
  pace.begin(`Writing ${basename(path)}`, view.features.length);
  await writeThroughSink(path, async (sink) => {
    sink.text('<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>\n');
    sink.text(
      `${STYLE}\n<Schema name="${title}" id="fields">${schema.join('')}</Schema>\n<Folder><name>${title}</name>\n`,
    );
    for (const feature of view.features) {
      const own: Record<string, string> = { name: '', description: '' };
      const data = table.row(feature).map((value, i) => {
        if (value === null) return '';
        const [text, key] = [escaped(valueText(value)), names[i].toLowerCase()];
        if (key === 'name' || key === 'description') own[key] = `<${key}>${text}</${key}>`;
        return `<SimpleData name="${names[i]}">${text}</SimpleData>`;
      });
      view.load(feature);
      const geometry = view.geometry();
      sink.text(`<Placemark>${own.name}${own.description}<styleUrl>#outline</styleUrl>`);
      sink.text(`<ExtendedData><SchemaData schemaUrl="#fields">${data.join('')}</SchemaData></ExtendedData>`);
      sink.text(`${geometry ? geometryText(view, geometry) : ''}</Placemark>\n`);
      sink.drain();
      if (pace.advance()) await pace.pause();
    }
    sink.text('</Folder></Document></kml>\n');
  });
  losses.noteIds(layer, view, 'KML');
  return losses.warnings();
};

function geometryText(view: FeatureView, geometry: Geometry): string {
  const { type, first, end } = geometry;
  if (first === end) return '';
  if (type > TYPE.polygon)
    return `<MultiGeometry>${view
      .parts(geometry)
      .map((part) => geometryText(view, part))
      .join('')}</MultiGeometry>`;
  const element = (name: string, path: number): string =>
    `<${name}><coordinates>${view.positions(path, ',', false).join(' ')}</coordinates></${name}>`;
  if (type !== TYPE.polygon) return element(type === TYPE.point ? 'Point' : 'LineString', first);
  const rings = Array.from({ length: end - first }, (_, i) => {
    const boundary = i === 0 ? 'outerBoundaryIs' : 'innerBoundaryIs';
    return `<${boundary}>${element('LinearRing', first + i)}</${boundary}>`;
  });
  return `<Polygon>${rings.join('')}</Polygon>`;
}
