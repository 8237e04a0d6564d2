import { MAPSHAPER_VERSION } from '../mapshaper.js';
import { Skip, type Bench, type Cells, type Suite } from '../suite.js';
import {
  byMapshaper,
  byOgr2ogr,
  byTautline,
  CONTOURS_11M,
  CONTOURS_1M,
  CONTOURS_DENSE,
  justReading,
  ROADS_AND_TOWNS,
  verticesIn,
  type Workload,
} from '../workloads.js';

const PROGRAMS = { Tautline: byTautline, mapshaper: byMapshaper, ogr2ogr: byOgr2ogr };

async function compare(bench: Bench, work: Workload): Promise<Cells[]> {
  const line = (program: string, seconds = NaN, megabytes = NaN, vertices = NaN): Cells => ({
    program,
    seconds,
    MB: megabytes,
    vertices,
  });
  const floor = await justReading(bench, work);
  const lines = [line('floor', floor.seconds, floor.megabytes, await verticesIn(await work.input(bench)))];
  for (const [program, simplify] of Object.entries(PROGRAMS))
    try {
      const { seconds, megabytes, output } = await simplify(bench, work);
      lines.push(line(program, seconds, megabytes, await verticesIn(output)));
    } catch (error) {
      if (!(error instanceof Skip)) throw error;
      lines.push(line(`${program}: ${error.message}`));
    }
  return lines;
}

export const suite: Suite = {
  title: 'Beside other simplifiers',
  method:
    `Tautline with every rule on, mapshaper ${MAPSHAPER_VERSION} (\`-simplify dp interval=D\`, which shares borders and ` +
    'mends crossings afterwards) and `ogr2ogr -simplify D` (which looks at one feature at a time). Each writes the format ' +
    'that it read. The floor is a Node process that only reads the bytes of the input, shown with the vertices of the input.',
  rows: [CONTOURS_11M, CONTOURS_1M, CONTOURS_DENSE, ...ROADS_AND_TOWNS].map((work) => ({
    name: `${work.name}, ${work.tolerance} m`,
    run: (bench) => compare(bench, work),
  })),
};
