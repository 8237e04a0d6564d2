/** Results pass between processes as files in the service's own folder, so they outlive a lost worker. */
import { readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { Audit } from '../../core/audit/faults.js';
import type { Shapes } from '../../core/geometry/shapes.js';
import type { Crs } from '../../core/io/layer.js';
import type { Rank } from '../../core/methods/gradual/index.js';
import type { Levels } from '../../core/methods/progressive/index.js';
import { InputError } from '../../core/model/errors.js';
import type { Result } from '../../core/model/result.js';
import type { CheckTask, LevelsTask, RankTask, SimplifyTask } from '../api.js';

/** A task with what came of it. */
export type StoredResult =
  | (SimplifyTask & Pick<Result, 'keep' | 'keptBy'>)
  | (LevelsTask & { made: Levels })
  | (RankTask & { made: Rank })
  | CheckTask;

export interface StoredAudit extends Audit {
  /** Of its coordinates. */
  crs?: Crs;
}

/** A live layer at one moment: every fix, and which of them the server keeps. */
export interface Snapshot {
  ids: string[];
  shapes: Shapes;
  time: Float64Array;
  keep: Uint8Array;
  crs: Crs;
}

interface Stored {
  result: StoredResult;
  audit: StoredAudit;
  snapshot: Snapshot;
}

/** Ids come from the page, so they are never taken as paths. */
const pathOf = (folder: string, id: string, kind: keyof Stored): string =>
  join(folder, `${encodeURIComponent(id)}.${kind}`);

export async function store<Kind extends keyof Stored>(
  folder: string,
  id: string,
  kind: Kind,
  value: Stored[Kind],
): Promise<void> {
  const path = pathOf(folder, id, kind);
  const draft = `${path}.${process.pid}`;
  await writeFile(draft, serialize(value));
  await rename(draft, path);
}

export async function retrieve<Kind extends keyof Stored>(
  folder: string,
  id: string,
  kind: Kind,
): Promise<Stored[Kind]> {
  const bytes = await readFile(pathOf(folder, id, kind)).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw error;
    throw new InputError(
      `That ${kind} is not ready, or a newer one has replaced it. Wait for the latest, and try again.`,
    );
  });
  return deserialize(bytes);
}

export async function removeResult(folder: string, id: string): Promise<void> {
  await Promise.allSettled([rm(pathOf(folder, id, 'result')), rm(pathOf(folder, id, 'audit'))]);
}
