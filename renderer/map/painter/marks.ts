import type { Inks } from './protocol.js';
import type { Spot } from './tile.js';

type Context = OffscreenCanvasRenderingContext2D;

/** Past this many markers in a picture, they shrink to dots so that the map stays readable. */
const MOST_RINGS = 120;
const RING_CELL = 9;
const DOT_CELL = 12;

/** The reasons that any simplifier has. Every other one is a rule's. */
const PLAIN_REASONS: unknown[] = [undefined, 'tolerance', 'end', 'ring'];
const isKeptByRule = ({ properties }: Spot): boolean => !PLAIN_REASONS.includes(properties.reason);

function paint(context: Context, fill: string | undefined, stroke: string, width: number): void {
  context.strokeStyle = stroke;
  context.lineWidth = width;
  if (fill) {
    context.fillStyle = fill;
    context.fill();
  }
  context.stroke();
}

function circle(context: Context, { x, y }: Spot, radius: number): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
}

function diamond(context: Context, { x, y }: Spot, radius: number): void {
  context.beginPath();
  context.moveTo(x, y - radius);
  context.lineTo(x + radius, y);
  context.lineTo(x, y + radius);
  context.lineTo(x - radius, y);
  context.closePath();
}

export function drawOriginalVertices(context: Context, spots: Spot[], colour: string): void {
  context.fillStyle = colour;
  for (const spot of spots) {
    circle(context, spot, 1.5);
    context.fill();
  }
}

export function drawKeptVertices(context: Context, spots: Spot[], colour: string, inks: Inks): void {
  for (const spot of spots.filter((spot) => !isKeptByRule(spot))) {
    circle(context, spot, 2.2);
    paint(context, inks.paper, colour, 1.1);
  }
  for (const spot of spots.filter(isKeptByRule)) {
    diamond(context, spot, spot.properties.reason === 'shared' ? 3.4 : 4.8);
    paint(context, spot.properties.reason === 'shared' ? colour : inks.kept, inks.outline, 0.9);
  }
}

/** One spot for each cell, which counts the findings of all that fall in it. */
function gather(spots: Spot[], cell: number): Spot[] {
  const cells = new Map<string, Spot>();
  for (const spot of spots) {
    const key = `${Math.floor(spot.x / cell)} ${Math.floor(spot.y / cell)}`;
    const first = cells.get(key) ?? { ...spot, properties: { ...spot.properties, count: 0 } };
    first.properties.count = Number(first.properties.count) + Number(spot.properties.count);
    cells.set(key, first);
  }
  return [...cells.values()];
}

/** Faults are round and flaws are square. Gives the markers that were drawn. */
export function drawFindings(context: Context, spots: Spot[], flaws: boolean, inks: Inks): Spot[] {
  const rings = gather(spots, RING_CELL);
  const crowded = rings.length > MOST_RINGS;
  const markers = crowded ? gather(spots, DOT_CELL) : rings;
  const colour = flaws ? inks.flaw : inks.fault;
  for (const marker of markers) {
    const radius = crowded ? Math.min(3.6, 2.1 + 0.6 * Math.log10(Number(marker.properties.count))) : 6;
    if (flaws) {
      context.beginPath();
      context.rect(marker.x - radius, marker.y - radius, 2 * radius, 2 * radius);
    } else circle(context, marker, radius);
    if (crowded) paint(context, colour, inks.paper, 0.7);
    else {
      paint(context, undefined, inks.paper, 3.6);
      paint(context, undefined, colour, 1.9);
    }
  }
  return markers;
}
