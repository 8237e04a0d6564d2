/**
 * Fetches and draws the maps' tiles, so that the page never waits on a large layer. Tiles are cut for the exact
 * resolution and drawn as they come, where the vector renderer of OpenLayers would thin and snap them.
 */
import { Cache } from './cache.js';
import { tileSize } from './canvas.js';
import { cellsOf, compose, type Cell } from './compose.js';
import { TILE_PIXELS, type Order, type Picture, type Sheet } from './protocol.js';
import { drawTile, type Tile } from './tile.js';

/** A browser opens six connections to a host, and the page needs the other two. */
const MOST_FETCHES = 4;
const PARTIAL_PICTURE_MS = 150;
const MEGABYTE = 2 ** 20;

type Source = Pick<Sheet, 'url' | 'pen'>;

interface Easel {
  order?: Order;
  /** Waits until `order` is finished, so that a map redraws during a drag of the detail slider. */
  next?: Order;
  /** The tiles of `order` so far, safe from the cache's limit. */
  tiles: Map<string, Tile>;
  /** What the page shows, and since when. */
  shown?: { look: string; at: number };
}

const easels = new Map<number, Easel>();
const fetched = new Cache<ArrayBuffer>(64 * MEGABYTE);
const drawn = new Cache<Tile>(256 * MEGABYTE);
const fetching = new Set<string>();
/** Fetches that failed count as empty tiles until the next order. */
const failed = new Set<string>();
let stepIsDue = false;

function tileUrl({ block }: Order, { url }: Source, { column, row }: Cell): string {
  const size = TILE_PIXELS * block.resolution;
  const box = [column, -row - 1, column + 1, -row].map((edge) => edge * size);
  return `${url}&box=${encodeURIComponent(box.join())}`;
}

const tileKey = (order: Order, source: Source, cell: Cell): string =>
  JSON.stringify([tileUrl(order, source, cell), source.pen, order.inks.paper, order.block.pixelRatio]);

const lookOf = ({ block, sheets }: Order): string => JSON.stringify([block.resolution, sheets]);

async function fetchTile(url: string): Promise<void> {
  fetching.add(url);
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(response.statusText);
    const bytes = await response.arrayBuffer();
    fetched.set(url, bytes, bytes.byteLength + url.length);
  } catch {
    failed.add(url);
  }
  fetching.delete(url);
  schedule();
}

/** Draws at most one tile, asks for missing ones, and says whether the order has all that it needs. */
function gatherTiles(order: Order, tiles: Easel['tiles']): boolean {
  let complete = true;
  let hasDrawn = false;
  const sources: Source[] = order.findings ? [...order.sheets, order.findings] : order.sheets;
  for (const cell of cellsOf(order.block))
    for (const source of sources) {
      const key = tileKey(order, source, cell);
      const url = tileUrl(order, source, cell);
      let tile = tiles.get(key) ?? drawn.get(key);
      const bytes = tile ? undefined : fetched.get(url);
      if (bytes && !hasDrawn) {
        const size = tileSize(order.block);
        tile = drawTile(bytes, source.pen, order.inks.paper, order.block);
        drawn.set(key, tile, (tile.image ? 4 * size * size : 0) + 200 * (tile.spots?.length ?? 0) + key.length);
        hasDrawn = tile.image !== undefined;
      }
      if (tile) tiles.set(key, tile);
      if (tile || failed.has(url)) continue;
      complete = false;
      if (bytes) schedule();
      else if (!fetching.has(url) && fetching.size < MOST_FETCHES) void fetchTile(url);
    }
  return complete;
}

function begin(easel: Easel, order?: Order): void {
  easel.order = order;
  easel.next = undefined;
  easel.tiles = new Map();
  schedule();
}

function work(easel: Easel): void {
  const { order, tiles, shown } = easel;
  if (!order) return;
  const complete = gatherTiles(order, tiles);
  // After a zoom or a new result the old picture stays until the new one is whole. A pan fills in tile by tile.
  const fillsIn = !shown || (shown.look === lookOf(order) && performance.now() - shown.at > PARTIAL_PICTURE_MS);
  if (!complete && !fillsIn) return;
  const picture: Picture = {
    ...compose(order, (source, cell) => tiles.get(tileKey(order, source, cell))),
    map: order.map,
    serial: complete ? order.serial : undefined,
    block: order.block,
  };
  postMessage(picture, { transfer: [picture.image] });
  easel.shown = { look: lookOf(order), at: performance.now() };
  if (complete) begin(easel, easel.next);
}

/** Work goes in short steps through the message queue, so that a newer order can get in between. */
const steps = new MessageChannel();
steps.port1.onmessage = () => {
  stepIsDue = false;
  easels.forEach(work);
};

function schedule(): void {
  if (!stepIsDue) steps.port2.postMessage(undefined);
  stepIsDue = true;
}

onmessage = ({ data: order }: MessageEvent<Order>) => {
  const easel: Easel = easels.get(order.map) ?? { tiles: new Map() };
  easels.set(order.map, easel);
  failed.clear();
  if (JSON.stringify(easel.order?.block) === JSON.stringify(order.block)) easel.next = order;
  else begin(easel, order);
};
