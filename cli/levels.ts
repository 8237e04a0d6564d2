import { InvalidArgumentError, type Command } from 'commander';
import { addMeasureOptions, addReadOptions, addRuleOptions, sceneSettings } from './options.js';

const EXAMPLES = `
The output has the layers level_1 (finest) to level_m, or NAME_level_1 and so on for several inputs.

Examples:
  tautline levels towns.shp -o levels.gpkg --tolerances 10,50,250,1km
  tautline levels map.gpkg:roads map.gpkg:rivers -o levels.gpkg --zooms 8-14 --strategy bottom-up`;

/** A scale written 1:50,000 is one item. */
const ITEM = /\s*1\s*[:/]\s*\d{1,3}(?:,\d{3})+\s*(?=,|$)|[^,]+/g;

export function register(program: Command): void {
  const command = program
    .command('levels')
    .description('simplify for several scales at once, each level a subset of the finer ones')
    .argument('<input...>', 'the layers to simplify together')
    .requiredOption('-o, --output <file.gpkg>', 'the GeoPackage to write')
    .option('--overwrite', 'replace the levels if they exist')
    .option('--json', 'print the summary as one JSON object')
    .optionsGroup('Which levels (give one):')
    .option('--tolerances <D,D,...>', 'the largest error at each level', list)
    .option('--scales <1:N,1:N,...>', 'a tolerance of 0.2 mm on a map of each scale', list)
    .option('--zooms <Z,Z-Z,...>', 'a tolerance of half a pixel at each zoom of a web map', list)
    .optionsGroup('Method:')
    .option('--strategy <name>', 'optimal (default), bottom-up, top-down, cao, dp, or for short lines continuous')
    .option('--weights <W,W,...>', 'for optimal: what a vertex costs at each level, in the order given', weights)
    .option('--max-cost <steps>', 'for optimal: arcs that would take more fall back to bottom-up', amount);
  addReadOptions(addRuleOptions(addMeasureOptions(command)));
  command.addHelpText('after', EXAMPLES).action(async (inputs: string[], options) => {
    const { tolerances, scales, zooms, weights, strategy, maxCost, output, overwrite } = options;
    const ladder = { tolerances, scales, zooms, weights, strategy, maxCost };
    const { runLevels } = await import('./run-levels.js');
    await runLevels({ ...sceneSettings(inputs, command), ...ladder, output, overwrite }, options);
  });
}

function list(text: string, earlier: string[] = []): string[] {
  const items = (text.match(ITEM) ?? []).map((item) => item.trim()).filter(Boolean);
  if (items.length === 0) throw new InvalidArgumentError('Give one or more values, with commas between them.');
  if (items.slice(1).some((item) => /^0\d\d/.test(item)))
    throw new InvalidArgumentError('Commas part the values, so write each without a thousands separator.');
  return [...earlier, ...items];
}

function weights(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...list(text).map(amount)];
}

function amount(text: string): number {
  if (text.trim() !== '' && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError(`"${text}" is not a number of 0 or more.`);
}
