import { MAPSHAPER_VERSION } from '../mapshaper.js';
import { Skip, type Bench, type Cells, type Suite, type Timing } from '../suite.js';
import {
  byMapshaper,
  byOgr2ogr,
  byTautline,
  CONTOURS_11M,
  CONTOURS_1M,
  CONTOURS_DENSE,
  countsIn,
  justReading,
  ROADS_AND_TOWNS,
  type Workload,
} from '../workloads.js';

const PROGRAMS = { Tautline: byTautline, mapshaper: byMapshaper, ogr2ogr: byOgr2ogr };

async function lineOf(program: string, { seconds, megabytes }: Timing, file: string): Promise<Cells> {
  return { program, seconds, MB: megabytes, ...(await countsIn(file)) };
}

async function compare(bench: Bench, work: Workload): Promise<Cells[]> {
  const lines = [await lineOf('floor', await justReading(bench, work), await work.input(bench))];
  for (const [program, simplify] of Object.entries(PROGRAMS))
    try {
      const outcome = await simplify(bench, work);
      lines.push(await lineOf(program, outcome, outcome.output));
    } catch (error) {
      if (!(error instanceof Skip)) throw error;
      lines.push({ program: `${program}: ${error.message}`, seconds: NaN, MB: NaN, vertices: NaN, paths: NaN });
    }
  return lines;
}

export const suite: Suite = {
  title: 'Beside other simplifiers',
  method:
    `Tautline with every rule on, mapshaper ${MAPSHAPER_VERSION} (\`-simplify dp interval=D\`, which shares borders and ` +
    'mends crossings afterwards) and `ogr2ogr -simplify D` (which looks at one feature at a time). Each writes the format ' +
    'that it read. The floor is a Node process that only reads the bytes of the input, shown with the counts of the input. ' +
    'Paths are lines and rings: a program that writes fewer has dropped some, such as small islands.',
  rows: [CONTOURS_11M, CONTOURS_1M, CONTOURS_DENSE, ...ROADS_AND_TOWNS].map((work) => ({
    name: `${work.name}, ${work.tolerance} m`,
    run: (bench) => compare(bench, work),
  })),
};
