import type { About, Approach, AuditSummary, Crs, OpenLayer, Source } from '../../service/api.js';
import { getState, type Layer, type Result, type Role, type Side, type State } from './store.js';

export const sourceKey = (source: Source): string => JSON.stringify(source);

export const openOf = (state: State, layer?: Layer): OpenLayer | undefined =>
  layer && state.sources[sourceKey(layer.source)]?.open;

export interface ReadLayer extends Layer {
  open: OpenLayer;
}

/** The layers that have been read, top first; all of them, or those of one role. */
export function readLayers(state: State, role?: Role): ReadLayer[] {
  return state.project.layers.flatMap((layer) => {
    const open = openOf(state, layer);
    return open && (!role || layer.role === role) ? [{ ...layer, open }] : [];
  });
}

export const layerWithId = (state: State, id: string): ReadLayer | undefined =>
  readLayers(state).find(({ open }) => open.id === id);

export const currentLayer = (state: State): Layer | undefined =>
  state.project.layers.find(({ key }) => key === state.current);

/** The layer in whose CRS the map is drawn and distances are given. */
export const frameOf = (state: State): OpenLayer | undefined =>
  (readLayers(state, 'simplify')[0] ?? readLayers(state)[0])?.open;

export const crsOf = (state: State): Crs | undefined => frameOf(state)?.crs;

export const inputVertices = (state: State): number =>
  readLayers(state, 'simplify').reduce((sum, { open }) => sum + open.vertices, 0);

export const hasLayers = (state: State): boolean => state.project.layers.length > 0;
export const hasInputs = (state: State): boolean => readLayers(state, 'simplify').length > 0;
export const isUnsaved = (state: State): boolean => hasLayers(state) && state.project !== state.saved.project;

export function about(): About {
  const known = getState().about;
  if (!known) throw new Error('The service has not answered yet.');
  return known;
}

export const measuresArea = (state: State, { measure }: Approach): boolean =>
  state.about?.measures.some(({ name, squareUnits }) => name === measure && squareUnits) ?? false;

/** The side's result, if it answers the settings as they are now. */
export function freshResult(state: State, side: Side): Result | undefined {
  const { task, result } = state.runs[side];
  return result?.task === task ? result : undefined;
}

export function auditOf(result?: Result): AuditSummary | undefined {
  const outcome = result?.job.outcome;
  return outcome && 'audit' in outcome ? outcome.audit : undefined;
}

/** The first and last time of the visible tracks. */
export function timeSpan(state: State): [number, number] | undefined {
  const times = readLayers(state).flatMap(({ visible, open }) => (visible && open.time) || []);
  return times.length > 0 ? [Math.min(...times), Math.max(...times)] : undefined;
}
