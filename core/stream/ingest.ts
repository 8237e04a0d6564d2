import type { Change } from './api.js';
import {
  boxOf,
  compareFixes,
  compareKeys,
  emptyRun,
  joinRuns,
  lastKey,
  runOf,
  unionOf,
  type Fix,
  type Run,
} from './fixes.js';
import { applyInsideRules, type Disturbance } from './inside/index.js';
import { advance, type Leg, type Policy, type Tail } from './legs.js';
import { redo } from './redo.js';
import type { Track } from './stores/store.js';
import type { Tables } from './stores/tables.js';
import type { TailCache } from './tail-cache.js';

export interface Ingested {
  /** 1 for each fix that the store did not hold yet. */
  isNew: Uint8Array;
  changes: Change[];
}

/**
 * Stores fixes and brings their tracks up to date, inside one transaction. If that fails, `tails` is ahead of the store
 * and must be cleared.
 */
export async function ingest(tables: Tables, fixes: Fix[], policy: Policy, tails: TailCache): Promise<Ingested> {
  const known = await tables.claimTracks([...new Set(fixes.map((fix) => fix.id))]);
  const isNew = await tables.addFixes(fixes);
  const tracks: Track[] = [];
  const changes: Change[] = [];
  const disturbances: Disturbance[] = [];
  const legs: Leg[] = [];

  for (const [id, added] of byTrack(fixes.filter((_, i) => isNew[i]))) {
    const before = known.get(id);
    const track = withFixes(id, before, added);
    const appended = !before || added.time[0] > before.latest[0];
    const tail: Tail | undefined = before ? tails.take(id, before.fixes) : { run: emptyRun(), horizon: -Infinity };
    let done;
    if (appended && tail) {
      const run = joinRuns([tail.run, added]);
      const step = advance(id, { run, horizon: tail.horizon }, tail.run.time.length, policy);
      for (const leg of step.closed) legs.push(leg);
      legs.push(step.open());
      done = { from: run.time[0], box: boxOf(run.xy), tail: step.tail };
    } else done = await redo(tables, id, added.time, policy);
    if (done.tail) tails.put(id, track.fixes, done.tail);
    const [t, x, y] = track.latest;
    tracks.push(track);
    changes.push({ id, from: done.from, fixes: track.fixes, latest: [x, y, t] });
    disturbances.push({ id, box: done.box, appended });
  }

  await tables.putTracks(tracks);
  await tables.putLegs(legs);
  if (policy.inside.length > 0)
    for (const [i, change] of changes.entries())
      change.from = Math.min(change.from, await applyInsideRules(tables, disturbances[i], policy));
  await tables.announce(changes);
  return { isNew, changes };
}

/** Makes the legs of a track again from all its fixes. */
export async function rebuildTrack(tables: Tables, { id, box }: Track, policy: Policy): Promise<void> {
  await tables.removeLegs(id);
  await redo(tables, id, Float64Array.of(-Infinity), policy);
  if (policy.inside.length > 0) await applyInsideRules(tables, { id, box, appended: false }, policy);
}

function* byTrack(fixes: Fix[]): Generator<[id: string, added: Run]> {
  const groups = new Map<string, Fix[]>();
  for (const fix of fixes) if (!groups.get(fix.id)?.push(fix)) groups.set(fix.id, [fix]);
  for (const [id, group] of groups) yield [id, runOf(group.sort(compareFixes))];
}

function withFixes(id: string, before: Track | undefined, added: Run): Track {
  const track = { id, fixes: added.time.length, start: added.time[0], latest: lastKey(added), box: boxOf(added.xy) };
  if (!before) return track;
  return {
    id,
    fixes: before.fixes + track.fixes,
    start: Math.min(before.start, track.start),
    latest: compareKeys(before.latest, track.latest) > 0 ? before.latest : track.latest,
    box: unionOf([before.box, track.box]),
  };
}
