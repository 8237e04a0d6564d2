import { atLeast, atMost, type Bench, type Cells, type Row, type Suite } from '../suite.js';
import { byTautline, CONTOURS_11M, CONTOURS_1M } from '../workloads.js';

interface Layer {
  name: string;
  input(bench: Bench): string[];
  tolerance: number;
}

const contours = (name: string): Layer => ({ name, input: (bench) => [bench.contours(name)], tolerance: 20 });
const fromData = (name: string, spec: string, tolerance: number, context?: string, ...options: string[]): Layer => ({
  name,
  input: (bench) => [bench.data(spec), ...(context ? ['--context', bench.data(context)] : []), ...options],
  tolerance,
});

const LAYERS = [
  contours('contours-1m'),
  contours('contours-dense'),
  fromData('Porto', 'roads/porto.gpkg:roads', 20),
  fromData(
    'Liechtenstein',
    'roads/liechtenstein.gpkg:roads',
    20,
    'roads/liechtenstein.gpkg:buildings',
    '--min-distance',
    '3',
  ),
  fromData('Massachusetts', 'coverage/massachusetts.gpkg:municipalities', 500),
  fromData('New York tracts', 'coverage/NY8_utm18.shp', 500),
  fromData('World provinces', 'coverage/world.gpkg:provinces', 20_000, 'coverage/world.gpkg:towns'),
];

const simplify = (bench: Bench, layer: Layer, ...options: string[]): ReturnType<Bench['simplify']> =>
  bench.simplify([...layer.input(bench), ...options], 'gpkg');
const atTolerance = (bench: Bench, layer: Layer, ...options: string[]): ReturnType<Bench['simplify']> =>
  simplify(bench, layer, '--tolerance', String(layer.tolerance), ...options);

const keptByMethod = (layer: Layer): Row => ({
  name: `methods on ${layer.name}`,
  async run(bench) {
    const { before, after } = await atTolerance(bench, layer);
    const cells: Cells = { vertices: before, dp: after };
    for (const method of ['visvalingam', 'visvalingam-weighted', 'optimal'])
      cells[method] = (await atTolerance(bench, layer, '--method', method)).after;
    for (const method of ['dp', 'optimal'])
      cells[`${method}, no rules`] = (await atTolerance(bench, layer, '--method', method, '--unconstrained')).after;
    return { ...cells, 'optimal / dp (target)': atMost(Number(cells.optimal) / after, 1) };
  },
});

const budgetOn = (layer: Layer): Row => ({
  name: `budget on ${layer.name}`,
  async run(bench) {
    const plain = await atTolerance(bench, layer);
    const budget = Math.round(1.2 * plain.after);
    const { after, seconds } = await simplify(bench, layer, '--keep', String(budget));
    return {
      budget,
      kept: after,
      seconds,
      'at a tolerance': plain.seconds,
      'share used (target)': atLeast(after / budget, 0.98),
    };
  },
});

const measureRow = (measure: string, tolerance: number): Row => ({
  name: `${measure} on contours-1m`,
  async run(bench) {
    const cells: Cells = {};
    for (const method of ['dp', 'optimal']) {
      const { after, seconds } = await atTolerance(
        bench,
        { ...LAYERS[0], tolerance },
        '--measure',
        measure,
        '--method',
        method,
      );
      Object.assign(cells, { [`${method} keeps`]: after, [`${method}, seconds`]: seconds });
    }
    return cells;
  },
});

const TARGETS: Row[] = [
  {
    name: 'optimal on contours-1m, vertices against unconstrained dp',
    async run(bench) {
      const ours = (await byTautline(bench, CONTOURS_1M, '--method', 'optimal')).after;
      const theirs = (await byTautline(bench, CONTOURS_1M, '--unconstrained')).after;
      return { optimal: ours, against: theirs, 'ratio (target)': atMost(ours / theirs, 0.8) };
    },
  },
  {
    name: 'optimal on contours-11m, seconds against dp',
    async run(bench) {
      const ours = (await byTautline(bench, CONTOURS_11M, '--method', 'optimal')).seconds;
      const theirs = (await byTautline(bench, CONTOURS_11M)).seconds;
      return { optimal: ours, against: theirs, 'ratio (target)': atMost(ours / theirs, 2) };
    },
  },
  {
    name: 'optimal on contours-11m, MB against 1 GB',
    async run(bench) {
      const { megabytes } = await byTautline(bench, CONTOURS_11M, '--method', 'optimal');
      return { optimal: megabytes, against: 1000, 'ratio (target)': atMost(megabytes / 1000, 1) };
    },
  },
];

export const suite: Suite = {
  title: 'Methods, measures and budgets',
  method:
    'Every rule on, at 20 m (Massachusetts and New York at 500 m, the world at 20 km with its towns, Liechtenstein 3 m ' +
    'from its buildings, and the area measure at 400 m²). Each budget is a fifth more than dp keeps at that tolerance.',
  rows: [
    ...TARGETS,
    ...LAYERS.map(keptByMethod),
    ...['hausdorff', 'frechet', 'frechet-search', 'discrete-frechet'].map((measure) => measureRow(measure, 20)),
    measureRow('area', 400),
    ...LAYERS.map(budgetOn),
  ],
};
