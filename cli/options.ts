/** The options that several commands share, and the settings that they make. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { ContextSetting, RuleSettings, SceneSettings } from '../core/job/settings.js';
import { InputError } from '../core/model/errors.js';
import { RULE_NAMES, type RuleName, type Scope } from '../core/model/scene.js';
import { addTrackOptions, trackOptions } from './track-options.js';

interface MinDistance {
  distance: string;
  /** How many --context options came before it. */
  after: number;
}

const SCOPES: [Option, Scope][] = [
  [new Option('--independent', 'apply the rules inside each feature and against context only'), 'independent'],
  [new Option('--context-only', 'apply the rules against context only'), 'context-only'],
  [new Option('--unconstrained', 'apply no rule, for comparison'), 'unconstrained'],
  [new Option('--all-rules', 'apply the rules everywhere (the default, except for tracks)'), 'all'],
];
const COORDINATES = /^\s*[+-]?[\d.]+(e[+-]?\d+)?\s*,\s*[+-]?[\d.]+(e[+-]?\d+)?\s*$/i;

/** An option parser that gathers repeats into a list. */
export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** An option parser for whole numbers in a range. */
export function wholeNumber(least: number, most = Infinity): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(
      most === Infinity ? `Give a whole number of ${least} or more.` : `Give a whole number from ${least} to ${most}.`,
    );
  };
}

export function addRuleOptions(command: Command): Command {
  const minDistance = (distance: string, earlier: MinDistance[] = []): MinDistance[] => [
    ...earlier,
    { distance, after: command.opts().context?.length ?? 0 },
  ];
  command
    .optionsGroup('Rules:')
    .option('--context <file>', 'a layer that constrains the input and is not changed; may repeat', collect)
    .option('--min-distance <distance>', 'stay this far from context; if repeated, from the one before it', minDistance)
    .option('--relax <distance>', 'how far a crossing with no shared vertex may move (default: 0)')
    .option('--direction', 'keep the compass relation of each line to the context in its hull')
    .option('--pin <file|x,y>', 'keep the vertices at these points; may repeat', collect)
    .option('--spare <field=value>', 'keep these features whole (fid=N works); may repeat', collect)
    .option('--ignore <rules>', `switch rules off: ${RULE_NAMES.join(',')}`, parseRuleNames);
  for (const [option] of SCOPES) command.addOption(option);
  return command.optionsGroup('Options:');
}

/** `--measure`. Read it with `sceneSettings`, and pass it through `loadMeasure` of measure.ts if it may be a module. */
export function addMeasureOptions(command: Command): Command {
  return command.option(
    '--measure <name|file.mjs>',
    'the error of a chord: hausdorff (default), frechet, discrete-frechet, sed, area, or a module of yours',
  );
}

/** `writes` offers `--write`, which only a command that writes one result for each track can honour. */
export function addReadOptions(command: Command, { writes = false } = {}): Command {
  return addTrackOptions(command, { writes })
    .option('--encoding <name>', 'the encoding of text in the input, where the file does not say or is wrong')
    .option('--via-gdal', 'read and write every file through GDAL');
}

/** What the options added here say. Those that the command lacks are left undefined. */
export function sceneSettings(inputs: string[], command: Command): SceneSettings {
  const { measure, encoding, viaGdal } = command.opts();
  return { inputs, ...ruleSettings(command), measure, encoding, viaGdal, tracks: trackOptions(command.opts()) };
}

export function ruleSettings(command: Command): RuleSettings {
  const options = command.opts();
  const scopes = SCOPES.filter(([option]) => options[option.attributeName()]);
  if (scopes.length > 1)
    throw new InputError(
      `${scopes.map(([{ long }]) => long).join(' and ')} cannot be used together. Give one of them.`,
    );
  if (options.direction && !options.context)
    throw new InputError('--direction needs something to take its bearings from. Add --context FILE.');
  return {
    context: pairContext(options.context ?? [], options.minDistance ?? []),
    scope: scopes[0]?.[1],
    ignore: options.ignore,
    relax: options.relax,
    direction: options.direction,
    pins: options.pin?.map(parsePin),
    spares: options.spare,
  };
}

function pairContext(files: string[], distances: MinDistance[]): ContextSetting[] {
  if (distances.length > 0 && files.length === 0)
    throw new InputError('--min-distance needs something to stay away from. Add --context FILE.');
  if (distances.length === 1) return files.map((file) => ({ file, minDistance: distances[0].distance }));
  const context: ContextSetting[] = files.map((file) => ({ file }));
  for (const { distance, after } of distances) {
    if (after === 0 || context[after - 1].minDistance !== undefined)
      throw new InputError(
        `--min-distance ${distance} has no --context of its own. When it is repeated, put each one after the --context that it serves.`,
      );
    context[after - 1].minDistance = distance;
  }
  return context;
}

function parsePin(pin: string): string | [number, number] {
  const [x, y] = pin.split(',').map(Number);
  return COORDINATES.test(pin) && Number.isFinite(x + y) ? [x, y] : pin;
}

function parseRuleNames(list: string, earlier: RuleName[] = []): RuleName[] {
  const named = list.split(',').map((text) => {
    const rule = RULE_NAMES.find((name) => name === text.trim().toLowerCase());
    if (!rule) throw new InvalidArgumentError(`"${text}" is not a rule. Choose from ${RULE_NAMES.join(', ')}.`);
    return rule;
  });
  return [...new Set([...earlier, ...named])];
}
