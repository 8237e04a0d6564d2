import { InvalidArgumentError, Option, type Command } from 'commander';
import type { SimplifySettings } from '../core/job/settings.js';
import { addMeasureOptions, addReadOptions, addRuleOptions, sceneSettings, wholeNumber } from './options.js';

const EXAMPLES = `
Any file may be written FILE:LAYER. A bare distance is in the layer's unit, or in metres for longitude/latitude;
m, km, ft and mi convert. An area takes m2, km2, ft2, mi2, ha or ac.

Examples:
  tautline simplify towns.shp -o simple.shp --scale 1:250000
  tautline simplify map.gpkg:roads -o roads.gpkg --tolerance 20m --context map.gpkg:buildings --min-distance 3m
  tautline simplify rivers.shp borders.shp -o simple.gpkg --keep 10% --method optimal`;

export function register(program: Command): void {
  const command = program
    .command('simplify')
    .description('remove vertices from line and polygon layers, under the rules')
    .argument('<input...>', 'the layers to simplify together')
    .requiredOption(
      '-o, --output <file>',
      'a file, whose extension sets the format; for several inputs, a .gpkg or a folder',
    )
    .option('--overwrite', 'replace the output if it exists')
    .option('--report <file.html>', 'also write a quality report')
    .option('--json', 'print the summary as one JSON object')
    .option('--threads <n>', 'the most threads to use; it never changes the result', wholeNumber(1))
    .optionsGroup('How far (give one):')
    .option('--tolerance <distance>', 'the largest error allowed')
    .option('--scale <1:N>', 'a tolerance of 0.2 mm on a map of this scale')
    .option('--keep <n|n%>', 'keep at most so many vertices in all')
    .option('--keep-each <n|n%>', 'keep at most so many vertices of each feature')
    .optionsGroup('Method:')
    .option('--method <name>', 'dp (default), optimal, visvalingam or visvalingam-weighted');
  addMeasureOptions(command)
    .addOption(
      new Option('--area-total <total>', 'what a budget minimises under --measure area').choices(['sum', 'balance']),
    )
    .option('--gamma <number>', 'how finely --area-total balance approximates', positiveNumber)
    .option('--min-area <area>', 'remove free-standing islands, empty holes and closed lines smaller than this');
  addReadOptions(addRuleOptions(command), { writes: true });
  command.addHelpText('after', EXAMPLES).action(async (inputs: string[], options) => {
    const { tolerance, scale, keep, keepEach, method, areaTotal, gamma, minArea, threads, output, overwrite } = options;
    const goal = { tolerance, scale, keep, keepEach, method, areaTotal, gamma, minArea };
    const settings: SimplifySettings = { ...sceneSettings(inputs, command), ...goal, threads, output, overwrite };
    const { runSimplify } = await import('./run-simplify.js');
    await runSimplify(settings, options);
  });
}

function positiveNumber(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number above 0.');
}
