/** From settings to a rank, written as M or as JSON. */
import { existsSync, realpathSync, writeFileSync } from 'node:fs';
import { writeFileAtomically } from '../io/disk/atomic.js';
import { parseSpec, writeLayers } from '../io/index.js';
import { explain } from '../io/problems.js';
import type { RankChoice } from '../methods/gradual/choice.js';
import { rankDocument, type Rank, type RankOptions } from '../methods/gradual/index.js';
import { InputError } from '../model/errors.js';
import type { Pace } from '../model/pace.js';
import type { Job } from './build.js';
import { commandArguments, option } from './command-line.js';
import type { OutputSettings, SceneSettings } from './settings.js';
import { checkOutput, writeOptions, type Written } from './write.js';

export interface RankOutputSettings extends OutputSettings {
  /** Whether the steps may take the place of M that an input has. */
  replaceM?: boolean;
}

export interface RankSettings extends SceneSettings, RankChoice, RankOutputSettings {}

/** Such an output gets lists of steps, and any other gets M. */
export const isJson = (output: string): boolean => /\.json$/i.test(output);

export function rankOptions(settings: RankChoice & Pick<SceneSettings, 'measure'>, job: Job): RankOptions {
  const { objective, algorithm, seed, measure } = settings;
  return { ...job.rules, objective, algorithm, seed, measure };
}

/** Refuses now an output that `writeRank` would refuse after the work. */
export async function checkRankOutput(job: Job, settings: RankOutputSettings): Promise<void> {
  const { output, replaceM } = settings;
  const measured = job.inputs.find(({ shapes }) => shapes.m?.some((value) => !Number.isNaN(value)));
  if (isJson(output)) checkJsonOutput(job, settings);
  else if (!/\.(gpkg|shp)$/i.test(parseSpec(output).path))
    throw new InputError(
      `A rank is written as M, or as lists, and ${output} holds neither. Name a .gpkg, .shp or .json file.`,
    );
  else if (measured && !replaceM)
    throw new InputError(
      `${measured.spec} has M values, which the rank would replace. Add --replace-m to allow that, or write to a .json file.`,
    );
  await checkOutput(job, settings);
}

function checkJsonOutput(job: Job, settings: OutputSettings): void {
  const { output } = settings;
  if (job.inputs.length > 1)
    throw new InputError(
      `${output} can hold the rank of one layer, and there are ${job.inputs.length}. Name a .gpkg file.`,
    );
  const isOutput = (path: string): boolean => existsSync(path) && realpathSync(path) === realpathSync(output);
  if (existsSync(output) && writeOptions(job, settings).inputs?.some((spec) => isOutput(parseSpec(spec).path)))
    throw new InputError(`${output} is an input, and a rank in JSON holds no geometry. Choose another output.`);
}

export async function writeRank(job: Job, rank: Rank, settings: RankOutputSettings, pace?: Pace): Promise<Written> {
  await checkRankOutput(job, settings);
  const { output } = settings;
  if (!isJson(output)) {
    const outputs = job.inputs.map((layer, i) => ({ layer, name: job.names[i], m: Float64Array.from(rank.step[i]) }));
    return writeLayers(output, outputs, writeOptions(job, settings, pace));
  }
  const { version, paths } = rankDocument(job.inputs[0].shapes, rank);
  await writeFileAtomically(output, (staged) => {
    const lines = paths.map((path) => JSON.stringify(path)).join(',\n');
    writeFileSync(staged, `{"version":${version},"paths":[\n${lines}\n]}\n`);
  }).catch((error) => {
    throw explain(error, 'write', output);
  });
  return { files: [output], warnings: [] };
}

/** The words after `tautline` that do what these settings do. */
export function rankArguments(settings: RankSettings): string[] {
  return commandArguments('rank', settings, [
    ...option('--objective', settings.objective),
    ...option('--algorithm', settings.algorithm),
    ...option('--seed', settings.seed),
    ...option('--replace-m', settings.replaceM),
  ]);
}
