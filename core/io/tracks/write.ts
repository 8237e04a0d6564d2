import { accessSync, constants, existsSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { featureCount, vertexCount } from '../../geometry/shapes.js';
import { InputError } from '../../model/errors.js';
import { writeFileAtomically } from '../disk/atomic.js';
import type { Layer, Output, Table, WriteOptions } from '../layer.js';
import { selectFeatures } from '../memory.js';
import { extensionOf, freeName } from '../names.js';
import { explain } from '../problems.js';
import { checkTarget, writeLayers } from '../write.js';
import { TEXT_EXTENSIONS } from './detect.js';
import type { Fixes, TrackLayer } from './layer.js';
import { itemsOf } from './line-times.js';
import type { TrackOptions } from './options.js';
import { gpxText, plainText } from './write-text.js';

type Options = TrackOptions & WriteOptions;

/** The formats that are written here, whatever the tracks were read from. */
const OWN_EXTENSIONS = ['.gpx', ...TEXT_EXTENSIONS];
const ROW_EXTENSIONS = ['.csv', '.tsv'];
/** These have no M, so the times go in a field. */
const JSON_EXTENSIONS = ['.geojson', '.json'];

const keepOf = ({ layer, keep }: Output): Uint8Array => keep ?? new Uint8Array(vertexCount(layer.shapes)).fill(1);

function keptRows({ layer, rowOfVertex }: Fixes, keep: Uint8Array): Uint8Array {
  const kept = new Uint8Array(featureCount(layer.shapes));
  rowOfVertex.forEach((row, v) => (kept[row] ||= keep[v]));
  return kept;
}

/** As `checkTarget`, and also for the formats that only tracks have. */
export async function checkTrackTarget(
  target: string,
  options: WriteOptions = {},
  layerNames: string[] = [],
): Promise<void> {
  if (!OWN_EXTENSIONS.includes(extensionOf(target))) return checkTarget(target, options, layerNames);
  if (layerNames.length > 1)
    throw new InputError(
      `Cannot write ${layerNames.length} layers to ${target}, which holds one. Name a GeoPackage or a folder.`,
    );
  if (existsSync(target) && !options.overwrite)
    throw new InputError(`${target} exists. Choose another name, or add --overwrite.`);
  try {
    accessSync(existsSync(target) ? target : dirname(target), constants.W_OK);
  } catch (error) {
    throw explain(error, 'write', target);
  }
}

/** As `writeLayers`, for layers of which some are tracks. Those joined from fixes become lines or their kept rows. */
export async function writeTracks(
  target: string,
  outputs: Output[],
  options: Options = {},
): Promise<{ files: string[]; warnings: string[] }> {
  const extension = extensionOf(target);
  const original = (outputs[0]?.layer as TrackLayer | undefined)?.fixes?.original;
  const copies =
    original?.extension === extension && outputs.length === 1 && !outputs[0].m && options.write !== 'lines';
  if (!copies && !OWN_EXTENSIONS.includes(extension))
    return writeLayers(
      target,
      outputs.map((output) => shaped(output, extension, options)),
      options,
    );

  await checkTrackTarget(
    target,
    options,
    outputs.map(({ layer }) => layer.name),
  );
  const [output] = outputs;
  const layer: TrackLayer = output.layer;
  if (output.m)
    throw new InputError(`${target} has no place for a value at each vertex. Write a GeoPackage or a shapefile.`);
  const keep = keepOf(output);
  const lost: string[] = [];
  const text =
    copies && layer.fixes
      ? original.copy(keptRows(layer.fixes, keep), lost)
      : extension === '.gpx'
        ? await gpxText(layer, keep, options, lost)
        : plainText(layer, keep, lost);
  await writeFileAtomically(existsSync(target) ? realpathSync(target) : target, (staged) =>
    writeFileSync(staged, text),
  ).catch((error) => {
    throw explain(error, 'write', target);
  });
  return { files: [target], warnings: lost.map((loss) => `${target}: ${loss}`) };
}

/** An output in the form in which a format of layers gets it. */
function shaped(output: Output, extension: string, { write }: TrackOptions): Output {
  const layer: TrackLayer = output.layer;
  const { fixes, time, timeField } = layer;
  if (write === 'rows' && (!fixes || output.m))
    throw new InputError(
      `--write rows needs fixes that are simplified once, and ${layer.spec} gives lines here. Leave the option out.`,
    );
  const keep = keepOf(output);
  // In a folder, whose name has no extension, each layer keeps its format.
  if (
    fixes &&
    !output.m &&
    (write ? write === 'rows' : ROW_EXTENSIONS.includes(extension || (fixes.original?.extension ?? '')))
  ) {
    const kept = keptRows(fixes, keep);
    return {
      name: output.name ?? layer.name,
      layer: selectFeatures(
        fixes.layer,
        [...kept.keys()].filter((row) => kept[row]),
      ),
    };
  }

  const { featureStart, pathStart } = layer.shapes;
  const keptOf = <T>(feature: number, items: T[]): T[] =>
    items.filter((_, i) => keep[pathStart[featureStart[feature]] + i]);
  if (timeField !== undefined)
    return withTable(output, ({ fields, row }) => ({
      fields,
      row: (feature) =>
        row(feature).map((value, field) =>
          field === timeField && value !== null ? listText(keptOf(feature, itemsOf(value))) : value,
        ),
    }));
  if (!fixes || !time || output.m || !JSON_EXTENSIONS.includes(extension)) return output;
  const timesOf = (feature: number): number[] => [
    ...time.subarray(pathStart[featureStart[feature]], pathStart[featureStart[feature + 1]]),
  ];
  return withTable(
    { ...output, layer: { ...layer, shapes: { ...layer.shapes, m: undefined } } },
    ({ fields, row }) => ({
      fields: [
        ...fields,
        {
          name: freeName(
            'times',
            fields.map(({ name }) => name),
          ),
          type: 'text',
          json: true,
        },
      ],
      row: (feature) => [...row(feature), JSON.stringify(keptOf(feature, timesOf(feature)))],
    }),
  );
}

const listText = (items: string[]): string =>
  JSON.stringify(items.map((item) => (/^-?\d+(\.\d+)?$/.test(item) ? Number(item) : item)));

function withTable(output: Output, change: (table: Table) => Table): Output {
  const layer: Layer = { ...output.layer, table: async () => change(await output.layer.table()) };
  return { ...output, layer };
}
