// Draws the picture of docs/methods.md with the engine. Iceland is from Natural Earth, by way of world-atlas.
// Usage: npx tsx scripts/draw-methods.mjs
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { feature } from 'topojson-client';
import { simplify } from '../core/index.js';

const PANEL_WIDTH = 240;
const atlas = createRequire(import.meta.url)('world-atlas/countries-10m.json');
const iceland = feature(atlas, atlas.objects.countries).features.find(
  ({ properties }) => properties.name === 'Iceland',
);
const coast = iceland.geometry.coordinates.flat().reduce((a, b) => (b.length > a.length ? b : a));

/** A hairpin, then a wave. */
const corners = [
  [0, 0],
  [62, 0],
  [66, 2],
  [62, 4],
  [30, 4],
  [26, 6],
  [30, 8],
  [90, 8],
];
const track = corners.flatMap(([x, y], i) => {
  const [toX, toY] = corners[i + 1] ?? [x, y];
  const steps = Math.ceil(Math.hypot(toX - x, toY - y) / 2);
  return Array.from({ length: steps }, (_, step) => [x + ((toX - x) * step) / steps, y + ((toY - y) * step) / steps]);
});
for (let x = 90; x <= 210; x += 2) track.push([x, 8 + (x < 170 ? 13 * Math.sin(((x - 90) * Math.PI) / 40) : 0)]);

async function panel(column, top, points, toPixels, title, options) {
  const geometry = { type: 'LineString', coordinates: points };
  const input = { type: 'FeatureCollection', features: [{ type: 'Feature', properties: {}, geometry }] };
  const kept = (await simplify(input, options)).output.features[0].geometry.coordinates;
  const pixels = (line) => line.map((point) => toPixels(point).map((value) => value.toFixed(1)));
  const dots = pixels(kept).map(([x, y]) => `M${x} ${y}h0`);
  const original =
    column === 0
      ? `<polyline id="row-${top}" points="${pixels(points).join(' ')}" fill="none" stroke="#a3adb8"/>`
      : `<use href="#row-${top}"/>`;
  return `<g transform="translate(${10 + column * PANEL_WIDTH} ${top})">
<text y="14"><tspan font-weight="bold">${title}</tspan> keeps ${kept.length}</text>
${original}
<polyline points="${pixels(kept).join(' ')}" fill="none" stroke="#0b5cad" stroke-width="1.3"/>
<path d="${dots.join('')}" stroke="#0b5cad" stroke-width="3.5" stroke-linecap="round"/></g>`;
}

const onMap = ([lon, lat]) => [(lon + 24.6) * 20, 26 + (66.6 - lat) * 47];
const panels = [];
for (const [column, method] of ['dp', 'visvalingam', 'visvalingam-weighted', 'optimal'].entries())
  panels.push(await panel(column, 6, coast, onMap, method, { method, tolerance: 10_000, geographic: true }));
for (const [column, measure] of ['hausdorff', 'frechet', 'discrete-frechet', 'area'].entries()) {
  const options = { method: 'optimal', measure, tolerance: measure === 'area' ? 49 : 7, geographic: false };
  panels.push(await panel(column, 200, track, ([x, y]) => [x + 3, 54 - y], measure, options));
}

const size = `viewBox="0 0 ${4 * PANEL_WIDTH + 10} 275"`;
mkdirSync(new URL('../docs/images', import.meta.url), { recursive: true });
writeFileSync(
  new URL('../docs/images/methods.svg', import.meta.url),
  `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13" stroke-linejoin="round">
<rect width="100%" height="100%" fill="#fff"/>
${panels.join('\n')}
</svg>
`,
);
