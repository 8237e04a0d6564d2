import type { Command } from 'commander';
import { addMeasureOptions, addReadOptions, addRuleOptions, sceneSettings, wholeNumber } from './options.js';

const EXAMPLES = `
In a layer, each vertex gets as M the step at which it goes. The map after s steps has the vertices with M > s.

Examples:
  tautline rank towns.shp -o ranked.gpkg
  tautline rank track.gpkg -o order.json --unconstrained --algorithm exact --measure frechet`;

export function register(program: Command): void {
  const command = program
    .command('rank')
    .description('find an order in which vertices go, one at a time, from which any level can be cut')
    .argument('<input...>', 'the layers to rank together')
    .requiredOption(
      '-o, --output <file>',
      'a .gpkg or .shp, with the steps as M, or a .json with the order of each path',
    )
    .option('--overwrite', 'replace the output if it exists')
    .option('--replace-m', 'write the steps in place of the M values that the input has')
    .option('--json', 'print the summary as one JSON object')
    .optionsGroup('Method:')
    .option('--objective <name>', 'max, sum (default), sum-max-active, sum-max-total, sum-sum-active or sum-sum-total')
    .option(
      '--algorithm <name>',
      'greedy (default), exact, dnc, dnc-gtd, dnc-gbu, dnc-gtd-exact, dnc-gbu-exact, dnc-mest-gtd, dnc-mest-gbu, ' +
        'practical-greedy, greedy-difference, in-order, random or tree',
    )
    .option('--seed <n>', 'for the random order (default: 0)', wholeNumber(0, 2 ** 32 - 1));
  addReadOptions(addRuleOptions(addMeasureOptions(command)));
  command.addHelpText('after', EXAMPLES).action(async (inputs: string[], options) => {
    const { objective, algorithm, seed, replaceM, output, overwrite } = options;
    const { runRank } = await import('./run-rank.js');
    await runRank(
      { ...sceneSettings(inputs, command), objective, algorithm, seed, replaceM, output, overwrite },
      options,
    );
  });
}
