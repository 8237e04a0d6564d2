/** Writes version 2 of the Mapbox vector tile format. */
import { PbfWriter } from 'pbf';
import type { Extent } from '../api.js';
import { grown } from './outline.js';

export const TILE_UNITS = 4096;
export const TILE_PIXELS = 512;
/** Tile units in a pixel. */
export const PIXEL = TILE_UNITS / TILE_PIXELS;
/** How far a tile reaches past its edge, so that a marker or a stroke there is drawn whole. */
export const MARGIN = 12 * PIXEL;

export const GEOMETRY = { point: 1, line: 2, polygon: 3 } as const;
export type GeometryType = (typeof GEOMETRY)[keyof typeof GEOMETRY];

export interface TileFeature {
  type: GeometryType;
  /** Whole numbers. A ring does not repeat its first vertex, and all points are in one path. */
  paths: number[][];
  /** A number is whole and not negative. */
  properties: Record<string, string | number | undefined>;
}

/** From the map to a tile's units, which run from its top left. */
export class TileSpace {
  /** The box with its margin. */
  readonly reach: Extent;
  /** Map units in a pixel. */
  readonly pixel: number;
  private readonly scaleX: number;
  private readonly scaleY: number;

  constructor(private readonly box: Extent) {
    this.scaleX = TILE_UNITS / (box[2] - box[0]);
    this.scaleY = TILE_UNITS / (box[3] - box[1]);
    this.pixel = PIXEL / this.scaleX;
    this.reach = grown(box, MARGIN / this.scaleX);
  }

  x(mapX: number): number {
    return (mapX - this.box[0]) * this.scaleX;
  }

  y(mapY: number): number {
    return (this.box[3] - mapY) * this.scaleY;
  }

  point(mapX: number, mapY: number): number[] {
    return [Math.round(this.x(mapX)), Math.round(this.y(mapY))];
  }

  /** Numbers the squares of so many pixels within reach. */
  cell(mapX: number, mapY: number, pixels: number): number {
    const size = pixels * PIXEL;
    return Math.floor(this.y(mapY) / size) * TILE_UNITS + Math.floor(this.x(mapX) / size);
  }
}

const [MOVE_TO, LINE_TO, CLOSE_PATH] = [1, 2, 7];
const command = (name: number, count: number): number => name + 8 * count;
const zigzag = (value: number): number => (value << 1) ^ (value >> 31);

function commandsOf({ type, paths }: TileFeature): number[] {
  const commands: number[] = [];
  let x = 0;
  let y = 0;
  for (const path of paths) {
    commands.push(command(MOVE_TO, type === GEOMETRY.point ? path.length / 2 : 1));
    for (let i = 0; i < path.length; i += 2) {
      if (i === 2 && type !== GEOMETRY.point) commands.push(command(LINE_TO, path.length / 2 - 1));
      commands.push(zigzag(path[i] - x), zigzag(path[i + 1] - y));
      x = path[i];
      y = path[i + 1];
    }
    if (type === GEOMETRY.polygon) commands.push(command(CLOSE_PATH, 1));
  }
  return commands;
}

function indexIn<Item>(table: Map<Item, number>, item: Item): number {
  const index = table.get(item) ?? table.size;
  table.set(item, index);
  return index;
}

function writeLayer([name, features]: [string, TileFeature[]], writer: PbfWriter): void {
  const keys = new Map<string, number>();
  const values = new Map<string | number, number>();
  const writeFeature = (feature: TileFeature): void => {
    const tags: number[] = [];
    for (const [key, value] of Object.entries(feature.properties))
      if (value !== undefined) tags.push(indexIn(keys, key), indexIn(values, value));
    writer.writePackedVarint(2, tags);
    writer.writeVarintField(3, feature.type);
    writer.writePackedVarint(4, commandsOf(feature));
  };
  const writeValue = (value: string | number): void =>
    typeof value === 'string' ? writer.writeStringField(1, value) : writer.writeVarintField(5, value);

  writer.writeVarintField(15, 2);
  writer.writeStringField(1, name);
  writer.writeVarintField(5, TILE_UNITS);
  for (const feature of features) writer.writeMessage(2, writeFeature, feature);
  for (const key of keys.keys()) writer.writeStringField(3, key);
  for (const value of values.keys()) writer.writeMessage(4, writeValue, value);
}

export function encodeTile(layers: Record<string, TileFeature[]>): Uint8Array {
  const writer = new PbfWriter();
  for (const layer of Object.entries(layers)) if (layer[1].length > 0) writer.writeMessage(3, writeLayer, layer);
  return writer.finish().slice();
}
