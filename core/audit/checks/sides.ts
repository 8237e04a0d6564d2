import type { Box } from '../../geometry/cells.js';
import type { FeatureRef } from '../../model/scene.js';
import { NONE } from '../match/pairing.js';
import { boxOf, pointAt } from '../space/boxes.js';
import { eastwards, encircled, snag, without, wordOf, type Obstacle } from '../space/homotopy.js';
import { isLoose, meetingsIn, segmentMeets } from '../space/meetings.js';
import { remembered, type Sheet } from '../space/sheet.js';
import type { Inquiry } from './check.js';

const OWN = -1;

interface Vertex extends Obstacle {
  /** The layer of context, or OWN for a kept vertex. */
  layer: number;
  path: number;
}

/** A run can slide onto its chord without passing over a kept vertex, or a context object that the run does not meet. */
export async function checkSides(inquiry: Inquiry): Promise<void> {
  const { survey, chords } = inquiry;
  const own = inquiry.amongPaths('sides');
  if (!inquiry.againstContext('sides') || (!own && survey.context.length === 0)) return;
  const outOfPatience = inquiry.patience('changes of side');
  await inquiry.eachChangedChord('Checking sides', (chord, path) => {
    if (outOfPatience()) return;
    const run = chords.runOf(chord, path);
    const sweep = new Sweep(run);
    if (own) sweep.gather(chords.sheet, OWN, (other) => chords.hasRuns(other) && inquiry.binds(path, other));
    survey.context.forEach((sheet, layer) => sweep.gather(sheet, layer));
    if (sweep.obstacles.length > 0) judge(inquiry, path, run, sweep);
  });
}

/** Collects the vertices in the box of a run, and in the strip along its chord that holds it. */
class Sweep {
  readonly obstacles: Vertex[] = [];
  readonly box: Box;
  private readonly dx: number;
  private readonly dy: number;
  private readonly left: number;
  private readonly right: number;

  constructor(private readonly run: Float64Array) {
    const box = (this.box = boxOf(run, 0, run.length / 2 - 1));
    this.dx = run[run.length - 2] - run[0];
    this.dy = run[run.length - 1] - run[1];
    let left = 0;
    let right = 0;
    for (let i = 2; i < run.length - 2; i += 2) {
      const offset = this.offset(run[i], run[i + 1]);
      if (offset > left) left = offset;
      if (offset < right) right = offset;
    }
    const rounding = 16 * Number.EPSILON * (box[2] - box[0]) * (box[3] - box[1]);
    this.left = left + rounding;
    this.right = right - rounding;
  }

  gather(sheet: Sheet, layer: number, counts?: (path: number) => boolean): void {
    const { xy } = sheet;
    sheet.segments.some(this.box, (a, b, path) => {
      for (let v = a; v <= b; v++)
        if (this.holds(xy[2 * v], xy[2 * v + 1]) && (!counts || counts(path)))
          this.obstacles.push({ x: xy[2 * v], y: xy[2 * v + 1], layer, path });
    });
  }

  private offset(x: number, y: number): number {
    return this.dx * (y - this.run[1]) - this.dy * (x - this.run[0]);
  }

  private holds(x: number, y: number): boolean {
    const { box, run } = this;
    if (x <= box[0] || y <= box[1] || x >= box[2] || y >= box[3]) return false;
    if ((x === run[0] && y === run[1]) || (x === run[run.length - 2] && y === run[run.length - 1])) return false;
    const offset = this.offset(x, y);
    return offset <= this.left && offset >= this.right;
  }
}

function judge(inquiry: Inquiry, path: number, run: Float64Array, { obstacles, box }: Sweep): void {
  const { survey, faults } = inquiry;
  const whole = wordOf(run, obstacles.sort(eastwards));
  if (whole.length === 0) return;
  const owner = ({ layer, path }: Vertex): FeatureRef =>
    layer === OWN ? inquiry.refs(path)[0] : { layer, feature: survey.context[layer].featureOf[path], context: true };
  const keyOf = (vertex: Vertex): string =>
    `${vertex.layer} ${vertex.layer === OWN ? vertex.path : owner(vertex).feature}`;
  const exemptions = new Map<string, boolean>();
  const word = without(whole, (i) =>
    remembered(exemptions, keyOf(obstacles[i]), () =>
      obstacles[i].layer === OWN
        ? crossesNearby(inquiry, path, obstacles[i].path, box)
        : runMeets(run, survey.context[obstacles[i].layer], owner(obstacles[i]).feature),
    ),
  );
  if (word.length === 0) return;

  const passed = encircled(word).sort((a, b) => a - b);
  const reported = new Set<string>();
  for (const vertex of (passed.length > 0 ? passed : [snag(word)]).map((i) => obstacles[i])) {
    if (reported.has(keyOf(vertex))) continue;
    reported.add(keyOf(vertex));
    const what =
      vertex.layer !== OWN
        ? 'this point of a context object'
        : vertex.path === path
          ? 'this vertex of its own'
          : 'this vertex';
    const message =
      passed.length > 0
        ? `A path now passes on the other side of ${what}.`
        : `A path no longer weaves round ${what} as it did.`;
    faults.addOnce('side', [...inquiry.refs(path), owner(vertex)], [vertex.x, vertex.y], message);
  }
}

/** Where a crossing may move, the paths that make it are exempt from each other. */
function crossesNearby(inquiry: Inquiry, path: number, other: number, box: Box): boolean {
  const { survey, chords, relax } = inquiry;
  if (relax === 0 && inquiry.amongPaths('crossings')) return false;
  const [p, q] = [chords.sourcePath[path], chords.sourcePath[other]];
  return (
    q !== NONE && meetingsIn(survey.original, p, q, survey.ruler.around(box, relax)).some(({ kind }) => isLoose(kind))
  );
}

function runMeets(run: Float64Array, context: Sheet, feature: number): boolean {
  for (let a = 0; a < run.length / 2 - 1; a++) if (segmentMeets(run, a, a + 1, context, feature)) return true;
  return context.holds(feature, pointAt(run, 0));
}
