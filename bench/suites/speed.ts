import { atMost, type Bench, type Row, type Suite, type Timing } from '../suite.js';
import {
  byMapshaper,
  byTautline,
  CONTOURS_11M,
  CONTOURS_1M,
  CONTOURS_DENSE,
  ROADS_AND_TOWNS,
  type Workload,
} from '../workloads.js';

type Work = (bench: Bench) => Promise<Timing>;

function ratio(name: string, ours: Work, against: string, theirs: Work, limit: number, unit: 's' | 'MB' = 's'): Row {
  return {
    name,
    async run(bench) {
      const figure = unit === 's' ? 'seconds' : 'megabytes';
      const [own, other] = [(await ours(bench))[figure], (await theirs(bench))[figure]];
      return { against, unit, ours: own, theirs: other, 'ratio (target)': atMost(own / other, limit) };
    },
  };
}

const tautline =
  (work: Workload, ...options: string[]): Work =>
  (bench) =>
    byTautline(bench, work, ...options);
const mapshaper =
  (work: Workload): Work =>
  (bench) =>
    byMapshaper(bench, work);
const againstMapshaper = (work: Workload, limit: number): Row =>
  ratio(work.name, tautline(work), 'mapshaper', mapshaper(work), limit);

const check: Work = async (bench) => {
  const { output } = await byTautline(bench, CONTOURS_11M);
  const tolerance = String(CONTOURS_11M.tolerance);
  return bench.tautline(['check', await CONTOURS_11M.input(bench), output, '--tolerance', tolerance]);
};

const large = tautline(CONTOURS_11M);
const optimal = tautline(CONTOURS_11M, '--method', 'optimal');

export const suite: Suite = {
  title: 'Speed and memory targets',
  method: 'Ratios within this run, with every rule on, at 20 m (Massachusetts at 500 m).',
  rows: [
    againstMapshaper(CONTOURS_11M, 0.5),
    ratio('contours-11m, peak memory', large, 'mapshaper', mapshaper(CONTOURS_11M), 1, 'MB'),
    ratio('contours-11m, `--method optimal`', optimal, 'mapshaper', mapshaper(CONTOURS_11M), 1),
    againstMapshaper(CONTOURS_1M, 0.7),
    againstMapshaper(CONTOURS_DENSE, 0.05),
    ...ROADS_AND_TOWNS.map((work) => againstMapshaper(work, 0.8)),
    ratio('contours-11m, cost of the rules', large, '`--unconstrained`', tautline(CONTOURS_11M, '--unconstrained'), 3),
    ratio('contours-11m, growth', large, 'contours-1m', tautline(CONTOURS_1M), 12),
    ratio('`check` of the contours-11m result', check, '`simplify`', large, 2),
  ],
};
