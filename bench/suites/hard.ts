import { existsSync } from 'node:fs';
import { LINE, ownerOf, SHELL, vertexCount } from '../../core/geometry/shapes.js';
import { createLayer, readLayer, selectFeatures, writeLayers } from '../../core/io/index.js';
import { ANDORRA } from '../contours.js';
import { atMost, type Bench, type Cells, type Row, type Suite } from '../suite.js';
import { byTautline, CONTOURS_1M } from '../workloads.js';

/** Vertex i of a path, in metres from the middle of contours-1m. */
type Curve = (i: number) => [x: number, y: number];

const MILLION = 1_000_000;
const MIDDLE = [(ANDORRA[0] + ANDORRA[2]) / 2, (ANDORRA[1] + ANDORRA[3]) / 2];
const TOLERANCE = ['--tolerance', String(CONTOURS_1M.tolerance)];

const polar = (radius: number, turns: number): [number, number] => [
  radius * Math.cos(2 * Math.PI * turns),
  radius * Math.sin(2 * Math.PI * turns),
];
/** A thousand turns, 50 m apart. */
const spiral: Curve = (i) => polar(100 + i / 20, i / 1000);
/** Ten thousand turns, whose long slanted segments lie side by side. */
const coarseSpiral: Curve = (i) => polar(100 + i / 2, i / 100);
/** Each tooth is a little shorter than the last, so the farthest vertex is always the next one. */
const zigzag: Curve = (i) => [i / 2, (i % 2 === 0 ? 1 : -1) * (1000 - (900 * i) / MILLION)];
const laps: Curve = (i) => [i % 4 === 1 || i % 4 === 2 ? 400 : 0, i % 4 >= 2 ? 400 : 0];
const widening: Curve = (i) => [i, ((i % 2 === 0 ? 1 : -1) * i) / 100];
const drifting: Curve = (i) => [laps(i)[0] + i / 1000, laps(i)[1] + i / 1000];
/** Up to a metre off, with no pattern. */
const jittery: Curve = (i) => [laps(i)[0] + Math.sin(i * i), laps(i)[1] + Math.cos(i * i * 1.1)];
/** The vertices of each line, in a layer of many. */
const SHORT_LINE = 20;
const fan: Curve = (i) => polar(500 * (i % SHORT_LINE), Math.floor(i / SHORT_LINE) / 20_000);
/** Wiggly lines all over a square. The first has coordinates in the wrong unit. */
const stray: Curve = (i) => {
  const line = Math.floor(i / SHORT_LINE);
  const offset = (prime: number): number => (line === 0 ? 2e10 : (line * line * prime) % 100_003);
  return [offset(7919) + 10 * (i % SHORT_LINE), offset(1543) + 30 * Math.sin(i)];
};
/** A lake with bays at three scales, lying across the contours. */
const lake: Curve = (i) => {
  const turns = (i % MILLION) / MILLION;
  const bays = (count: number, depth: number): number => depth * Math.sin(2 * Math.PI * count * turns);
  return polar(9000 + bays(7, 2000) + bays(311, 150) + bays(20011, 3), -turns);
};

async function drawn(
  bench: Bench,
  name: string,
  curve: Curve,
  count: number,
  kind: number,
  paths = 1,
): Promise<string> {
  const file = bench.scratch(`${name}.shp`);
  if (existsSync(file)) return file;
  const xy = new Float64Array(2 * count);
  for (let i = 0; i < count; i++)
    xy.set(
      curve(i).map((offset, axis) => MIDDLE[axis] + offset),
      2 * i,
    );
  const shapes = {
    xy,
    pathStart: Uint32Array.from({ length: paths + 1 }, (_, path) => (path * count) / paths),
    pathKind: new Uint8Array(paths).fill(kind),
    featureStart: Uint32Array.of(0, paths),
  };
  const { crs } = await readLayer(await CONTOURS_1M.input(bench));
  const layer = createLayer({ name, shapes, crs, fields: [{ name: 'id', type: 'integer' }], rows: [[1]] });
  await writeLayers(file, [{ layer }]);
  return file;
}

/** The first lines of contours-1m that together have at most so many vertices. */
async function ordinary(bench: Bench, count: number): Promise<string> {
  const file = bench.scratch(`ordinary-${count}.shp`);
  if (existsSync(file)) return file;
  const whole = await readLayer(await CONTOURS_1M.input(bench));
  const { pathStart, featureStart } = whole.shapes;
  const length = ownerOf(featureStart, ownerOf(pathStart, Math.min(count, vertexCount(whole.shapes))));
  await writeLayers(file, [
    {
      layer: selectFeatures(
        whole,
        Array.from({ length }, (_, feature) => feature),
      ),
    },
  ]);
  return file;
}

async function beside(bench: Bench, args: string[], ordinarySeconds: number): Promise<Cells> {
  const { before, after, seconds, megabytes } = await bench.simplify([...args, ...TOLERANCE]);
  return {
    vertices: before,
    kept: after,
    MB: megabytes,
    seconds,
    ordinary: ordinarySeconds,
    'ratio (target)': atMost(seconds / ordinarySeconds, 10),
  };
}

const lineRow = (name: string, curve: Curve, count: number, paths?: number): Row => ({
  name,
  async run(bench) {
    const { seconds } = await bench.simplify([await ordinary(bench, count), ...TOLERANCE]);
    return beside(bench, [await drawn(bench, curve.name, curve, count, LINE, paths)], seconds);
  },
});

const lakeRow = (name: string, ...options: string[]): Row => ({
  name,
  async run(bench) {
    const { seconds } = await byTautline(bench, CONTOURS_1M);
    const context = await drawn(bench, 'lake', lake, MILLION + 1, SHELL);
    return beside(bench, [await CONTOURS_1M.input(bench), '--context', context, ...options], seconds);
  },
});

export const suite: Suite = {
  title: 'Hard lines',
  method:
    'Lines that make plain Douglas-Peucker or a spatial index quadratic, at 20 m with every rule on, beside an ordinary layer: as many ' +
    'vertices of contours-1m. The context polygon has a million vertices, and lies across all of contours-1m.',
  rows: [
    lineRow('spiral of 1,000 turns', spiral, MILLION),
    lineRow('spiral of 10,000 turns', coarseSpiral, MILLION),
    lineRow('narrowing zigzag', zigzag, MILLION),
    lineRow('widening zigzag', widening, MILLION),
    lineRow('100,000 laps of a square', laps, 400_001),
    lineRow('laps that drift', drifting, 400_001),
    lineRow('laps with jitter', jittery, 400_001),
    lineRow('20,000 lines from one point', fan, 400_000, 400_000 / SHORT_LINE),
    lineRow('20,000 lines, one far away', stray, 400_000, 400_000 / SHORT_LINE),
    lakeRow('huge context polygon'),
    lakeRow('huge context polygon, 3 m apart', '--min-distance', '3'),
  ],
};
