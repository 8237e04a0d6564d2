import { Option, type Command } from 'commander';
import { InputError } from '../core/model/errors.js';
import { addReadOptions, addRuleOptions, sceneSettings, wholeNumber } from './options.js';

const EXAMPLES = `
Give the rule options that the result should keep. The exit code is 1 if there is a fault; flaws that the original
already had are listed apart, and do not count.

Examples:
  tautline check towns.shp simple.shp --tolerance 50m
  tautline check map.gpkg:roads roads.gpkg --context map.gpkg:buildings --min-distance 3m -o faults.gpkg
  tautline check ais.csv thin.csv --measure sed --tolerance 50m --context land.gpkg
  tautline check rivers.shp simple.gpkg borders.shp simple.gpkg --report check.html`;

export function register(program: Command): void {
  const command = program
    .command('check')
    .description("list what any tool's simplification broke")
    .argument('<original>', 'the layer as it was')
    .argument('<simplified>', 'the result')
    .argument('[more...]', 'further pairs of original and result, to check together')
    .option('--tolerance <distance>', 'the largest error allowed (default: any)')
    .addOption(new Option('--scale <1:N>', 'a tolerance of 0.2 mm on a map of this scale').conflicts('tolerance'))
    .addOption(
      new Option('--measure <name>', 'sed measures each fix against the result at the same time').choices([
        'hausdorff',
        'sed',
      ]),
    )
    .option('--min-area <area>', 'free-standing rings and closed lines smaller than this may be gone')
    .option('-o, --output <file>', 'write the faults as a layer of points; a GeoPackage gets the flaws too')
    .option('--report <file.html>', 'write a quality report with pictures')
    .option('--overwrite', 'replace those files if they exist')
    .option('--json', 'print the findings as one JSON object')
    .option(
      '--limit <n>',
      'list at most so many of each kind (default: 10 in the table, all elsewhere)',
      wholeNumber(0),
    );
  addReadOptions(addRuleOptions(command));
  command
    .addHelpText('after', EXAMPLES)
    .action(async (original: string, simplified: string, more: string[], options) => {
      if (more.length % 2 === 1)
        throw new InputError(`${more.at(-1)} has no partner. Give files in pairs: an original, then its result.`);
      const files = [original, simplified, ...more];
      const [inputs, results] = [0, 1].map((side) => files.filter((_, i) => i % 2 === side));
      const { tolerance, scale, minArea } = options;
      const { runCheck } = await import('./run-check.js');
      await runCheck({ ...sceneSettings(inputs, command), tolerance, scale, minArea }, results, options);
    });
}
