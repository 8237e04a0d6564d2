import type { Hit, Point } from '../../service/api.js';
import { call } from '../client/calls.js';
import type { Marks } from '../map/SideMap.js';
import { zoomToLayers } from '../map/view.js';
import { edit, editLayer } from '../state/history.js';
import { notify } from '../state/messages.js';
import { frameOf, layerWithId, readLayers } from '../state/select.js';
import { getState, setState, type Layer, type Role, type Side } from '../state/store.js';
import { focusMarker } from './findings.js';

/** A click on a map, with the marks that lie within `radius` of it. */
interface Press extends Marks {
  side: Side;
  at: Point;
  radius: number;
  /** Adds to the selection. */
  extend: boolean;
}

/** A pin stands on its vertex, so a click on its head is further off. */
const PIN_REACH = 2.5;

function hitsAt({ at, radius }: Pick<Press, 'at' | 'radius'>, role?: Role): Promise<Hit[]> {
  const state = getState();
  const layers = readLayers(state, role).filter((layer) => layer.visible && layer.role !== 'checked');
  return call('identify', { frame: frameOf(state)?.id ?? '', layers: layers.map(({ open }) => open.id), at, radius });
}

/** Without them if all are there, else with them. */
function toggled(list: number[], items: number[]): number[] {
  const [all, some] = [new Set(list), new Set(items)];
  return items.every((item) => all.has(item))
    ? list.filter((item) => !some.has(item))
    : [...new Set([...list, ...items])];
}

export function selectFeatures(layer: string, chosen: number[], extend = false): void {
  const state = getState();
  const features = extend && state.selection?.layer === layer ? toggled(state.selection.features, chosen) : chosen;
  setState({
    selection: features.length > 0 ? { layer, features } : undefined,
    current: layerWithId(state, layer)?.key,
  });
}

export async function zoomToSelection(): Promise<void> {
  const { selection } = getState();
  if (selection) await zoomToLayers([selection.layer], selection.features);
}

export function toggleSpared(id: string, features: number[]): void {
  const layer = layerWithId(getState(), id);
  if (layer) editLayer('sparing', layer.key, { spared: toggled(layer.spared ?? [], features) });
}

export function clearHeld(what: keyof Layer & ('pins' | 'spared')): void {
  const layers = getState().project.layers.map((layer) => ({ ...layer, [what]: undefined }));
  edit(what === 'pins' ? 'removal of pins' : 'sparing', { layers });
}

async function identify(press: Press): Promise<void> {
  if (press.finding) return focusMarker(press.side, press.finding);
  const hits = await hitsAt(press);
  const state = getState();
  const hit = hits.find(({ layer }) => layerWithId(state, layer)?.key === state.current) ?? hits[0];
  setState({ hits: state.show.dock && state.dock === 'attributes' ? [] : hits, hitSide: press.side });
  if (hit) selectFeatures(hit.layer, [hit.feature], press.extend);
  else if (!press.extend) setState({ selection: undefined });
}

async function removePinAt({ at, radius }: Press): Promise<boolean> {
  const frame = frameOf(getState())?.id ?? '';
  for (const { key, open, visible, pins = [] } of readLayers(getState(), 'simplify')) {
    if (!visible || pins.length === 0) continue;
    const points = await call('toMap', { frame, layer: open.id, points: pins });
    const index = points.findIndex(
      ([x, y]) => Math.abs(at[0] - x) < radius * 0.7 && at[1] > y - radius / 2 && at[1] < y + PIN_REACH * radius,
    );
    if (index < 0) continue;
    editLayer('removal of a pin', key, { pins: pins.toSpliced(index, 1) });
    return true;
  }
  return false;
}

async function pin(press: Press): Promise<void> {
  if (await removePinAt(press)) return;
  const radius = PIN_REACH * press.radius;
  const hits = await hitsAt({ at: press.at, radius }, 'simplify');
  const [hit] = hits.sort((a, b) => a.vertex.distance - b.vertex.distance);
  const layer = hit && layerWithId(getState(), hit.layer);
  if (!layer || hit.vertex.distance > radius) return notify('info', 'There is no vertex of a layer to simplify here.');
  const [x, y] = hit.vertex.own;
  const others = (layer.pins ?? []).filter((point) => point[0] !== x || point[1] !== y);
  editLayer('pin', layer.key, { pins: [...others, hit.vertex.own] });
}

async function spare(press: Press): Promise<void> {
  const [hit] = await hitsAt(press, 'simplify');
  if (hit) toggleSpared(hit.layer, [hit.feature]);
  else notify('info', 'There is no feature of a layer to simplify here.');
}

export const applyTool = (press: Press): Promise<void> => ({ identify, pin, spare })[getState().tool](press);
