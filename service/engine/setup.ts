/** From what the page sends to the settings and the job that the command would have. */
import { featureCount } from '../../core/geometry/shapes.js';
import {
  buildJob,
  layerNames,
  ruleOptions,
  spareById,
  type GoalSettings,
  type Job,
  type MethodSettings,
  type SceneSettings,
} from '../../core/job/index.js';
import { measureNamed } from '../../core/measures/index.js';
import { InputError } from '../../core/model/errors.js';
import type { Goal, LayerId, Setup } from '../api.js';
import { pointsOnMap } from '../map/projection.js';
import { Cache } from '../workers/cache.js';
import type { Call } from '../workers/channel.js';
import { layerOf, stocked, type AppLayer } from '../workers/layers.js';

export type Settings = SceneSettings & MethodSettings;

/** Worker threads are not known to be safe in Electron's utility processes. */
export const THREADS = process.versions.electron ? 1 : undefined;

const jobs = new Cache<Job>(1);

/** A field left blank is a setting not given. */
const given = (text: string | undefined): string | undefined => text?.trim() || undefined;

export const goalSettings = ({ kind, value }: Goal): GoalSettings => ({
  [kind === 'keep-each' ? 'keepEach' : kind]: value,
});

export async function fileLayers(ids: LayerId[], call: Call): Promise<AppLayer[]> {
  const layers: AppLayer[] = [];
  for (const id of ids) {
    if (stocked(id, call).source.live)
      throw new InputError(
        'A live layer is simplified by its server, and can only be a backdrop here. Change its role.',
      );
    layers.push(await layerOf(id, call));
  }
  return layers;
}

const idsOf = (members: { layer: LayerId }[]): LayerId[] => members.map(({ layer }) => layer);

export async function settingsOf({ inputs, context, rules, approach }: Setup, call: Call): Promise<Settings> {
  const layers = await fileLayers(idsOf(inputs), call);
  const sources = idsOf([...inputs, ...context]).map((id) => stocked(id, call).source);
  const crs = layers.find((layer) => layer.crs)?.crs;
  const names = layerNames(layers);
  const pins = await Promise.all(inputs.map(({ pins = [] }, i) => pointsOnMap(pins, layers[i].crs, crs)));
  return {
    ...approach,
    inputs: layers.map(({ spec }) => spec),
    context: context.map(({ layer, minDistance }) => ({
      file: stocked(layer, call).source.spec,
      minDistance: given(minDistance),
    })),
    ignore: rules.ignore,
    relax: given(rules.relax),
    // The command refuses a direction with nothing to take it from.
    direction: rules.direction && context.length > 0,
    minArea: given(rules.minArea),
    pins: pins.flat(),
    spares: inputs.flatMap(({ spared = [] }, i) =>
      spared
        .filter((feature) => feature < featureCount(layers[i].shapes))
        .map((feature) => spareById(names[i], layers[i].fid(feature))),
    ),
    tracks: sources.slice(0, inputs.length).find(({ track }) => track)?.track,
    encoding: sources.slice(0, inputs.length).find(({ encoding }) => encoding)?.encoding,
    viaGdal: sources.some(({ viaGdal }) => viaGdal),
  };
}

/** The scene stays the same object for as long as it can: the network and the audit's survey are kept with it. */
export async function jobOf(setup: Setup, call: Call): Promise<{ job: Job; settings: Settings }> {
  const settings = await settingsOf(setup, call);
  const job = await jobs.get(
    JSON.stringify([setup.inputs, setup.context, measureNamed(settings.measure).timed]),
    async () => {
      const [inputs, context] = [
        await fileLayers(idsOf(setup.inputs), call),
        await fileLayers(idsOf(setup.context), call),
      ];
      return buildJob({ inputs, context, pins: [] }, settings);
    },
  );
  return { job: { ...job, rules: ruleOptions(settings, job.crs) }, settings };
}

/** The page has shown what reading the layers found. */
export function newWarnings({ warnings, inputs, context }: Job): string[] {
  const known = [...inputs, ...context].flatMap((layer) => layer.warnings);
  return warnings.filter((warning) => !known.includes(warning));
}
