/** Draws the pictures of docs/rules.md from what the engine and the audit really give: `npx tsx scripts/draw-rules.mjs` */
import { writeFileSync } from 'node:fs';
import { check, simplify } from '../core/index.js';

const [WIDTH, HEIGHT, ZOOM, TITLE] = [100, 50, 3, 26];
const positions = (text) => text.split(',').map((pair) => pair.trim().split(' ').map(Number));
const line = (text) => ({ type: 'LineString', coordinates: positions(text) });
const polygon = (text) => ({ type: 'Polygon', coordinates: [[...positions(text), positions(text)[0]]] });
const point = (x, y) => ({ type: 'Point', coordinates: [x, y] });
const layer = (geometries) => ({
  type: 'FeatureCollection',
  features: geometries.map((geometry) => ({ type: 'Feature', properties: {}, geometry })),
});

const BEND = '6 12, 20 14, 34 22, 50 30, 66 23, 80 14, 94 12';
const ignoring = (...rules) => ({ offTitle: `--ignore ${rules}`, off: { ignore: rules } });

const PICTURES = {
  shared: { paths: [line(BEND), line('50 30, 53 38, 50 46')], tolerance: 20, ...ignoring('shared') },
  contacts: {
    paths: [line('6 22, 20 24, 34 32, 50 38, 66 33, 80 24, 94 22'), line('20 4, 36 14, 50 30, 63 15, 80 4')],
    tolerance: 18,
    ...ignoring('contacts', 'sides'),
  },
  crossings: { paths: [line(BEND), line('40 4, 41 16, 42 34, 40 46')], tolerance: 20, ...ignoring('crossings') },
  sides: { paths: [line(BEND)], context: [point(50, 19)], tolerance: 20, ...ignoring('sides') },
  threading: {
    paths: [line('4 25, 20 25, 20 4, 74 4, 74 40, 64 40, 64 9, 28 9, 28 25, 56 25, 56 46, 82 46, 82 25, 96 25')],
    context: [point(69, 35), point(45, 16)],
    tolerance: 30,
    ...ignoring('sides'),
  },
  relation: {
    paths: [line(BEND)],
    context: [polygon('38 28, 52 25, 64 29, 66 40, 50 45, 36 39')],
    tolerance: 20,
    ...ignoring('relation'),
  },
  'min-distance': {
    paths: [line(BEND)],
    context: [polygon('44 3, 56 3, 56 10, 44 10')],
    tolerance: 20,
    on: { minDistance: 6 },
    title: '--min-distance 6',
  },
  direction: {
    paths: [line('12 6, 12 42, 44 42, 76 37, 54 30')],
    context: [polygon('26 14, 64 14, 26 24')],
    tolerance: 24,
    on: { direction: true },
    title: '--direction',
    guides: 'M26,0V50M64,0V50M0,14H100M0,24H100',
  },
  pin: { paths: [line(BEND)], tolerance: 20, on: { pins: [[66, 23]] }, title: '--pin 66,23' },
};

const COLOURS = { original: '#a9b1ba', result: '#0072b2', context: '#009e73', fault: '#d55e00' };
const circle = ([x, y], radius, paint) =>
  `<circle cx="${+x.toFixed(2)}" cy="${+y.toFixed(2)}" r="${radius}" ${paint}/>`;

function draw({ type, coordinates }, colour, dotRadius, fill = 'none') {
  if (type === 'Point') return circle(coordinates, 1.4, `fill="${colour}"`);
  const points = type === 'Polygon' ? coordinates[0] : coordinates;
  const dots = dotRadius ? points.map((position) => circle(position, dotRadius, `fill="${colour}"`)) : [];
  return `<path d="M${points.join(' ')}" stroke="${colour}" fill="${fill}"/>${dots.join('')}`;
}

/** What `options` give, with the faults that it has under `judged`. */
async function panel({ paths, context = [], tolerance, guides }, options, judged, title, left) {
  const common = { tolerance, geographic: false, context: layer(context) };
  const { output } = await simplify(layer(paths), { ...common, ...options });
  const { faults } = await check(layer(paths), output, { ...common, ...judged });
  const shapes = [
    guides ? `<path d="${guides}" stroke="${COLOURS.context}" stroke-width="0.2" stroke-dasharray="1"/>` : '',
    ...context.map((geometry) => draw(geometry, COLOURS.context, 0, '#d5efe7')),
    ...paths.map((geometry) => draw(geometry, COLOURS.original, 0.6)),
    ...output.features.map(({ geometry }) => draw(geometry, COLOURS.result, 1)),
    ...faults.map(({ x, y }) => circle([x, y], 3.2, `fill="none" stroke="${COLOURS.fault}"`)),
  ];
  return `<text x="${left + (WIDTH * ZOOM) / 2}" y="18">${title}</text>
<g transform="translate(${left} ${TITLE + HEIGHT * ZOOM}) scale(${ZOOM} ${-ZOOM})">${shapes.join('')}</g>`;
}

for (const [name, picture] of Object.entries(PICTURES)) {
  const { on = {}, off = {}, title = 'default', offTitle = 'default' } = picture;
  const [width, height] = [2 * WIDTH * ZOOM + 20, HEIGHT * ZOOM + TITLE];
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"
 font-family="monospace" font-size="13" text-anchor="middle" fill="#1c2128" stroke-width="0.55" stroke-linejoin="round">
<rect width="${width}" height="${height}" rx="6" fill="#fff"/><path d="M${width / 2},8V${height - 8}" stroke="#d8dee4" stroke-width="1"/>
${await panel(picture, on, on, title, 0)}
${await panel(picture, off, on, offTitle, WIDTH * ZOOM + 20)}
</svg>
`;
  writeFileSync(new URL(`../docs/images/rules/${name}.svg`, import.meta.url), svg);
}
