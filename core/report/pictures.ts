import type { Finding } from '../audit/index.js';
import type { Box } from '../geometry/cells.js';
import { metresPerX, metresPerY, type Ellipsoid } from '../geometry/ellipsoid.js';
import type { FeatureRef } from '../model/scene.js';
import { markup, type Content, type Markup } from './markup.js';
import { extentOf, View, type Drawable } from './view.js';

/** What pictures are drawn from. */
export interface Stage {
  original: Drawable[];
  result: Drawable[];
  context: Drawable[];
  ellipsoid?: Ellipsoid;
  unit: string;
}

const DETAIL = { width: 560, height: 400 };
const OVERVIEW = { width: 480, height: 270 };
/** How many marks of the overview fit across it. */
const MARKS_ACROSS = 120;

/** Units of distance in a unit of x and of y. */
function scalesAt(y: number, ellipsoid?: Ellipsoid): [number, number] {
  if (!ellipsoid) return [1, 1];
  const north = metresPerY(ellipsoid, y);
  return [Math.max(metresPerX(ellipsoid, y), north / 100), north];
}

/** A view that is `across` wide on the ground, and undistorted at its centre. */
function viewAt(x: number, y: number, across: number, size: typeof DETAIL, ellipsoid?: Ellipsoid): View {
  const [scaleX, scaleY] = scalesAt(y, ellipsoid);
  const [dx, dy] = [across / 2 / scaleX, (across / 2 / scaleY) * (size.height / size.width)];
  return new View([x - dx, y - dy, x + dx, y + dy], size.width, size.height);
}

/** How wide a view must be to hold a box, with a margin. */
function widthFor([minX, minY, maxX, maxY]: Box, size: typeof DETAIL, ellipsoid?: Ellipsoid): number {
  const [scaleX, scaleY] = scalesAt((minY + maxY) / 2, ellipsoid);
  return 1.06 * Math.max((maxX - minX) * scaleX, ((maxY - minY) * scaleY * size.width) / size.height) || 1;
}

const path = (classes: string, data: string): Content => data !== '' && markup`<path class="${classes}" d="${data}"/>`;

/** The whole result, with a mark at each finding. */
export function overview(stage: Stage, findings: Finding<string>[], label: string): Content {
  const extent = extentOf(stage.original);
  if (!extent) return undefined;
  const across = widthFor(extent, OVERVIEW, stage.ellipsoid);
  const view = viewAt((extent[0] + extent[2]) / 2, (extent[1] + extent[3]) / 2, across, OVERVIEW, stage.ellipsoid);
  const marks = new Map<string, string>();
  for (const { x, y } of findings) {
    const cell = view.cell(x, y);
    marks.set(String(cell.map((n) => Math.round((n * MARKS_ACROSS) / view.width))), `M${cell}h0`);
  }
  const dots = [...marks.values()].join('');
  return markup`<svg class="overview" viewBox="0 0 ${view.width} ${view.height}" role="img" aria-label="${label}">
${stage.result.map((layer) => path('whole', view.draw(layer).lines))}${path('halo', dots)}${path('marks', dots)}</svg>`;
}

/** The surroundings of a finding, with the features that it names drawn bold. `reach` is how far a chord may stray. */
export function detail(stage: Stage, finding: Finding<string>, reach: number): Markup {
  const across = acrossFor(stage, finding, reach);
  const view = viewAt(finding.x, finding.y, across, DETAIL, stage.ellipsoid);
  const draw = (layers: Drawable[], name: string, bold: boolean): Content =>
    layers.map((drawable, layer) => {
      const named = (feature: number): boolean =>
        finding.features.some(
          (ref) => ref.feature === feature && ref.layer === layer && !!ref.context === (name === 'context'),
        );
      const { lines, points, vertices } = view.draw(drawable, (feature) => named(feature) === bold);
      const classes = bold ? `${name} bold` : name;
      const showVertices = bold && (name === 'result' || stage.result.length === 0);
      return [path(classes, lines), path(`${classes} dots`, points + (showVertices ? vertices : ''))];
    });
  const layers = [false, true].map((bold) => [
    draw(stage.context, 'context', bold),
    draw(stage.original, 'original', bold),
    draw(stage.result, 'result', bold),
  ]);
  return markup`<svg viewBox="0 0 ${view.width} ${view.height}" role="img" aria-label="${finding.message}">${layers}
<circle class="mark" cx="${view.width / 2}" cy="${view.height / 2}" r="20"/>${scaleBar(across, stage.unit)}</svg>`;
}

/** Wide enough to see a chord leave its run, but not so wide that a small feature becomes a speck. */
function acrossFor(stage: Stage, { features, x, y }: Finding<string>, reach: number): number {
  const whole =
    features.length > 0 ? 2.5 * widthFor(nearestPathBox(stage, features[0], x, y), DETAIL, stage.ellipsoid) : 1;
  return reach > 0 ? Math.min(8 * reach, whole) : whole;
}

/** The smallest box that holds the place and one whole path of a feature. */
function nearestPathBox(stage: Stage, { layer, feature }: FeatureRef, x: number, y: number): Box {
  const { boxes, shapes } = stage.original[layer];
  let best: Box | undefined;
  const size = (box: Box): number => box[2] - box[0] + box[3] - box[1];
  for (let i = 4 * shapes.featureStart[feature]; i < 4 * shapes.featureStart[feature + 1]; i += 4) {
    const box: Box = [
      Math.min(x, boxes[i]),
      Math.min(y, boxes[i + 1]),
      Math.max(x, boxes[i + 2]),
      Math.max(y, boxes[i + 3]),
    ];
    if (!best || size(box) < size(best)) best = box;
  }
  return best ?? [x, y, x, y];
}

function scaleBar(across: number, unit: string): Markup {
  const power = 10 ** Math.floor(Math.log10(across / 4));
  const length = Number((([5, 2].find((step) => step * power <= across / 4) ?? 1) * power).toPrecision(1));
  const label = unit === 'm' && length >= 1000 ? `${length / 1000} km` : `${length} ${unit}`;
  const bottom = DETAIL.height - 16;
  return markup`<path class="scale" d="M16,${bottom - 6}v6h${Math.round((length / across) * DETAIL.width)}v-6"/>
<text x="22" y="${bottom - 10}">${label}</text>`;
}
