/** GDAL drops what a format cannot hold, often without a word. Only reading the file back shows what is in it. */
import { featureCount, vertexCount, type Shapes } from '../../geometry/shapes.js';
import { counted } from '../../model/counts.js';
import type { Pace } from '../../model/pace.js';
import { sameCrs } from '../crs.js';
import type { Contents, NamedOutput } from '../format.js';
import { FeatureView } from '../geometry/view.js';
import type { Table, Value } from '../layer.js';
import type { Losses } from '../losses.js';
import { listed } from '../problems.js';
import { valueText } from '../values.js';
import { openWithGdal } from './read.js';

export async function compareWritten(
  format: string,
  path: string,
  { output, meant }: { output: NamedOutput; meant: Shapes },
  losses: Losses,
  pace: Pace,
): Promise<void> {
  const { layer } = output;
  const view = new FeatureView(output);
  const written = await readBack(path, output, pace);
  if (!written) return view.features.length > 0 ? losses.note(`${format} could hold none of the features.`) : undefined;
  const moved = layer.crs && written.crs && !(await sameCrs(layer.crs, written.crs));
  if (moved) losses.note(`${format} holds the layer in ${written.crs?.name}, and not in ${layer.crs?.name}.`);
  if (layer.crs && !written.crs) losses.note(`${format} does not keep the CRS, ${layer.crs.name}.`);
  compareShapes(format, meant, written.shapes, !moved, losses);
  const count = featureCount(written.shapes);
  const aligned = count === view.features.length;
  if (!aligned) losses.note(`${format} holds the ${counted(view.features.length, 'feature')} as ${count}.`);
  compareTables(format, await layer.table(), await written.table(), aligned ? view.features : [], losses);
  if (!aligned || view.features.some((feature, i) => layer.fid(feature) !== written.fid(i)))
    losses.noteIds(layer, view, format);
}

/** Some formats, such as GPX, show one layer as several. */
async function readBack(path: string, { layer }: NamedOutput, pace: Pace): Promise<Contents | undefined> {
  const sources = await openWithGdal(path, { pace });
  for (const source of sources) {
    const { geometry, features } = await source.describe();
    if (sources.length === 1 || (features > 0 && (geometry !== 'point' || layer.geometry === 'point')))
      return source.read();
  }
  return undefined;
}

function compareShapes(format: string, meant: Shapes, written: Shapes, sameSystem: boolean, losses: Losses): void {
  for (const name of ['z', 'm'] as const)
    if (meant[name]?.length && !written[name])
      losses.note(`${format} does not keep ${name.toUpperCase()}. A GeoPackage does.`);
  const [before, after] = [vertexCount(meant), vertexCount(written)];
  if (before !== after) return losses.note(`${format} holds the ${before} vertices as ${after}.`);
  const names = { xy: 'coordinates', z: 'Z', m: 'M' };
  for (const name of sameSystem ? (['xy', 'z', 'm'] as const) : []) {
    // Sorted, since a format may turn rings round.
    const [a, b] = [meant[name]?.toSorted(), written[name]?.toSorted()];
    const shift = a && b ? a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i]) || 0), 0) : 0;
    if (shift > 0)
      losses.note(`${format} rounds ${names[name]}, by up to ${shift.toPrecision(2)}. A GeoPackage keeps every digit.`);
  }
}

function compareTables(
  format: string,
  meant: Table,
  written: Table,
  features: ArrayLike<number>,
  losses: Losses,
): void {
  const names = written.fields.map(({ name }) => name.toLowerCase());
  const places = meant.fields.map(({ name }) => names.indexOf(name.toLowerCase()));
  const missing = meant.fields.filter((_, i) => places[i] < 0).map(({ name }) => `"${name}"`);
  if (missing.length > 0)
    losses.note(`${format} drops or renames ${counted(missing.length, 'field')}: ${listed(missing)}.`);
  meant.fields.forEach(({ name, type }, i) => {
    const now = written.fields[places[i]]?.type ?? type;
    if (now !== type && features.length > 0) losses.note(`${format} holds the ${type} field "${name}" as ${now}.`);
  });
  for (let i = 0; i < features.length; i++) {
    const row = written.row(i);
    meant.row(features[i]).forEach((value, k) => {
      if (places[k] >= 0 && plain(value) !== plain(row[places[k]]))
        losses.count(`${format} changes the value of "${meant.fields[k].name}"`);
    });
  }
}

/** A value without the differences of spelling that a change of type brings. */
function plain(value: Value): string | null {
  if (value === null) return null;
  return typeof value === 'boolean'
    ? String(+value)
    : valueText(value)
        .replace(/(?<=T\d\d:\d\d:\d\d)\.0+(?!\d)/, '')
        .replace(/T00:00:00$/, '');
}
