import type { Context } from './canvas.js';
import type { Inks } from './protocol.js';
import type { Spot } from './tile.js';

/** Past this many findings in a picture, their markers shrink to dots so that the map stays readable. */
const MOST_RINGED = 250;
/** The least distance between markers, in pixels. */
const RING_GAP = 7;
const DOT_GAP = 11;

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

/** Spots at least `gap` apart, each counting the findings of those that gave way to it. */
function gather(spots: Spot[], gap: number): Spot[] {
  const cells = new Map<string, Spot[]>();
  const kept: Spot[] = [];
  for (const spot of spots) {
    const [column, row] = [Math.floor(spot.x / gap), Math.floor(spot.y / gap)];
    const near = cells.get(`${column} ${row}`)?.find(({ x, y }) => Math.hypot(x - spot.x, y - spot.y) < gap);
    if (near) {
      near.properties.count = Number(near.properties.count) + Number(spot.properties.count);
      continue;
    }
    const marker = { ...spot, properties: { ...spot.properties } };
    kept.push(marker);
    for (const key of [-1, 0, 1].flatMap((dx) => [-1, 0, 1].map((dy) => `${column + dx} ${row + dy}`)))
      cells.set(key, [...(cells.get(key) ?? []), marker]);
  }
  return kept;
}

/** Faults are round and flaws are square. Gives the markers that were drawn. */
export function drawFindings(context: Context, spots: Spot[], flaws: boolean, inks: Inks): Spot[] {
  const crowded = spots.reduce((sum, { properties }) => sum + Number(properties.count), 0) > MOST_RINGED;
  const markers = gather(spots, crowded ? DOT_GAP : RING_GAP);
  const colour = flaws ? inks.flaw : inks.fault;
  for (const marker of markers) {
    const radius = crowded ? Math.min(3.4, 1.9 + 0.55 * Math.log10(Number(marker.properties.count))) : 6;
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
