import type { Box } from '../../geometry/cells.js';
import { InputError } from '../../model/errors.js';
import type { Change, Health } from '../api.js';
import type { Key } from '../fixes.js';
import type { Tables } from './tables.js';

/** Of the tables' layout and meaning. A later release must open, or upgrade, every earlier one. */
export const SCHEMA_VERSION = 1;

export function checkVersion(version: number, store: string): void {
  if (version > SCHEMA_VERSION)
    throw new InputError(
      `${store} has version ${version} of the layout, from a later Tautline. Update Tautline to use it.`,
    );
}

export interface Track {
  id: string;
  fixes: number;
  /** The time of the first fix. */
  start: number;
  latest: Key;
  /** Around every fix. */
  box: Box;
}

export interface Listener {
  changed(changes: Change[]): void;
  /** Changes may have been missed. */
  reset(): void;
}

/** Fixes, legs and tracks, in transactions. */
export interface Store {
  readonly kind: Health['store'];
  /** For messages: it holds no password. */
  readonly name: string;
  /** Everything that `work` reads is of one moment. */
  read<T>(work: (tables: Tables) => Promise<T>): Promise<T>;
  /** Resolves once all that `work` wrote is durable. If it is rejected, all of it was stored or none. */
  write<T>(work: (tables: Tables) => Promise<T>): Promise<T>;
  /** Hears what any server of this store has announced, once that is committed. */
  listener?: Listener;
  close(): Promise<void>;
}

/** The store cannot work just now, and the same request may succeed later. */
export class Unavailable extends Error {
  override name = 'Unavailable';
}
