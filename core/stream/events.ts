import type { SSEStreamingApi } from 'hono/streaming';
import type { Change } from './api.js';
import { LIMITS } from './limits.js';
import type { Listener } from './stores/store.js';

const HEARTBEAT_MS = 15_000;

/** What one client has yet to be told. A slow one hears of each track once, however often it changed. */
class Inbox {
  readonly changes = new Map<string, Change>();
  reset = true;
  open = true;
  wake = (): void => {};

  add(change: Change): void {
    const from = Math.min(change.from, this.changes.get(change.id)?.from ?? Infinity);
    this.changes.set(change.id, { ...change, from });
    if (this.changes.size > LIMITS.unreadChanges) this.startAgain();
    this.wake();
  }

  startAgain(): void {
    this.reset = true;
    this.changes.clear();
    this.wake();
  }

  close(): void {
    this.open = false;
    this.wake();
  }

  /** The events that are due, or after a quiet while a comment that keeps proxies from hanging up. */
  async next(): Promise<string> {
    if (!this.reset && this.changes.size === 0)
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, HEARTBEAT_MS);
        this.wake = () => resolve(clearTimeout(timer));
      });
    const events = [...this.changes.values()].map((change) => `event: change\ndata: ${JSON.stringify(change)}\n\n`);
    if (this.reset) events.unshift('event: reset\ndata: {}\n\n');
    this.reset = false;
    this.changes.clear();
    return events.join('') || ':\n\n';
  }
}

/** Passes a store's changes on as server-sent events. */
export class Events implements Listener {
  private readonly inboxes = new Set<Inbox>();

  get full(): boolean {
    return this.inboxes.size >= LIMITS.listeners;
  }

  changed(changes: Change[]): void {
    for (const inbox of this.inboxes) for (const change of changes) inbox.add(change);
  }

  reset(): void {
    for (const inbox of this.inboxes) inbox.startAgain();
  }

  close(): void {
    for (const inbox of this.inboxes) inbox.close();
  }

  /** Runs until the client leaves or the server stops. */
  async serve(stream: Pick<SSEStreamingApi, 'write' | 'onAbort'>): Promise<void> {
    const inbox = new Inbox();
    this.inboxes.add(inbox);
    stream.onAbort(() => inbox.close());
    while (inbox.open) await stream.write(await inbox.next());
    this.inboxes.delete(inbox);
  }
}
