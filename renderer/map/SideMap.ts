import { Attribution, ScaleLine } from 'ol/control.js';
import { defaults as defaultInteractions } from 'ol/interaction/defaults.js';
import TileLayer from 'ol/layer/Tile.js';
import OlMap from 'ol/Map.js';
import { create } from 'zustand';
import type { Point } from '../../service/api.js';
import { applyTool } from '../actions/tools.js';
import { attempt } from '../state/messages.js';
import { crsOf } from '../state/select.js';
import { getState, setShown, SIDES, watch, type Side } from '../state/store.js';
import { drawingOf } from './drawing.js';
import { markerLayers } from './markers.js';
import { PaintedLayer } from './PaintedLayer.js';
import type { FindingMark, VertexMark } from './painter/protocol.js';
import { useView } from './view.js';

/** How near the pointer must be, in pixels. */
const REACH = 8;

export interface Marks {
  vertex?: VertexMark;
  finding?: FindingMark;
}

/** Whether each map's picture is still to come. */
export const useDrawing = create<boolean[]>(() => [false, false]);

/** The OpenLayers map of one side. It lives as long as the page, and follows the state by itself. */
export class SideMap {
  readonly map: OlMap;
  private readonly painted: PaintedLayer;
  private readonly basemap = new TileLayer({ className: 'basemap', visible: false });
  private readonly scaleLine = new ScaleLine({ minWidth: 60 });

  constructor(private readonly side: Side) {
    this.painted = new PaintedLayer(side, (busy) => {
      if (useDrawing.getState()[side] !== busy) useDrawing.setState((all) => all.with(side, busy), true);
    });
    this.map = new OlMap({
      layers: [this.basemap, this.painted, ...markerLayers(side)],
      controls: [new Attribution({ collapsible: false })],
      interactions: defaultInteractions({ altShiftDragRotate: false, pinchRotate: false, zoomDuration: 160 }),
    });
    this.map.on('pointermove', ({ coordinate }) => this.point(coordinate as Point));
    this.map.getViewport()?.addEventListener('pointerleave', () => this.point());
    this.map.on('singleclick', ({ coordinate, originalEvent: { ctrlKey, metaKey, shiftKey } }) =>
      this.press(coordinate as Point, ctrlKey || metaKey || shiftKey),
    );
    useView.subscribe(({ view }) => {
      if (view === this.map.getView()) return;
      this.painted.picture = undefined;
      this.map.setView(view);
      this.scaleLine.setMap(crsOf(getState()) ? this.map : null);
      attempt(this.updateBasemap());
    });
    watch(
      (state) => drawingOf(state, side),
      (drawing) => this.painted.setDrawing(drawing),
    );
    watch(
      ({ show }) => show.basemap,
      () => attempt(this.updateBasemap()),
    );
  }

  /** Moves the pointer to a place on this map, or off it. */
  point(at?: Point): void {
    useView.setState({ pointer: at && { side: this.side, at } });
  }

  /** Uses the current tool at a place. */
  press(at: Point, extend = false): void {
    attempt(applyTool({ side: this.side, at, radius: this.reach(), extend, ...this.marksAt(at) }));
  }

  /** The nearest vertex and marker within reach. */
  marksAt([x, y]: Point): Marks {
    const nearest = <Mark extends { at: Point }>(marks: Mark[] = []): Mark | undefined => {
      let best: Mark | undefined;
      let least = this.reach();
      for (const mark of marks) {
        const distance = Math.hypot(mark.at[0] - x, mark.at[1] - y);
        if (distance < least) [best, least] = [mark, distance];
      }
      return best;
    };
    return { vertex: nearest(this.painted.picture?.vertices), finding: nearest(this.painted.picture?.findings) };
  }

  private reach(): number {
    return REACH * (this.map.getView().getResolution() ?? 0);
  }

  private async updateBasemap(): Promise<void> {
    const crs = crsOf(getState());
    this.basemap.setVisible(false);
    if (!getState().show.basemap || !crs) return;
    const { basemapFor } = await import('./basemap.js');
    if (!getState().show.basemap) return;
    try {
      this.basemap.setSource(basemapFor(this.map.getView().getProjection(), crs));
      this.basemap.setVisible(true);
    } catch (error) {
      setShown('basemap', false);
      throw error;
    }
  }
}

export const sideMaps = SIDES.map((side) => new SideMap(side));
