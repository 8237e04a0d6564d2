import { accessSync, constants, existsSync, lstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../model/errors.js';
import { finishInterruptedWrites } from './disk/atomic.js';
import { companionName, companionOf, companionsOf } from './disk/files.js';
import type { Format } from './format.js';
import { formatOf, FORMATS, GEOPACKAGE, SHAPEFILE } from './formats.js';
import type { WriteOptions } from './layer.js';
import { extensionOf, stemOf } from './names.js';
import { explain } from './problems.js';
import { listLayers } from './read.js';
import { parseSpec } from './spec.js';

/** One file to write. */
export interface Destination {
  path: string;
  format: Format;
  /** Each is an output, by its position, with the name that it gets. */
  layers: { output: number; name: string }[];
}

export interface Plan {
  /** Where every destination lies. It may not exist yet. */
  folder: string;
  destinations: Destination[];
}

/** A layer to place, and the spec that it was read from, if that is known. */
interface Placed {
  name: string;
  spec?: string;
}

/** Decides which files to write, and refuses a target that cannot or may not be written. */
export async function planTarget(target: string, layers: Placed[], options: WriteOptions): Promise<Plan> {
  const { path, layer } = parseSpec(target);
  try {
    const intoFolder = isFolder(path, layers.length);
    const plan = intoFolder ? planFolder(path, layers) : planFile(path, layer, layers);
    if (!intoFolder || existsSync(plan.folder)) accessSync(join(plan.folder, '/'), constants.W_OK);
    for (const destination of plan.destinations) {
      await finishInterruptedWrites(destination.path);
      const inputs = [...(options.inputs ?? []), ...layers.flatMap(({ spec }) => spec || [])];
      await checkInputsSpared(destination, inputs, intoFolder ? undefined : { layer });
      await checkReplaceable(destination, layer !== undefined, options);
    }
    return plan;
  } catch (error) {
    throw explain(error, 'write', path);
  }
}

/** The .prj that a destination shares with a shapefile of the same name, if there is such a shapefile. */
export function sharedPrj({ path, format }: Destination): string | undefined {
  const shares = format !== SHAPEFILE && format.companions?.includes('.prj') && companionsOf(path, ['.shp']).length > 0;
  return shares ? (companionOf(path, '.prj') ?? companionName(path, '.prj')) : undefined;
}

/** The files that go when a destination is replaced. */
export function ownCompanions(destination: Destination): string[] {
  const shared = sharedPrj(destination) && '.prj';
  return companionsOf(
    destination.path,
    destination.format.companions?.filter((extension) => extension !== shared) ?? [],
  );
}

function isFolder(path: string, layerCount: number): boolean {
  if (/[\\/]$/.test(path)) return true;
  if (formatOf(path)) return false;
  return existsSync(path) ? statSync(path).isDirectory() : extensionOf(path) === '' && layerCount !== 1;
}

function planFolder(folder: string, layers: Placed[]): Plan {
  const destinations = layers.map(({ name, spec = '' }, output) => {
    const source = parseSpec(spec).path;
    const own = formatOf(source);
    const extension = own?.writable ? extensionOf(source) : GEOPACKAGE.extensions[0];
    const path = join(folder, name.replace(/[\\/:*?"<>|\p{Cc}]|^\./gu, '_') + extension);
    return { path, format: own?.writable ? own : GEOPACKAGE, layers: [{ output, name }] };
  });
  checkDistinct(
    destinations.map(({ path }) => stemOf(path)),
    folder,
  );
  return { folder, destinations };
}

function planFile(given: string, layer: string | undefined, layers: Placed[]): Plan {
  const format = formatOf(given);
  if (!format?.writable) {
    const extensions = FORMATS.filter(({ writable }) => writable).map(({ extensions }) => extensions[0]);
    throw new InputError(
      `Cannot tell a format to write from the name ${given}. End it with ${extensions.join(', ')}, or with / for a folder.`,
    );
  }
  if (layer !== undefined && format !== GEOPACKAGE)
    throw new InputError(`Cannot write the layer "${layer}" of ${given}: only a GeoPackage takes a layer's name.`);
  if (layers.length > 1 && (layer !== undefined || format !== GEOPACKAGE))
    throw new InputError(
      `Cannot write ${layers.length} layers to ${layer ?? given}, which holds one. Name a GeoPackage or a folder.`,
    );
  const names = layers.map(({ name }) => layer ?? name);
  checkDistinct(names, given);
  // A link is followed, so that the file behind it is replaced and the link stays.
  const path = lstatSync(given, { throwIfNoEntry: false })?.isSymbolicLink() ? realpathSync(given) : given;
  return {
    folder: dirname(path),
    destinations: [{ path, format, layers: names.map((name, output) => ({ output, name })) }],
  };
}

function checkDistinct(names: string[], target: string): void {
  const folded = names.map((name) => name.toLowerCase());
  const repeated = names.find((_, i) => folded.indexOf(folded[i]) < i);
  if (repeated !== undefined)
    throw new InputError(`Two layers would be called "${repeated}" in ${target}. Rename one, or write them apart.`);
}

function sameFile(a: string, b: string): boolean {
  return existsSync(a) && existsSync(b) && realpathSync.native(a) === realpathSync.native(b);
}

/** An input is replaced only by a target that names its file, and its layer if the file has several. */
async function checkInputsSpared(
  destination: Destination,
  inputs: string[],
  named?: { layer?: string },
): Promise<void> {
  for (const input of inputs) {
    const { path, layer: chosen } = parseSpec(input);
    if (!sameFile(path, destination.path) || named?.layer !== undefined) continue;
    if (destination.format !== GEOPACKAGE && chosen !== undefined)
      throw new InputError(
        `Writing ${path} would replace the input ${input} and all its other layers. Choose another output.`,
      );
    const held = destination.format === GEOPACKAGE ? (await existingIn(path)).layers : [];
    const layer = chosen ?? held[0];
    if (named && held.length <= 1) continue;
    if (layer === undefined || destination.layers.some(({ name }) => name.toLowerCase() === layer.toLowerCase()))
      throw new InputError(
        `Writing ${destination.path} would replace the input ${input}. Choose another output, or name that input itself as the output, with --overwrite.`,
      );
  }
}

async function existingIn(path: string): Promise<{ tables: string[]; layers: string[] }> {
  return (await import('./geopackage/existing.js')).existingTables(path);
}

async function checkNoOtherLayers(path: string): Promise<void> {
  const layers = await listLayers(path).catch(() => []);
  if (layers.length > 1)
    throw new InputError(
      `${path} has ${layers.length} layers, which would all be lost: only a GeoPackage takes one more. Choose another name.`,
    );
}

async function checkReplaceable(destination: Destination, layerNamed: boolean, options: WriteOptions): Promise<void> {
  const { path, format, layers } = destination;
  const existing = existsSync(path) ? path : ownCompanions(destination)[0];
  if (format === GEOPACKAGE) (await import('./geopackage/sqlite.js')).checkNotInUse(path);
  if (existing === undefined) return;
  if (statSync(existing).isDirectory() && !format.isFolder)
    throw new InputError(`Cannot write ${existing}: it is a folder. Choose another name.`);
  if (options.overwrite && format.isDatabase) await checkNoOtherLayers(path);
  if (options.overwrite) return accessSync(existing, constants.W_OK);
  if (format !== GEOPACKAGE) throw new InputError(`${existing} exists. Choose another name, or add --overwrite.`);
  const contents = await existingIn(path);
  const held = contents.layers.map((name) => name.toLowerCase());
  const clash = layers.find(({ name }) => held.includes(name.toLowerCase()));
  if (clash)
    throw new InputError(`The layer "${clash.name}" of ${path} exists. Choose another name, or add --overwrite.`);
  if (!layerNamed || contents.tables.length === 0)
    throw new InputError(
      `${path} exists. Choose another name, add a layer to it as ${basename(path)}:NAME, or add --overwrite.`,
    );
}
