/** A store remembers what its legs were made with, so that no track is ever made by two sets of rules. */
import { InputError } from '../model/errors.js';
import { rebuildTrack } from './ingest.js';
import type { Policy } from './legs.js';
import { LIMITS } from './limits.js';
import { Unavailable, type Store } from './stores/store.js';
import type { Tables } from './stores/tables.js';

/** The options in which two sets of settings differ, in words. An entry that is absent is an option not given. */
function differences(stored: Policy['settings'], wanted: Policy['settings']): string[] {
  return Object.keys({ ...stored, ...wanted })
    .filter((name) => stored[name] !== wanted[name])
    .map((name) => `--${name} was ${stored[name] ?? 'not given'} and is now ${wanted[name] ?? 'not given'}`);
}

/** Gives a new store its settings. With `rebuild`, a store that has others takes these, and its legs are made again. */
export async function adoptSettings(store: Store, policy: Policy, rebuild = false): Promise<void> {
  await store.write(async (tables) => {
    await tables.claimStore();
    const stored = await tables.settings();
    if (stored !== null) {
      const changed = differences(JSON.parse(stored), policy.settings);
      if (changed.length === 0) return;
      if (JSON.parse(stored).crs !== policy.settings.crs)
        throw new InputError(
          `${store.name} holds fixes in ${JSON.parse(stored).crs}. Give that as --crs, or use another store.`,
        );
      if (!rebuild)
        throw new InputError(
          `${store.name} was made with other settings: ${changed.join('; ')}. ` +
            `Give the same ones, or add --rebuild to simplify its fixes again.`,
        );
    }
    await tables.putSettings(JSON.stringify(policy.settings));
    for (let after: string | undefined = ''; after !== undefined;) {
      const tracks = await tables.tracksAfter(after, {}, LIMITS.tracksInPage);
      for (const track of tracks) await rebuildTrack(tables, track, policy);
      after = tracks.at(-1)?.id;
    }
  });
}

/** Refuses to go on once another server has rebuilt the store. */
export async function checkSettings(tables: Tables, policy: Policy): Promise<void> {
  const changed = differences(JSON.parse((await tables.settings()) ?? '{}'), policy.settings);
  if (changed.length > 0)
    throw new Unavailable(`The store was rebuilt with other settings. Start this server again with those.`);
}
