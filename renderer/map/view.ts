import { buffer, createEmpty, extend, getHeight, getWidth, isEmpty } from 'ol/extent.js';
import Projection from 'ol/proj/Projection.js';
import View from 'ol/View.js';
import { create } from 'zustand';
import type { Crs, Extent, Point } from '../../service/api.js';
import { call } from '../client/calls.js';
import { attempt } from '../state/messages.js';
import { crsOf, frameOf, readLayers } from '../state/select.js';
import { getState, setState, watch, type Side, type State } from '../state/store.js';

const METRES_PER_DEGREE = 111_195;
const METRES_PER_SCREEN_PIXEL = 0.0254 / 96;
const PADDING = 24;
const ZOOM_MS = 160;
/** A lone point is shown with this share of the whole map around it. */
const POINT_SURROUNDINGS = 0.005;

export interface Place {
  center: Point;
  resolution: number;
}

/** The one view that both maps share, and the pointer over either. */
export const useView = create<{ view: View; pointer?: { side: Side; at: Point } }>(() => ({ view: new View() }));

const view = (): View => useView.getState().view;
/** Where to look once there is a map: at a saved place, or at everything. */
let awaited: Place | 'everything' | undefined;
let viewCount = 0;

export const metresPerMapUnit = (crs?: Crs): number => (crs?.ellipsoid ? METRES_PER_DEGREE : (crs?.metresPerUnit ?? 1));

/** A degree of longitude is shorter away from the equator. */
const shrinkAt = (crs: Crs | undefined, [, y]: number[]): number =>
  crs?.ellipsoid ? Math.max(0.01, Math.cos((Math.min(90, Math.abs(y)) * Math.PI) / 180)) : 1;

function createView(crs?: Crs): View {
  const metresPerUnit = metresPerMapUnit(crs);
  const created = new View({
    projection: new Projection({
      code: `map:${++viewCount}`,
      units: crs?.ellipsoid ? 'degrees' : metresPerUnit === 1 ? 'm' : 'ft',
      metersPerUnit: metresPerUnit,
      getPointResolution: (resolution, at) => resolution * shrinkAt(crs, at),
    }),
    enableRotation: false,
    multiWorld: true,
    maxResolution: crs ? 400_000 / metresPerUnit : 1e9,
    minResolution: crs ? 1e-5 / metresPerUnit : 1e-10,
  });
  created.on(['change:resolution', 'change:center'], () => {
    const size = (created.getResolution() ?? 1) * shrinkAt(crs, created.getCenter() ?? [0, 0]);
    const pixelSize = Number((size * (crs?.ellipsoid ? METRES_PER_DEGREE : 1)).toPrecision(4));
    if (pixelSize !== getState().pixelSize) setState({ pixelSize });
  });
  return created;
}

export function currentPlace(): Place | undefined {
  const [center, resolution] = [view().getCenter(), view().getResolution()];
  return center && resolution ? { center: center as Point, resolution } : undefined;
}

export function zoomToExtent(extent: Extent): void {
  const whole = frameOf(getState())?.extent ?? extent;
  const isPoint = getWidth(extent) + getHeight(extent) === 0;
  const around = POINT_SURROUNDINGS * (getWidth(whole) + getHeight(whole)) || 1;
  view().cancelAnimations();
  view().fit(isPoint ? buffer(extent, around) : extent, { padding: [PADDING, PADDING, PADDING, PADDING] });
}

export async function zoomToLayers(layers: string[], features?: number[]): Promise<void> {
  const frame = frameOf(getState())?.id;
  if (!frame) return;
  const extents = await Promise.all(layers.map((layer) => call('extent', { frame, layer, features })));
  const all = extents.reduce((sum, extent) => (extent ? extend(sum, extent) : sum), createEmpty());
  if (frameOf(getState())?.id !== frame) return;
  if (!isEmpty(all)) zoomToExtent(all as Extent);
  else if (!view().isDef()) zoomToExtent([0, 0, 0, 0]);
}

export function zoomToEverything(): Promise<void> {
  return zoomToLayers(readLayers(getState()).flatMap(({ visible, open }) => (visible ? [open.id] : [])));
}

export function zoomBy(factor: number): void {
  view().animate({
    resolution: view().getConstrainedResolution((view().getResolution() ?? 1) / factor),
    duration: ZOOM_MS,
  });
}

/** The denominator of the view's scale on a screen of 96 pixels to the inch. */
export const scaleOfView = (state: State): number =>
  (state.pixelSize * (crsOf(state)?.metresPerUnit ?? 1)) / METRES_PER_SCREEN_PIXEL;

export function zoomToScale(denominator: number): void {
  view().setResolution(((view().getResolution() ?? 1) * denominator) / scaleOfView(getState()));
}

/** Looks there as soon as the project's layers are open. */
export function lookWhenOpen(place: Place | 'everything'): void {
  awaited = place;
}

function lookAtAwaited(): void {
  if (awaited === 'everything') {
    const inputs = readLayers(getState(), 'simplify').map(({ open }) => open.id);
    attempt(inputs.length > 0 ? zoomToLayers(inputs) : zoomToEverything());
  } else if (awaited) {
    view().setCenter(awaited.center);
    view().setResolution(awaited.resolution);
  }
  awaited = undefined;
}

/** Gives the maps a new view whenever their CRS changes. */
export function followFrame(): void {
  let shownCrs: string | undefined;
  watch(
    (state) => ({
      crs: frameOf(state) && (crsOf(state)?.wkt ?? ''),
      settled: Object.values(state.sources).every(({ open, error }) => open || error),
      frame: frameOf(state)?.id,
      empty: state.project.layers.length === 0,
    }),
    ({ crs, settled, empty }) => {
      if (empty) shownCrs = undefined;
      if (crs === undefined || !settled) return;
      if (crs !== shownCrs) {
        shownCrs = crs;
        useView.setState({ view: createView(crsOf(getState())), pointer: undefined });
        awaited ??= 'everything';
      }
      // The maps must have their size first.
      if (awaited) requestAnimationFrame(() => setTimeout(lookAtAwaited));
    },
  );
}
