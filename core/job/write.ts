import { checkTarget, writeLayers } from '../io/index.js';
import type { WriteOptions } from '../io/layer.js';
import type { Pace } from '../model/pace.js';
import type { Job } from './build.js';
import type { OutputSettings } from './settings.js';
import { isTrackLayer } from './time.js';

export interface Written {
  files: string[];
  warnings: string[];
}

/** Refuses now an output that `writeJob` would refuse after the work. */
export async function checkOutput(job: Job, settings: OutputSettings): Promise<void> {
  const check = (await trackWriters(job))?.checkTrackTarget ?? checkTarget;
  return check(settings.output, writeOptions(job, settings), job.names);
}

/** Writes what the masks keep of each input, in its own CRS and under its name in the job. */
export async function writeJob(job: Job, keep: Uint8Array[], settings: OutputSettings, pace?: Pace): Promise<Written> {
  const outputs = job.inputs.map((layer, i) => ({ layer, name: job.names[i], keep: keep[i] }));
  const write = (await trackWriters(job))?.writeTracks ?? writeLayers;
  return write(settings.output, outputs, { ...settings.tracks, ...writeOptions(job, settings, pace) });
}

/** Names every layer that the job read, so that none is replaced by accident. */
export function writeOptions(job: Job, { overwrite, viaGdal }: OutputSettings, pace?: Pace): WriteOptions {
  return { overwrite, viaGdal, pace, inputs: [...job.inputs, ...job.context, ...job.pins].map(({ spec }) => spec) };
}

async function trackWriters({ inputs }: Job): Promise<typeof import('../io/tracks/index.js') | undefined> {
  return inputs.some(isTrackLayer) ? import('../io/tracks/index.js') : undefined;
}
