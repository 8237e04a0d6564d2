import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { contourLayer } from './contours.js';
import { ROOT } from './folders.js';
import { mapshaperScript } from './mapshaper.js';
import { timeProcess } from './stopwatch.js';
import { Skip, type Bench, type Timing } from './suite.js';

export interface BenchSettings {
  data: string;
  contours: string;
  mapshaper: string;
  scratch: string;
  runs: number;
}

export function createBench(settings: BenchSettings): Bench {
  const timings = new Map<string, Promise<Timing>>();
  const outputs = new Map<string, string>();

  const bench: Bench = {
    cli: join(ROOT, 'dist', 'cli.js'),
    scratch: (name) => join(settings.scratch, name),
    contours: (name) => contourLayer(name, settings.contours, bench),
    mapshaper: () => mapshaperScript(settings.mapshaper),
    tautline: (args, options) => bench.time(process.execPath, [bench.cli, ...args], options),

    data(spec) {
      const [file] = spec.split(':');
      if (!existsSync(join(settings.data, file)))
        throw new Skip(`${file} is not in the data folder. Name one with --data.`);
      return join(settings.data, spec);
    },

    time(program, args, options) {
      const key = JSON.stringify([program, args]);
      const timing = timings.get(key) ?? timeProcess(program, args, { runs: settings.runs, ...options });
      timings.set(key, timing);
      return timing;
    },

    async produce(program, args, extension) {
      const key = JSON.stringify([program, args(extension)]);
      const output = outputs.get(key) ?? bench.scratch(join(`output-${outputs.size}`, `result.${extension}`));
      outputs.set(key, output);
      const before = (): void => {
        rmSync(dirname(output), { recursive: true, force: true });
        mkdirSync(dirname(output));
      };
      return { ...(await bench.time(program, args(output), { before })), output };
    },

    async simplify(args, extension = 'shp') {
      const command = (output: string): string[] => [bench.cli, 'simplify', ...args, '-o', output, '--json'];
      const timing = await bench.produce(process.execPath, command, extension);
      const { before, after } = JSON.parse(timing.stdout);
      return { ...timing, before, after };
    },
  };
  return bench;
}
