/** From settings to nested levels in a GeoPackage. */
import { checkTarget, listLayers, parseSpec, writeLayers } from '../io/index.js';
import { checkLevels, type Levels, type LevelsOptions } from '../methods/progressive/index.js';
import { InputError } from '../model/errors.js';
import type { Pace } from '../model/pace.js';
import type { Job } from './build.js';
import { commandArguments, option } from './command-line.js';
import { inSquareUnits, toleranceIn } from './options.js';
import { toleranceAtScale } from './quantities.js';
import type { OutputSettings, Quantity, SceneSettings } from './settings.js';
import { writeOptions, type Written } from './write.js';
import { tolerancesAtZooms } from './zooms.js';

/** Exactly one of the three lists is given. */
export interface LadderSettings {
  tolerances?: Quantity[];
  scales?: Quantity[];
  /** Each a web map's zoom, or a range such as `8-12`. */
  zooms?: Quantity[];
  /** One for each tolerance, scale or zoom, in their order. */
  weights?: number[];
  strategy?: string;
  maxCost?: number;
}

export interface LevelsSettings extends SceneSettings, LadderSettings, OutputSettings {}

const LISTS = ['tolerances', 'scales', 'zooms'] as const;

export async function levelsOptions(
  settings: LadderSettings & Pick<SceneSettings, 'measure'>,
  job: Job,
): Promise<LevelsOptions> {
  const { weights, strategy, maxCost, measure } = settings;
  const list = listOf(settings);
  const values = settings[list] ?? [];
  let tolerances: number[];
  if (list === 'tolerances') tolerances = values.map((value) => toleranceIn(value, settings, job.crs, '--tolerances'));
  else {
    const distances =
      list === 'zooms'
        ? await tolerancesAtZooms(values, job)
        : values.map((value) => toleranceAtScale(value, job.crs, '--scales'));
    tolerances = inSquareUnits(settings) ? distances.map((distance) => distance ** 2) : distances;
  }
  const options = { ...job.rules, tolerances, weights, strategy, maxCost, measure };
  checkLevels(options);
  return options;
}

/** Which list says where the levels lie. */
export function listOf(settings: LadderSettings): (typeof LISTS)[number] {
  const given = LISTS.filter((list) => settings[list] !== undefined);
  if (given.length === 1) return given[0];
  throw new InputError(
    given.length === 0
      ? 'Say which levels to make, with --tolerances 5,20,80 or --scales 1:25000,1:100000 or --zooms 8-12.'
      : `${given.map((list) => `--${list}`).join(' and ')} cannot be used together. Give one of them.`,
  );
}

/** What a level, counted from 0 at the finest, is called in a file. The layer is named where there are several. */
export const levelName = (level: number, layer?: string): string =>
  `${layer === undefined ? '' : `${layer}_`}level_${level + 1}`;

/** The names of one level's layers, in the order of the inputs. */
export const levelNames = ({ names }: Job, level: number): string[] =>
  names.map((name) => levelName(level, names.length > 1 ? name : undefined));

/** Refuses now an output that `writeLevels` would refuse after the work. */
export async function checkLevelsOutput(job: Job, count: number, settings: OutputSettings): Promise<void> {
  const { path, layer } = parseSpec(settings.output);
  if (!/\.gpkg$/i.test(path) || layer !== undefined)
    throw new InputError(
      `Levels become the layers of one GeoPackage, and ${settings.output} is not one. Name a .gpkg file.`,
    );
  const names = Array.from({ length: count }, (_, level) => levelNames(job, level)).flat();
  await checkTarget(settings.output, writeOptions(job, settings), names);
}

export async function writeLevels(
  job: Job,
  { levels }: Levels,
  settings: OutputSettings,
  pace?: Pace,
): Promise<Written> {
  await checkLevelsOutput(job, levels.length, settings);
  const outputs = levels.flatMap(({ keep }, level) =>
    levelNames(job, level).map((name, i) => ({ layer: job.inputs[i], name, keep: keep[i] })),
  );
  const written = await writeLayers(settings.output, outputs, writeOptions(job, settings, pace));
  if (settings.overwrite) {
    const held = (await listLayers(settings.output)).map(({ name }) => name);
    const stale = levelNames(job, levels.length).find((name) => held.includes(name));
    if (stale)
      written.warnings.push(
        `${settings.output} still holds ${stale} from before, which is not nested with the new levels. Delete it and any after it.`,
      );
  }
  return written;
}

/** The words after `tautline` that do what these settings do. */
export function levelsArguments(settings: LevelsSettings): string[] {
  return commandArguments('levels', settings, [
    ...LISTS.flatMap((list) => option(`--${list}`, settings[list]?.join(','))),
    ...option('--weights', settings.weights?.join(',')),
    ...option('--strategy', settings.strategy),
    ...option('--max-cost', settings.maxCost),
  ]);
}
