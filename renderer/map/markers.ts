/** The few things that OpenLayers draws itself: pins, the finding in focus, and where tracks are at the chosen time. */
import Feature from 'ol/Feature.js';
import LineString from 'ol/geom/LineString.js';
import PointGeometry from 'ol/geom/Point.js';
import VectorLayer from 'ol/layer/Vector.js';
import VectorSource from 'ol/source/Vector.js';
import { Circle, Fill, Icon, Stroke, Style } from 'ol/style.js';
import type { Point } from '../../service/api.js';
import { call } from '../client/calls.js';
import { focusOf } from '../state/findings.js';
import { attempt } from '../state/messages.js';
import { frameOf, readLayers } from '../state/select.js';
import { getState, SIDES, watch, type Side, type State } from '../state/store.js';
import { inksOf } from './colours.js';
import { resultFor } from './drawing.js';

const pins = new VectorSource();
const focus = new VectorSource();
const positions = SIDES.map(() => new VectorSource());

export const markerLayers = (side: Side): VectorLayer[] =>
  [positions[side], pins, focus].map(
    (source) =>
      new VectorLayer({ source, className: 'markers', updateWhileInteracting: true, updateWhileAnimating: true }),
  );

function marker(points: Point[], style: Style): Feature {
  const feature = new Feature(points.length > 1 ? new LineString(points) : new PointGeometry(points[0]));
  feature.setStyle(style);
  return feature;
}

function refill(source: VectorSource, features: Feature[]): void {
  source.clear(true);
  source.addFeatures(features);
}

/** Like `watch`, with one reaction under way at a time: changes in the meantime are answered once, by the latest. */
function watchInTurn<T>(select: (state: State) => T, react: (value: T) => Promise<void>): void {
  let turn = Promise.resolve();
  let latest: T;
  watch(select, (value) => {
    latest = value;
    turn = turn.then(() => (latest === value ? react(value) : undefined));
    attempt(turn);
    turn = turn.catch(() => undefined);
  });
}

function pinStyle(dark: boolean): Style {
  const { held, paper } = inksOf(dark);
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" width="16" height="22" stroke="${paper}" fill="${held}">` +
    `<path d="M8 21C6 16 2 12 2 7.5a6 6 0 0 1 12 0C14 12 10 16 8 21z"/><circle cx="8" cy="7.5" r="1.6" fill="${paper}"/></svg>`;
  return new Style({ image: new Icon({ src: `data:image/svg+xml,${encodeURIComponent(svg)}`, anchor: [0.5, 0.95] }) });
}

function dot(radius: number, stroke: string, width: number, fill?: string): Style {
  return new Style({
    image: new Circle({
      radius,
      stroke: new Stroke({ color: stroke, width }),
      fill: fill ? new Fill({ color: fill }) : undefined,
    }),
  });
}

function followPins(): void {
  watchInTurn(
    (state) => ({
      dark: state.dark,
      frame: frameOf(state)?.id ?? '',
      layers: readLayers(state, 'simplify').flatMap(({ open, visible, pins: points }) =>
        visible && points?.length ? [{ layer: open.id, points }] : [],
      ),
    }),
    async ({ dark, frame, layers }) => {
      const points = await Promise.all(layers.map((layer) => call('toMap', { frame, ...layer })));
      const style = pinStyle(dark);
      refill(
        pins,
        points.flat().map((at) => marker([at], style)),
      );
    },
  );
}

function followFocus(): void {
  watch(
    (state) => ({ at: focusOf(state)?.finding.at, colour: inksOf(state.dark).marker }),
    ({ at, colour }) => refill(focus, at ? [marker([at], dot(20, colour, 1))] : []),
  );
}

/** A ring marks where a track was, and a dot where its simplified form puts it. */
function followPositions(): void {
  watchInTurn(
    (state) =>
      readLayers(state).flatMap((layer) => {
        const { open, visible, source } = layer;
        if (!visible || !open.time || state.time === undefined) return [];
        const ids = SIDES.map((side) => {
          const job = resultFor(state, side, layer)?.job;
          return source.live ? 'live' : job?.kind === 'simplify' ? job.id : undefined;
        });
        const request = { frame: frameOf(state)?.id ?? '', layer: open.id, time: state.time };
        return [{ request, ids, colour: inksOf(state.dark).marker, revision: open.revision }];
      }),
    async (layers) => {
      const { paper, fault } = inksOf(getState().dark);
      const gap = new Style({ stroke: new Stroke({ color: fault, width: 1.5 }) });
      const features: Feature[][] = [[], []];
      for (const { request, ids, colour } of layers) {
        const results = ids.filter((id) => id !== undefined);
        const [ring, filled] = [dot(6, colour, 1.2), dot(3.5, paper, 1, colour)];
        for (const { original, simplified } of await call('positions', { ...request, results }))
          for (const side of SIDES) {
            const moved = simplified[results.indexOf(ids[side] ?? '')];
            features[side].push(marker([original], ring));
            if (moved) features[side].push(marker([original, moved], gap), marker([moved], filled));
          }
      }
      for (const side of SIDES) refill(positions[side], features[side]);
    },
  );
}

export function followMarkers(): void {
  followPins();
  followFocus();
  followPositions();
}
