import { WorkerLost } from './failures.js';
import type { Spawn, Stock } from './workers/channel.js';
import { Worker } from './workers/worker.js';

/** The slots whose process stays, with its layers and its prepared network, for the next tolerance. */
const SIDES = ['left', 'right'];

/** The worker processes: one for the map, one for each side, and one for each other job while it runs. */
export class Crew {
  /** Answers quickly, and never simplifies. */
  readonly map: Worker;
  private readonly sides = new Map<string | undefined, Worker>();
  private readonly hired = new Set<Worker>();
  private readonly busy = new Set<Worker>();

  constructor(
    private readonly spawn: Spawn,
    private readonly stock: () => Stock,
  ) {
    this.map = new Worker(spawn, stock);
    for (const side of SIDES) this.sides.set(side, new Worker(spawn, stock));
  }

  /** Starts the processes that will be needed, so that the first layer does not wait for them. */
  warmUp(): void {
    for (const worker of [this.map, ...this.sides.values()]) worker.start();
  }

  /** A question may be lost with the process through no fault of its own, so it is asked once more. */
  readonly ask: Worker['call'] = (method, request) =>
    this.map
      .call(method, request)
      .catch((error) => (error instanceof WorkerLost ? this.map.call(method, request) : Promise.reject(error)));

  side(slot: string | undefined): Worker | undefined {
    return this.sides.get(slot?.split('@')[0]);
  }

  /** Pages share the sides' processes. One that finds its side busy with another page's job gets a process for this job. */
  async withWorker<Answer>(slot: string | undefined, work: (worker: Worker) => Promise<Answer>): Promise<Answer> {
    const side = this.side(slot);
    if (side && !this.busy.has(side)) {
      this.busy.add(side);
      return work(side).finally(() => this.busy.delete(side));
    }
    const worker = new Worker(this.spawn, this.stock);
    this.hired.add(worker);
    try {
      return await work(worker);
    } finally {
      this.hired.delete(worker);
      worker.stop();
    }
  }

  dismiss(): void {
    for (const worker of [this.map, ...this.sides.values(), ...this.hired]) worker.retire();
  }
}
