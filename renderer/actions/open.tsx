import type { FileDialog, LayerInfo, Source } from '../../service/api.js';
import { call } from '../client/calls.js';
import { chooseFiles } from '../dialogs/files.js';
import { LayerChooser } from '../dialogs/LayerChooser.js';
import { LiveDialog, TrackDialog } from '../dialogs/SourceDialogs.js';
import { edit } from '../state/history.js';
import { attempt, notify } from '../state/messages.js';
import { about } from '../state/select.js';
import { getState, setState, type Layer } from '../state/store.js';
import { checkedLayers } from '../state/tasks.js';
import { inAppTerms } from '../text/controls.js';
import { extensionOf, fileName } from '../text/names.js';
import { ask } from '../ui/Dialog.js';
import { addLayers, editSource } from './layers.js';
import { openProject, PROJECT_FILTER, refreshRecent } from './projects.js';

/** Files named at start-up open with no question, up to this many layers. */
const MOST_UNASKED_LAYERS = 8;
const TRACK_FILTER = { name: 'Tracks', extensions: ['gpx', 'csv', 'tsv', 'txt', 'gpkg', 'shp', 'geojson', 'fgb'] };

function layerDialog(title: string): FileDialog {
  const { formats } = about();
  const all = { name: 'All layer files', extensions: [...new Set(formats.flatMap(({ extensions }) => extensions))] };
  return { title, filters: [all, ...formats.map(({ name, extensions }) => ({ name, extensions }))] };
}

const sourceOf = (spec: string): Source => ({ spec, ...(getState().preferences.viaGdal && { viaGdal: true }) });

/** The layers of files: all of them up to `mostUnasked`, or those that the user picks. */
async function pickLayers(paths: string[], mostUnasked = paths.length): Promise<LayerInfo[]> {
  const { layers, errors } = await call('listLayers', { paths });
  for (const error of errors) notify('error', inAppTerms(error));
  const drawable = layers.filter(({ geometry }) => geometry !== 'none');
  if (drawable.length === 0 && errors.length === 0)
    notify('error', `There is no layer with geometry in ${paths.map(fileName).join(', ')}.`);
  if (drawable.length <= mostUnasked) return drawable;
  return (await ask<LayerInfo[]>((answer) => <LayerChooser layers={drawable} onAnswer={answer} />)) ?? [];
}

/** Opens a project, or adds layer files to the open one. */
export async function openPaths(paths: string[], atStartUp = false): Promise<void> {
  const isProject = (path: string): boolean => PROJECT_FILTER.extensions.includes(extensionOf(path));
  const project = paths.find(isProject);
  const files = paths.filter((path) => !isProject(path));
  if (project) await openProject(project);
  if (files.length === 0) return;
  const layers = await pickLayers(files, atStartUp ? MOST_UNASKED_LAYERS : undefined);
  await addLayers(layers.map(({ spec }) => ({ source: sourceOf(spec) })));
  await refreshRecent();
}

export async function addLayerFiles(): Promise<void> {
  await openPaths(await chooseFiles(layerDialog('Add layers'), true));
}

export async function openProjectFile(): Promise<void> {
  await openPaths(await chooseFiles({ title: 'Open project', filters: [PROJECT_FILTER] }));
}

export async function addTracks(): Promise<void> {
  const [path] = await chooseFiles({ title: 'Add tracks', filters: [TRACK_FILTER] });
  if (!path) return;
  // A table of fixes has no geometry until it is read as tracks.
  const { layers } = await call('listLayers', { paths: [path] });
  const candidates = layers.filter(({ geometry }) => geometry !== 'polygon');
  const specs = layers.length > 1 && candidates.length > 0 ? candidates : [{ name: fileName(path), spec: path }];

  // A refusal says which option is wanting, so the dialog comes back as it was left.
  async function askHow(tried: Source, refusal?: string): Promise<void> {
    const source = await ask<Source>((answer) => (
      <TrackDialog layers={specs} source={tried} refusal={refusal} onAnswer={answer} />
    ));
    if (source) await addLayers([{ source, role: 'simplify', onRefusal: (why) => attempt(askHow(source, why)) }]);
  }
  await askHow(sourceOf(specs[0].spec));
}

export async function editTrackOptions(layer: Layer): Promise<void> {
  const source = await ask<Source>((answer) => <TrackDialog layers={[]} source={layer.source} onAnswer={answer} />);
  if (source) editSource(layer, source);
}

export async function addLiveLayer(): Promise<void> {
  const source = await ask<Source>((answer) => <LiveDialog onAnswer={answer} />);
  if (source) await addLayers([{ source }]);
}

/** Points a layer whose file has moved, or whose server needs its token again, at its source. */
export async function locateLayer(layer: Layer): Promise<void> {
  if (layer.source.live) {
    const source = await ask<Source>((answer) => <LiveDialog url={layer.source.spec} onAnswer={answer} />);
    return source && editSource(layer, source);
  }
  const paths = await chooseFiles(layerDialog(`Locate ${layer.name}`));
  if (paths.length === 0) return;
  const { layers } = await call('listLayers', { paths });
  const found = layers.find(({ name }) => layer.source.spec.endsWith(`:${name}`)) ?? (await pickLayers(paths))[0];
  if (!found) return;
  // Layers that were in the same file have moved with it.
  const fileOf = (spec: string): string => spec.replace(/:[^:\\/]+$/, '');
  const moved = getState().project.layers.map((other) => {
    const { spec } = other.source;
    const twin = fileOf(spec) === fileOf(layer.source.spec) && layers.find(({ name }) => spec.endsWith(`:${name}`));
    const to = other.key === layer.key ? found : twin;
    return to ? { ...other, source: { ...other.source, spec: to.spec } } : other;
  });
  edit('locating of a layer', { layers: moved });
}

function showChecked(visible: boolean): void {
  const layers = getState().project.layers.map((layer) => (layer.role === 'checked' ? { ...layer, visible } : layer));
  edit('change of the right map', { layers });
}

export const stopChecking = (): void => showChecked(false);

export async function addResultToCheck(): Promise<void> {
  const paths = await chooseFiles(layerDialog('Check another tool’s result'), true);
  const layers = paths.length > 0 ? await pickLayers(paths) : [];
  if (layers.length === 0) return;
  stopChecking();
  await addLayers(layers.map(({ spec }) => ({ source: sourceOf(spec), role: 'checked' })));
  setState({ mode: 'simplify', faultSide: 1, singleSide: 1 });
}

/** Shows the result that was checked before, or asks for one. */
export async function checkAnotherResult(): Promise<void> {
  showChecked(true);
  if (checkedLayers(getState()).length === 0) await addResultToCheck();
}
