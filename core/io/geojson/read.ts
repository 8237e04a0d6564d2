import { basename } from 'node:path';
import { InputError } from '../../model/errors.js';
import type { Pace } from '../../model/pace.js';
import { crsFromCode } from '../crs.js';
import { layerCrs, LONGITUDE_LATITUDE } from '../crs/common.js';
import { readStart } from '../disk/files.js';
import { wholeFileSource, type Contents, type Reader, type Reading } from '../format.js';
import { ShapesBuilder } from '../geometry/builder.js';
import { typeNamed } from '../geometry/forms.js';
import type { Layer } from '../layer.js';
import { Damage, NeedsGdal } from '../problems.js';
import { readUtf8 } from '../text/decode.js';
import { integerType, parseInteger } from '../values.js';
import { GeometryReader } from './geometry.js';
import { JsonCursor } from './json.js';
import { GeoJsonTable, WHOLE_NUMBER, type Member } from './table.js';

/** Members that the writer makes afresh. */
const REBUILT = ['type', 'bbox', 'crs', 'name', 'features', 'geometry'];
/** Members that show a file to be TopoJSON or Esri JSON. */
const OTHER_JSON = ['arcs', 'objects', 'geometryType', 'spatialReference'];

export const openGeoJson: Reader = async (path, options) => {
  // GDAL calls the layer by the collection's name.
  const alias = /^[^[]*?"name"\s*:\s*"([^"]*)"/.exec(readStart(path, 1024).toString())?.[1];
  return [{ ...wholeFileSource(path, () => readGeoJson(path, options)), alias }];
};

class FeatureReader {
  readonly features: [key: string, at: number][][] = [];
  /** The id of each feature, where it is a whole number. */
  readonly ids: (number | bigint | undefined)[] = [];
  private readonly geometries: GeometryReader;

  constructor(
    private readonly json: JsonCursor,
    private readonly builder: ShapesBuilder,
  ) {
    this.geometries = new GeometryReader(json, builder);
  }

  async readAll(pace: Pace): Promise<void> {
    const { json } = this;
    for (let more = json.enter('[]'); more; more = json.more('[]')) {
      const start = json.at;
      this.readFeature();
      if (pace.advance(json.at - start)) await pace.pause();
    }
  }

  readFeature(): void {
    const { json, builder } = this;
    const members: [string, number][] = [];
    const hasGeometry = (): boolean => builder.featureCount > this.features.length;
    let id = '';
    json.members((key) => {
      if (key === 'geometry' && !hasGeometry()) return this.geometries.read();
      if (key === 'attributes' && this.features.length === 0 && members.length === 0) throw new NeedsGdal();
      if (key === 'name' || !REBUILT.includes(key)) members.push([key, json.at]);
      if (key === 'id') id = json.raw();
      else json.skip();
    });
    if (!hasGeometry()) builder.endFeature();
    this.features.push(members);
    this.ids.push(WHOLE_NUMBER.test(id) && integerType(parseInteger(id)) !== 'text' ? parseInteger(id) : undefined);
  }

  readBareGeometry(): void {
    this.geometries.read();
    this.features.push([]);
    this.ids.push(undefined);
  }
}

/** Reads a collection, a feature or a geometry, or a sequence of these. */
async function readGeoJson(path: string, { encoding, pace }: Reading): Promise<Contents> {
  const { bytes, warnings } = readUtf8(path, encoding);
  const json = new JsonCursor(bytes);
  const builder = new ShapesBuilder(path, bytes.length / 16);
  const reader = new FeatureReader(json, builder);
  const foreign: Member[] = [];
  let crsMember: string | undefined;
  pace.begin(`Reading ${basename(path)}`, bytes.length);
  do {
    const start = json.at;
    const members = new Map<string, string>();
    let isCollection = false;
    for (let more = json.enter('{}'); more; more = json.more('{}')) {
      const key = json.key();
      if (OTHER_JSON.includes(key) && !members.get('type')?.includes('Feature')) throw new NeedsGdal();
      isCollection ||= key === 'features';
      if (key === 'features') await reader.readAll(pace);
      else members.set(key, json.raw());
    }
    crsMember ??= members.get('crs');
    const type = members.get('type')?.slice(1, -1) ?? '';
    if (isCollection) foreign.push(...[...members].filter(([key]) => !REBUILT.includes(key)));
    else {
      json.at = start;
      if (type === 'Feature') reader.readFeature();
      else if (typeNamed(type) > 0) reader.readBareGeometry();
      else throw new Damage('it is JSON, but holds no GeoJSON features or geometry');
    }
  } while (json.peek() !== '');
  const built = builder.finish();
  const { ids, features } = reader;
  const usable = !ids.includes(undefined) && new Set(ids).size === ids.length;
  const table = new GeoJsonTable(bytes, features, !usable, foreign);
  return {
    ...built,
    ...(await readCrs(path, crsMember, built.shapes.xy, warnings)),
    warnings: [...warnings, ...built.warnings],
    fid: (feature) => (usable ? (ids[feature] ?? feature) : feature),
    table: async () => table,
  };
}

/** Longitude and latitude, unless the `crs` member of the 2008 specification or the coordinates say otherwise. */
async function readCrs(
  path: string,
  member: string | undefined,
  xy: Float64Array,
  warnings: string[],
): Promise<Pick<Layer, 'crs' | 'unknownCrs'>> {
  if (member === 'null') return {};
  if (member === undefined) {
    if (xy.every((value, i) => Math.abs(value) <= (i % 2 ? 91 : 721))) return { crs: LONGITUDE_LATITUDE };
    warnings.push(`${path} names no CRS, and is not in longitude and latitude, so distances are in its own unit.`);
    return {};
  }
  const name = /"(?:name|code|urn|href)"\s*:\s*("(?:[^"\\]|\\.)*"|\d+)/.exec(member)?.[1] ?? '""';
  const text = name[0] === '"' ? new JsonCursor(Buffer.from(name)).string() : `EPSG:${name}`;
  if (text.includes('[')) return layerCrs(text);
  if (/CRS:?84$/i.test(text)) return { crs: LONGITUDE_LATITUDE };
  const [, authority = 'EPSG', code] = /(?:(EPSG|ESRI)[:/](?:[\d.]*[:/])?|^)(\d+)\b/i.exec(text) ?? [];
  if (!code) throw new InputError(`${path} names the unknown CRS ${member.slice(0, 200)}. Give it an EPSG code.`);
  return { crs: await crsFromCode(`${authority}:${code}`) };
}
