/** KML is read here because GDAL, as gdal3.js builds it, passes over every attribute but the name and description. */
import { basename } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { SaxesParser } from 'saxes';
import { HOLE, LINE, POINT, SHELL } from '../../geometry/shapes.js';
import { LONGITUDE_LATITUDE } from '../crs/common.js';
import { wholeFileSource, type Contents, type Reader } from '../format.js';
import { ShapesBuilder } from '../geometry/builder.js';
import type { Field, FieldType } from '../layer.js';
import { LIMITS } from '../limits.js';
import { distinctNames, stemOf } from '../names.js';
import { Damage } from '../problems.js';
import { declaredEncoding, readUtf8 } from '../text/decode.js';
import { parseValue } from '../values.js';

const CHUNK_BYTES = 1 << 20;
const FIELD_TYPES: Record<string, FieldType | undefined> = {
  short: 'integer',
  ushort: 'integer',
  int: 'integer',
  uint: 'integer64',
  float: 'real',
  double: 'real',
  bool: 'boolean',
};
const PATH_KINDS: Record<string, number | undefined> = { Point: POINT, LineString: LINE, LinearRing: LINE };
/** The elements of a placemark that become fields, under the names that GDAL gives them. */
const OWN_FIELDS: Record<string, string | undefined> = {
  name: 'Name',
  description: 'description',
  when: 'timestamp',
  begin: 'begin',
  end: 'end',
};

/** The placemarks that stand directly in one folder or document. */
interface Group {
  name: string;
  builder: ShapesBuilder;
  rows: Map<string, string>[];
}

class KmlParser {
  readonly groups: Group[] = [];
  readonly types = new Map<string, FieldType | undefined>();
  readonly xml = new SaxesParser();
  private readonly open: { name: string; attributes: Record<string, string> }[] = [];
  private readonly containers: Group[] = [];
  private row?: Map<string, string>;
  private text = '';

  constructor(private readonly path: string) {
    this.xml.on('error', ({ message }) => {
      throw new Damage(`it is not well-formed XML at line ${this.xml.line} (${message.replace(/^[\d:]+ |\.$/g, '')})`);
    });
    this.xml.on('opentag', ({ name, attributes }) => this.enter(name.replace(/^.*:/, ''), attributes));
    this.xml.on('closetag', () => this.leave());
    for (const event of ['text', 'cdata'] as const) this.xml.on(event, (part) => (this.text += part));
  }

  private get group(): Group {
    return this.containers[this.containers.length - 1];
  }

  private enter(name: string, attributes: Record<string, string>): void {
    if (this.open.push({ name, attributes }) > 4 * LIMITS.nesting) throw new Damage('it is nested too deeply');
    this.text = '';
    if (this.open.length === 1 || (!this.row && (name === 'Folder' || name === 'Document'))) {
      this.containers.push({ name: stemOf(this.path), builder: new ShapesBuilder(this.path, 0), rows: [] });
      this.groups.push(this.group);
    }
    if (name === 'Placemark') this.row = new Map();
    if (name === 'SimpleField')
      this.types.set(attributes.name, FIELD_TYPES[String(attributes.type).replace(/^.*:/, '')]);
  }

  private leave(): void {
    const { name, attributes } = this.open.pop() ?? { name: '', attributes: {} };
    const [parent, grandparent] = [this.open.at(-1), this.open.at(-2)];
    const { row, text, group } = this;
    if (!row) {
      if (name === 'name' && /^(Folder|Document)$/.test(parent?.name ?? '')) group.name = text.trim() || group.name;
      else if (/^(Folder|Document)$/.test(name)) this.containers.pop();
      return;
    }
    const kind =
      { outerBoundaryIs: SHELL, innerBoundaryIs: HOLE }[grandparent?.name ?? ''] ?? PATH_KINDS[parent?.name ?? ''];
    const own = /^(Placemark|TimeStamp|TimeSpan)$/.test(parent?.name ?? '') && OWN_FIELDS[name];
    if (name === 'coordinates' && kind !== undefined) this.addPath(text, kind);
    else if (name === 'coord') this.addVertex(text.trim().split(/\s+/));
    else if (name === 'Track') group.builder.endPath(LINE);
    else if (name === 'SimpleData') row.set(attributes.name ?? '', text);
    else if (name === 'value' && parent?.name === 'Data') row.set(parent.attributes.name ?? '', text);
    else if (own) row.set(own, text.trim());
    else if (name === 'Placemark') {
      group.builder.endFeature();
      group.rows.push(row);
      this.row = undefined;
    }
  }

  private addPath(text: string, kind: number): void {
    const { builder } = this.group;
    for (const [tuple] of text.replace(/,\s+/g, ',').matchAll(/\S+/g)) {
      this.addVertex(tuple.split(','));
      if (kind === POINT) builder.endPath(POINT);
    }
    const hasShell =
      builder.pathKind.length > builder.firstPath && builder.pathKind[builder.pathKind.length - 1] >= SHELL;
    builder.endPath(kind === HOLE && !hasShell ? SHELL : kind);
  }

  private addVertex([x, y, z, ...more]: string[]): void {
    if (more.length > 0) throw new Damage(`a position on line ${this.xml.line} has more than three numbers`);
    this.group.builder.addVertex(Number(x || NaN), Number(y || NaN), z ? Number(z) : undefined);
  }
}

export const openKml: Reader = async (path, { encoding, pace }) => {
  const { bytes, warnings } = readUtf8(path, encoding ?? declaredEncoding(path));
  const parser = new KmlParser(path);
  const decoder = new StringDecoder();
  pace.begin(`Reading ${basename(path)}`, bytes.length);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    const text = decoder.write(bytes.subarray(at, at + CHUNK_BYTES));
    parser.xml.write(at === 0 ? text.trimStart() : text);
    if (pace.advance(CHUNK_BYTES)) await pace.pause();
  }
  parser.xml.close();
  const filled = parser.groups.filter(({ rows }) => rows.length > 0);
  const groups = filled.length > 0 ? filled : parser.groups.slice(-1);
  return distinctNames(groups.map(({ name }) => name)).map((name, i) => ({
    ...wholeFileSource(path, async () => contentsOf(groups[i], parser.types, warnings)),
    name,
  }));
};

function contentsOf({ builder, rows }: Group, types: KmlParser['types'], warnings: string[]): Contents {
  const used = new Set(rows.flatMap((row) => [...row.keys()]));
  const names = [
    ...[...used].filter((name) => !types.has(name)),
    ...[...types.keys()].filter((name) => used.has(name)),
  ];
  const fields = names.map((name): Field => ({ name, type: types.get(name) ?? 'text' }));
  const built = builder.finish();
  return {
    ...built,
    crs: LONGITUDE_LATITUDE,
    warnings: [...warnings, ...built.warnings],
    fid: (feature) => feature + 1,
    table: async () => ({
      fields,
      row: (feature) => fields.map(({ name, type }) => parseValue(rows[feature].get(name), type)),
    }),
  };
}
