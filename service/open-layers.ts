import { setTimeout as sleep } from 'node:timers/promises';
import type { LayerId, OpenLayer, Source } from './api.js';
import type { Crew } from './crew.js';
import { WorkerLost } from './failures.js';
import type { Assignment } from './jobs.js';
import type { Note, StockedLayer } from './workers/channel.js';

const RESTART_MS = 1000;

/** Which layers are open. Their contents are in the workers. */
export class OpenLayers {
  readonly stocked: Record<LayerId, StockedLayer> = Object.create(null);
  private readonly followers = new Map<LayerId, AbortController>();
  private nextId = 1;

  constructor(
    private readonly crew: Crew,
    private readonly onLiveChange: (layer: OpenLayer) => void,
  ) {}

  async open(source: Source, assignment: Assignment): Promise<OpenLayer> {
    const id = `layer-${this.nextId++}`;
    const stocked: StockedLayer = (this.stocked[id] = { source, revision: 0 });
    const abandon = (): void => this.close(id);
    assignment.signal.addEventListener('abort', abandon);
    try {
      if (source.live) return await this.follow(id, stocked);
      const { layer, checksum } = await this.crew.map.call('open', { layer: id }, assignment);
      stocked.checksum = checksum;
      return layer;
    } catch (error) {
      abandon();
      throw error;
    }
  }

  close(id: LayerId): void {
    Reflect.deleteProperty(this.stocked, id);
    this.followers.get(id)?.abort();
    this.followers.delete(id);
  }

  closeAll(): void {
    for (const id of Object.keys(this.stocked)) this.close(id);
  }

  /** Resolves with the first state of a live layer, and goes on following it until it is closed. */
  private follow(id: LayerId, stocked: StockedLayer): Promise<OpenLayer> {
    const controller = new AbortController();
    const { signal } = controller;
    this.followers.set(id, controller);
    return new Promise((resolve, reject) => {
      const onNote = (note: Note): void => {
        if (!('outcome' in note)) return;
        const layer = { ...(note.outcome as OpenLayer), revision: ++stocked.revision };
        if (layer.revision === 1) resolve(layer);
        else this.onLiveChange(layer);
      };
      const keepFollowing = (): Promise<void> =>
        this.crew
          .withWorker(undefined, (worker) => worker.call('follow', { layer: id }, { signal, onNote }))
          .catch((error) =>
            error instanceof WorkerLost && stocked.revision > 0
              ? sleep(RESTART_MS, undefined, { signal }).then(keepFollowing)
              : Promise.reject(error),
          );
      keepFollowing().catch(reject);
    });
  }
}
