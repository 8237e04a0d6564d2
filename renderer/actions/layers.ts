import type { LayerInfo, OpenLayer, Source } from '../../service/api.js';
import { call } from '../client/calls.js';
import { LAYER_COLOURS, POINT_COLOUR } from '../map/colours.js';
import { suggestedGoal } from '../state/goal.js';
import { edit, editLayer } from '../state/history.js';
import { attempt, messageOf, notify } from '../state/messages.js';
import { newKey } from '../state/project-file.js';
import { crsOf, hasInputs, readLayers, sourceKey } from '../state/select.js';
import { readSource, setSource } from '../state/sources.js';
import { getState, setState, type Layer, type Project, type Role } from '../state/store.js';

export const ROLES: Record<Role, string> = {
  simplify: 'Simplify',
  constraint: 'Constraint',
  backdrop: 'Backdrop',
  checked: 'Result to check',
};

/** A layer to add. Without a role it gets the likely one. */
export interface Wanted {
  source: Source;
  role?: Role;
  /** Is told why the layer cannot be read, in place of the user. */
  onRefusal?(message: string): void;
}

/** Points draw over lines, and lines over polygons. */
const STACKING: LayerInfo['geometry'][] = ['point', 'line', 'mixed', 'polygon', 'none'];
/** Tracks are simplified with their time, and may cross each other. */
const TRACK_SIDES: Project['sides'] = [
  { scope: 'context-only', measure: 'sed' },
  { scope: 'unconstrained', measure: 'sed' },
];

/** Beside tracks, polygons are land to keep off, and points are the same fixes again. */
function likelyRole(open: OpenLayer, added: OpenLayer[]): Role {
  const state = getState();
  if (open.source.live || open.geometry === 'none') return 'backdrop';
  if (!open.time && added.some(({ time }) => time)) return open.geometry === 'point' ? 'backdrop' : 'constraint';
  const besideTracks = !open.time && readLayers(state, 'simplify').some((input) => input.open.time);
  if (open.geometry === 'point' || besideTracks) return 'constraint';
  const crs = hasInputs(state) ? crsOf(state) : added.find(({ geometry }) => geometry !== 'point')?.crs;
  return (open.crs?.code ?? open.crs?.wkt) === (crs?.code ?? crs?.wkt) ? 'simplify' : 'backdrop';
}

function freeColour(taken: Layer[], { geometry }: OpenLayer): string {
  const colours = geometry === 'point' ? [POINT_COLOUR, ...LAYER_COLOURS] : LAYER_COLOURS;
  return (
    colours.find((colour) => taken.every((layer) => layer.colour !== colour)) ?? colours[taken.length % colours.length]
  );
}

/** The first layer to simplify brings its own tolerance, and its own measure if it has time. */
function settingsFor(first: OpenLayer): Partial<Project> {
  const { sides } = getState().project;
  const untimed = sides.map((side) => ({ ...side, measure: undefined })) as Project['sides'];
  return { goal: suggestedGoal(first), sides: first.time ? TRACK_SIDES : untimed, levels: undefined };
}

async function read({ source, role, onRefusal }: Wanted): Promise<{ open: OpenLayer; source: Source; role?: Role }[]> {
  if (getState().project.layers.some((layer) => sourceKey(layer.source) === sourceKey(source))) {
    notify('info', `${source.spec} is already in the project.`);
    return [];
  }
  try {
    const open = await readSource(source);
    return open ? [{ open, source, role }] : [];
  } catch (error) {
    if (onRefusal) onRefusal(messageOf(error));
    else notify('error', messageOf(error));
    return [];
  }
}

/** Layers that are simplified together share a measure, and time serves only if all have it. */
function warnOfLostTiming(): void {
  const untimed = readLayers(getState(), 'simplify').find(({ open }) => !open.time);
  if (untimed)
    notify(
      'warning',
      `The tracks lose their timing, since ${untimed.name} is simplified with them and has none. ` +
        'Give it another role, and choose the measure “Time (SED)”.',
    );
}

/** Reads layers and adds those that could be read, as one step. */
export async function addLayers(wanted: Wanted[]): Promise<void> {
  const opened = (await Promise.all(wanted.map(read))).flat();
  const opens = opened.map(({ open }) => open);
  const { project } = getState();
  const added = opened
    .map((layer) => ({ ...layer, role: layer.role ?? likelyRole(layer.open, opens) }))
    .filter(({ source, open }) => {
      // The same file may have been added while this one was read.
      const repeated = sourceKey(source) in getState().sources;
      if (repeated && getState().sources[sourceKey(source)].open?.id !== open.id)
        attempt(call('closeLayer', { layer: open.id }));
      return !repeated;
    })
    .sort((a, b) => Number(b.role === 'simplify') - Number(a.role === 'simplify') || b.open.vertices - a.open.vertices);
  if (added.length === 0) return;

  const layers = [...project.layers];
  const stacking = ({ source }: Layer): number =>
    STACKING.indexOf(getState().sources[sourceKey(source)]?.open?.geometry ?? 'none');
  const first = hasInputs(getState()) ? undefined : added.find(({ role }) => role === 'simplify');
  const keys = added.map(({ open, source, role }) => {
    setSource(source, { open });
    const visible = !(role === 'backdrop' && open.geometry === 'point' && opens.some(({ time }) => time));
    const layer = {
      key: newKey(),
      source,
      name: open.name,
      role,
      visible,
      colour: freeColour(layers, open),
      opacity: 1,
    };
    const below = layers.findIndex((other) => stacking(other) >= stacking(layer));
    layers.splice(below < 0 ? layers.length : below, 0, layer);
    return layer.key;
  });
  edit('adding of layers', { layers, ...(first && settingsFor(first.open)) });
  setState({ current: keys[0] });
  if (added.some(({ open, role }) => open.time && role === 'simplify')) warnOfLostTiming();
}

export function setRole(layer: Layer, role: Role): void {
  const state = getState();
  const open = state.sources[sourceKey(layer.source)]?.open;
  const layers = state.project.layers.map((other) => (other.key === layer.key ? { ...other, role } : other));
  const crsChanges = open?.crs?.wkt !== crsOf(state)?.wkt;
  const isFirst = role === 'simplify' && open && !hasInputs(state) && (crsChanges || state.project.goal.value === '');
  edit('change of role', { layers, ...(isFirst && settingsFor(open)) });
}

export function removeLayer({ key }: Layer): void {
  const { layers } = getState().project;
  const index = layers.findIndex((layer) => layer.key === key);
  edit('removal of a layer', { layers: layers.toSpliced(index, 1) });
  setState({ current: (layers[index + 1] ?? layers[index - 1])?.key });
}

export function moveLayer(key: string, to: number): void {
  const { layers } = getState().project;
  const from = layers.findIndex((layer) => layer.key === key);
  if (from >= 0 && to >= 0 && to < layers.length)
    edit('change of order', { layers: layers.toSpliced(from, 1).toSpliced(to, 0, layers[from]) });
}

export const toggleVisible = ({ key, visible }: Layer): void =>
  editLayer('change of visibility', key, { visible: !visible });

export const editSource = ({ key, source }: Layer, change: Partial<Source>): void =>
  editLayer('change of source', key, { source: { ...source, ...change } });
