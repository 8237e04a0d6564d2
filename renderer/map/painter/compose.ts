import type { Point, VertexProperties } from '../../../service/api.js';
import { blankCanvas, tileSize } from './canvas.js';
import { drawFindings, drawKeptVertices, drawOriginalVertices } from './marks.js';
import { TILE_PIXELS, type Block, type FindingMark, type Order, type Picture, type Sheet } from './protocol.js';
import type { Spot, Tile } from './tile.js';

/** Vertices are shown once they lie this many pixels apart on average, and are not too many for each tile. */
const VERTEX_SPACING = 18;
const MOST_VERTICES_PER_TILE = 700;

export interface Cell {
  column: number;
  row: number;
}

export function cellsOf({ columns, rows }: Block): Cell[] {
  const cells = [];
  for (let row = rows[0]; row <= rows[1]; row++)
    for (let column = columns[0]; column <= columns[1]; column++) cells.push({ column, row });
  return cells;
}

/** Puts the tiles at hand together, and draws vertices and markers over them. */
export function compose(
  { block, sheets, findings, inks }: Order,
  tileAt: (sheet: Pick<Sheet, 'url' | 'pen'>, cell: Cell) => Tile | undefined,
): Pick<Picture, 'image' | 'vertices' | 'findings'> {
  const { columns, rows, resolution } = block;
  const size = tileSize(block);
  const context = blankCanvas((columns[1] - columns[0] + 1) * size, (rows[1] - rows[0] + 1) * size);
  context.scale(size / TILE_PIXELS, size / TILE_PIXELS);

  const placed = (sheet: Pick<Sheet, 'url' | 'pen'>): (Tile & { left: number; top: number })[] =>
    cellsOf(block).flatMap((cell) => {
      const tile = tileAt(sheet, cell);
      const [left, top] = [(cell.column - columns[0]) * TILE_PIXELS, (cell.row - rows[0]) * TILE_PIXELS];
      return tile ? [{ ...tile, left, top }] : [];
    });
  const spotsOf = (tiles: ReturnType<typeof placed>): Spot[] =>
    tiles.flatMap(({ spots = [], left, top }) => spots.map((spot) => ({ ...spot, x: spot.x + left, y: spot.y + top })));
  const onMap = ({ x, y }: Spot): Point => [
    (columns[0] * TILE_PIXELS + x) * resolution,
    -(rows[0] * TILE_PIXELS + y) * resolution,
  ];

  for (const sheet of sheets) {
    context.globalAlpha = sheet.opacity;
    for (const { image, left, top } of placed(sheet))
      if (image) context.drawImage(image, left, top, TILE_PIXELS, TILE_PIXELS);
  }
  context.globalAlpha = 1;

  const vertices = sheets.flatMap((sheet) => {
    if (!sheet.vertices) return [];
    const tiles = placed(sheet);
    const spots = spotsOf(tiles);
    const ink = tiles.reduce((sum, tile) => sum + tile.ink, 0);
    const crowded = tiles.some((tile) => !tile.spots || tile.spots.length > MOST_VERTICES_PER_TILE);
    if (crowded || ink < spots.length * VERTEX_SPACING) return [];
    const { colour, of } = sheet.vertices;
    if (!of) {
      drawOriginalVertices(context, spots, colour);
      return [];
    }
    drawKeptVertices(context, spots, colour, inks);
    return spots.map((spot) => ({ ...(spot.properties as unknown as VertexProperties), ...of, at: onMap(spot) }));
  });

  const markers = findings ? drawFindings(context, spotsOf(placed(findings)), findings.flaws, inks) : [];
  return {
    image: context.canvas.transferToImageBitmap(),
    vertices,
    findings: markers.map((spot) => ({ ...(spot.properties as unknown as FindingMark), at: onMap(spot) })),
  };
}
