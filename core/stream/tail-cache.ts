import type { Tail } from './legs.js';
import { LIMITS } from './limits.js';

/**
 * The tails of the tracks that reported last. A track only ever gains fixes, so their count tells whether a tail is
 * still current, whatever other servers have done meanwhile.
 */
export class TailCache {
  private readonly entries = new Map<string, { tail: Tail; trackFixes: number }>();
  private fixes = 0;

  constructor(private readonly mostTracks: number = LIMITS.cachedTracks) {}

  /** Removes a track's tail, and gives it if it is that of a track of so many fixes. */
  take(id: string, trackFixes?: number): Tail | undefined {
    const entry = this.entries.get(id);
    if (!entry) return undefined;
    this.entries.delete(id);
    this.fixes -= entry.tail.run.time.length;
    return entry.trackFixes === trackFixes ? entry.tail : undefined;
  }

  put(id: string, trackFixes: number, tail: Tail): void {
    this.take(id);
    this.entries.set(id, { tail, trackFixes });
    this.fixes += tail.run.time.length;
    if (!this.isOver(1)) return;
    // Making room in bulk keeps the map from being walked over its deleted entries at every call.
    for (const oldest of this.entries.keys()) {
      this.take(oldest);
      if (!this.isOver(0.9)) return;
    }
  }

  clear(): void {
    this.entries.clear();
    this.fixes = 0;
  }

  private isOver(share: number): boolean {
    return this.entries.size > share * this.mostTracks || this.fixes > share * LIMITS.cachedFixes;
  }
}
