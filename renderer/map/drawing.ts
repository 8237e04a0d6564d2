import { getArea } from 'ol/extent.js';
import type { Crs, FaultTileQuery, OpenLayer, TileQuery } from '../../service/api.js';
import { cutOf } from '../state/cuts.js';
import { findingList } from '../state/findings.js';
import { auditOf, crsOf, frameOf, readLayers, type ReadLayer } from '../state/select.js';
import type { Result, Side, State } from '../state/store.js';
import { inksOf, themed } from './colours.js';
import type { Drawing, Sheet } from './painter/protocol.js';
import { metresPerMapUnit } from './view.js';

const FILL = 0.14;
const POINT_RADIUS = 2.6;
const FEW_FEATURES = 20;

function tilesUrl(route: string, query: Omit<TileQuery | FaultTileQuery, 'box'> & Record<string, unknown>): string {
  const entries = Object.entries(query).flatMap(([name, value]) => (value === undefined ? [] : [[name, `${value}`]]));
  return new URL(`api/${route}?${new URLSearchParams(entries)}`, location.href).href;
}

/** The side's result, if it has a simplified form of the layer. */
export function resultFor(state: State, side: Side, { open, role }: ReadLayer): Result | undefined {
  const { result } = state.runs[side];
  return role === 'simplify' && result?.task.setup.inputs.some(({ layer }) => layer === open.id) ? result : undefined;
}

/** How far apart the features would lie if they were spread evenly, in the map's units. */
function spacingOf({ extent, features, crs }: OpenLayer, mapCrs?: Crs): number | undefined {
  if (!extent || features < FEW_FEATURES) return undefined;
  const toMap = crs && mapCrs ? metresPerMapUnit(crs) / metresPerMapUnit(mapCrs) : 1;
  return toMap * Math.sqrt(getArea(extent) / features) || undefined;
}

function layerSheets(state: State, side: Side, layer: ReadLayer, frame: string): Sheet[] {
  const { dark, show, selection } = state;
  const { open, opacity, spared } = layer;
  const inks = inksOf(dark);
  const stroke = themed(layer.colour, dark);
  const spacing = spacingOf(open, crsOf(state));
  const pen = { stroke, spacing, width: 1.2, fill: themed(layer.colour, dark, FILL), radius: POINT_RADIUS };
  const query = { frame, layer: open.id, revision: open.revision };
  const original = tilesUrl('tile', query);
  const result = resultFor(state, side, layer);
  const simplified = layer.source.live
    ? tilesUrl('tile', { ...query, result: 'live' })
    : result && tilesUrl('tile', { ...query, result: result.job.id, cut: cutOf(state, result) });
  const url = simplified ?? original;
  const halo = (colour: string, only: number[], strength: number): Sheet => ({
    url,
    opacity: strength,
    pen: { stroke: colour, width: 5, fill: `${colour}40`, radius: 3 * POINT_RADIUS, only },
  });

  const sheets: Sheet[] = [];
  if (spared?.length && layer.role === 'simplify') sheets.push(halo(inks.held, spared, 0.35));
  if (selection?.layer === open.id) sheets.push(halo(inks.selection, selection.features, 0.8));
  if (!simplified) return [...sheets, { url, opacity, pen: { ...pen, width: 1 } }];
  const vertices = (colour: string, of?: string): Sheet['vertices'] =>
    show.vertices ? { colour, of: of ? { layer: open.id, result: of } : undefined } : undefined;
  if (show.original)
    sheets.push({
      url: original,
      opacity,
      pen: { stroke: inks.original, width: 1, spacing },
      vertices: vertices(inks.original),
    });
  return [...sheets, { url, opacity, pen, vertices: vertices(stroke, result?.job.id) }];
}

/** The side's faults, or the input's flaws while their table is open. */
function findingsOf(state: State, side: Side): Drawing['findings'] {
  const list = findingList(state, side);
  const audit = auditOf(state.runs[side].result);
  if (!list || !state.show.faults || (!list.flaws && !audit?.faultCount)) return undefined;
  const { frame, result, kinds, flaws } = list;
  return { url: tilesUrl('faults', { frame, result, kinds: kinds?.join(), flaws: flaws || undefined }), flaws };
}

/** What a side's map shows. Nothing, if it is hidden. */
export function drawingOf(state: State, side: Side): Drawing | undefined {
  const frame = frameOf(state)?.id;
  if (!frame || (state.layout === 'single' && state.singleSide !== side)) return undefined;
  const layers = readLayers(state).filter(({ visible, role }) => visible && role !== 'checked');
  return {
    sheets: layers.reverse().flatMap((layer) => layerSheets(state, side, layer, frame)),
    findings: findingsOf(state, side),
    inks: inksOf(state.dark),
  };
}
