import type { Receipt } from './api.js';
import type { Fix } from './fixes.js';
import { ingest } from './ingest.js';
import type { Policy } from './legs.js';
import { checkSettings } from './settings.js';
import { Unavailable, type Store } from './stores/store.js';
import { TailCache } from './tail-cache.js';

const FIXES_IN_COMMIT = 10_000;

interface Waiting {
  fixes: Fix[];
  resolve(receipt: Receipt): void;
  reject(error: unknown): void;
}

/** The one way from batches to a store. Batches that arrive during a commit share the next, and its wait for the disk. */
export class Writer {
  private readonly queue: Waiting[] = [];
  private working?: Promise<void>;

  constructor(
    private readonly store: Store,
    private readonly policy: Policy,
    private readonly tails = new TailCache(),
  ) {}

  /** Resolves once the whole batch is on disk. */
  write(fixes: Fix[]): Promise<Receipt> {
    return new Promise((resolve, reject) => {
      this.queue.push({ fixes, resolve, reject });
      this.working ??= this.work();
    });
  }

  async idle(): Promise<void> {
    await this.working;
  }

  private async work(): Promise<void> {
    while (this.queue.length > 0) {
      // Lets answers go out, and the requests that came meanwhile join the queue.
      await new Promise(setImmediate);
      let [batches, fixes] = [0, 0];
      while (batches < this.queue.length && fixes < FIXES_IN_COMMIT) fixes += this.queue[batches++].fixes.length;
      await this.commit(this.queue.splice(0, batches));
    }
    this.working = undefined;
  }

  private async commit(group: Waiting[]): Promise<void> {
    const fixes = ([] as Fix[]).concat(...group.map((batch) => batch.fixes));
    try {
      const { isNew } = await this.store.write(async (tables) => {
        await checkSettings(tables, this.policy);
        return ingest(tables, fixes, this.policy, this.tails);
      });
      let at = 0;
      for (const { fixes, resolve } of group) {
        const stored = isNew.subarray(at, (at += fixes.length)).reduce((count, one) => count + one, 0);
        resolve({ received: fixes.length, stored });
      }
    } catch (error) {
      this.tails.clear();
      // Those behind would only wait for the same time-out in turn.
      if (error instanceof Unavailable) group.push(...this.queue.splice(0));
      for (const { reject } of group) reject(error);
    }
  }
}
