import { LINE, type Shapes } from '../../core/geometry/shapes.js';
import { createLayer, readLayer, writeLayers } from '../../core/io/index.js';
import { hausdorff } from '../../core/measures/hausdorff.js';
import { ALGORITHMS } from '../../core/methods/gradual/algorithms.js';
import { rankScene } from '../../core/methods/gradual/index.js';
import { OBJECTIVES } from '../../core/methods/gradual/objectives.js';
import { optimal } from '../../core/methods/optimal.js';
import { chordErrors, type Survey } from '../../core/methods/progressive/chord-errors.js';
import { ShortcutTable } from '../../core/methods/progressive/shortcut-table.js';
import { fillByErrors, fillByGraphs } from '../../core/methods/progressive/tabulate.js';
import { Pace } from '../../core/model/pace.js';
import { atMost, type Bench, type Cells, type Row, type Suite } from '../suite.js';
import { byTautline, CONTOURS_1M } from '../workloads.js';

const FIXES = 5000;
const SCALES = 10;
const PIECES = 20;
const PIECE_LENGTH = 100;
const CONTOUR_TOLERANCES = '5,10,20,30,40,60,80,120,160,320';

const above = (value: number, best: number): string => `${(100 * (value / best - 1)).toFixed(1)}%`;
const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
const surveyOf = (xy: Float64Array): Survey => ({
  course: { xy },
  measure: hausdorff,
  gauge: hausdorff.gauge({ xy }),
  pace: new Pace(),
});

/** The first fixes of the longest oystercatcher track. */
async function track(bench: Bench, fixes: number): Promise<Float64Array> {
  const { xy, pathStart } = (await readLayer(bench.data('tracks/oystercatchers.gpkg:tracks'))).shapes;
  const lengths = pathStart.subarray(1).map((end, path) => end - pathStart[path]);
  const start = pathStart[lengths.indexOf(Math.max(...lengths))];
  return xy.slice(2 * start, 2 * (start + fixes));
}

/** Cuts coordinates into lines of one length, each a feature. */
function linesOf(xy: Float64Array, lines: number): Shapes {
  const featureStart = new Uint32Array(lines + 1).map((_, line) => line);
  const pathStart = featureStart.map((line) => (line * xy.length) / 2 / lines);
  return { xy, pathStart, pathKind: new Uint8Array(lines).fill(LINE), featureStart };
}

/** As in Reddingius's thesis: even steps up to the error that a tenth of all chords are within. */
function thesisTolerances(xy: Float64Array, scales: number): number[] {
  const count = xy.length / 2;
  const errorsFrom = chordErrors(surveyOf(xy));
  const row = new Float64Array(count);
  const errors = new Float64Array((count * (count - 1)) / 2);
  for (let i = 0, at = 0; i < count - 1; at += count - ++i) {
    errorsFrom(i, count - 1, row);
    errors.set(row.subarray(1, count - i), at);
  }
  const coarsest = errors.sort()[Math.floor(errors.length / 10)];
  return Array.from({ length: scales }, (_, level) => (coarsest * (level + 1)) / scales);
}

async function strategies(bench: Bench): Promise<Cells[]> {
  const xy = await track(bench, FIXES);
  const tolerances = thesisTolerances(xy, SCALES);
  const input = bench.scratch('oystercatcher.gpkg');
  await writeLayers(input, [{ layer: createLayer({ name: 'track', shapes: linesOf(xy, 1), fields: [], rows: [[]] }) }]);
  const fewestAt = (tolerance: number): number =>
    optimal.proposer({ ...surveyOf(xy), tolerance }).propose(0, FIXES - 1).length + 2;
  const independent = sum(tolerances.map(fewestAt));
  const rows: Cells[] = [];
  let least: number | undefined;
  for (const strategy of ['optimal', 'bottom-up', 'cao', 'dp', 'top-down']) {
    const options = ['--tolerances', tolerances.join(), '--strategy', strategy, '--unconstrained', '--json'];
    const output = ['-o', bench.scratch('track-levels.gpkg'), '--overwrite'];
    const { stdout, seconds, megabytes } = await bench.tautline(['levels', input, ...output, ...options]);
    const { after, fallbacks } = JSON.parse(stdout);
    if (fallbacks > 0) throw new Error('The optimal strategy fell back to bottom-up.');
    least ??= after as number;
    rows.push({
      strategy,
      'coarsest, m': tolerances[SCALES - 1],
      vertices: after,
      'above optimal': above(after, least),
      [`above unnested (${independent})`]: above(after, independent),
      s: atMost(seconds, 60),
      MB: atMost(megabytes, 2000),
    });
  }
  return rows;
}

