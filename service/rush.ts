import { setTimeout as sleep } from 'node:timers/promises';

/** Long enough for the page to answer a result by asking for its tiles. */
const QUIET_MS = 120;
const LONGEST_WAIT_MS = 1000;

/** The work that a user is watching for. What can wait lets it pass, since there may be fewer cores than workers. */
export class Rush {
  private underWay = 0;
  private endedAt = -Infinity;

  async include<Value>(work: Promise<Value>): Promise<Value> {
    this.underWay++;
    try {
      return await work;
    } finally {
      this.underWay--;
      this.endedAt = Date.now();
    }
  }

  async lull(signal: AbortSignal): Promise<void> {
    const deadline = Date.now() + LONGEST_WAIT_MS;
    while ((this.underWay > 0 || Date.now() < this.endedAt + QUIET_MS) && Date.now() < deadline)
      await sleep(QUIET_MS / 4, undefined, { signal });
  }
}
