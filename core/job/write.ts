import { writeLayers } from '../io/index.js';
import type { Pace } from '../model/pace.js';
import type { Job } from './build.js';
import type { OutputSettings } from './settings.js';

export interface Written {
  files: string[];
  warnings: string[];
}

/** Writes what the masks keep of each input, in its own CRS and under its name in the job. */
export function writeJob(job: Job, keep: Uint8Array[], settings: OutputSettings, pace?: Pace): Promise<Written> {
  const { output, overwrite, viaGdal } = settings;
  const outputs = job.inputs.map((layer, i) => ({ layer, name: job.names[i], keep: keep[i] }));
  return writeLayers(output, outputs, { overwrite, viaGdal, pace });
}