async function hullsAndWedges(bench: Bench): Promise<Cells[]> {
  const xy = await track(bench, 2000);
  return [1, 2, 3, 10, 65].map((scales) => {
    const tolerances = thesisTolerances(xy, scales);
    const [hulls, wedges] = [fillByErrors, fillByGraphs].map((fill) => {
      const start = performance.now();
      fill(new ShortcutTable(new Int32Array(xy.length / 2).fill(xy.length / 2 - 1)), surveyOf(xy), 0, tolerances);
      return (performance.now() - start) / 1000;
    });
    return { scales, 'hulls, s': hulls, 'wedges, s': wedges };
  });
}

async function rankAlgorithms(bench: Bench, measure: string): Promise<Cells[]> {
  const scene = { layers: [{ shapes: linesOf(await track(bench, PIECES * PIECE_LENGTH), PIECES) }] };
  const rows: Cells[] = ALGORITHMS.map(({ name }) => ({ algorithm: name }));
  const milliseconds = ALGORITHMS.map((): number[] => []);
  for (const objective of OBJECTIVES) {
    const costs: (Float64Array | undefined)[] = [];
    for (const [i, algorithm] of ALGORITHMS.entries()) {
      if (algorithm.longest(objective) === 0) continue;
      const start = performance.now();
      const options = {
        scope: 'unconstrained',
        measure,
        objective: objective.name,
        algorithm: algorithm.name,
      } as const;
      costs[i] = (await rankScene(scene, options)).cost[0];
      milliseconds[i].push((performance.now() - start) / PIECES);
    }
    const best = (piece: number): number => Math.min(...costs.flatMap((cost) => (cost ? [cost[piece]] : [])));
    rows.forEach((row, i) => {
      const ratios = Array.from(costs[i] ?? [], (cost, piece) => cost / best(piece));
      row[objective.name] = ratios.length > 0 ? above(sum(ratios), PIECES) : '';
    });
  }
  return rows.map((row, i) => ({ ...row, 'ms a line, at most': Math.max(...milliseconds[i]) }));
}

const againstSimplify = (name: string, command: string, extension: string, ...options: string[]): Row => ({
  name,
  async run(bench) {
    const output = ['-o', bench.scratch(`contours-${command}.${extension}`), '--overwrite'];
    const { seconds, megabytes } = await bench.tautline([
      command,
      await CONTOURS_1M.input(bench),
      ...output,
      ...options,
    ]);
    const simplify = (await byTautline(bench, CONTOURS_1M)).seconds;
    return { s: seconds, MB: megabytes, '`simplify`, s': simplify, 'ratio (target)': atMost(seconds / simplify, 15) };
  },
});

export const suite: Suite = {
  title: 'Levels and ranks',
  method:
    `Strategies: the command, unconstrained, on the first ${FIXES} fixes of the longest oystercatcher track, at ` +
    `${SCALES} tolerances in even steps up to the error that a tenth of all chords are within. Rank algorithms: the ` +
    `library, unconstrained, on ${PIECES} lines of ${PIECE_LENGTH} fixes from that track; the mean excess over the ` +
    `best cost that any algorithm found. Contours: every rule on, at ${CONTOUR_TOLERANCES} m, against \`simplify\` at 20 m.`,
  rows: [
    { name: 'strategies', run: strategies },
    { name: 'chord levels of 2,000 fixes', run: hullsAndWedges },
    { name: 'rank algorithms, Hausdorff', run: (bench) => rankAlgorithms(bench, 'hausdorff') },
    { name: 'rank algorithms, Fréchet', run: (bench) => rankAlgorithms(bench, 'frechet') },
    againstSimplify('contours-1m, 10 levels', 'levels', 'gpkg', '--tolerances', CONTOUR_TOLERANCES),
    againstSimplify('contours-1m, greedy rank', 'rank', 'shp'),
  ],
};
