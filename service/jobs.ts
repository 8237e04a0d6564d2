import type { Job, Task } from './api.js';
import { messageOf } from './failures.js';
import type { Note } from './workers/channel.js';

/** How many results a slot keeps, and how many ended jobs are remembered without one. */
const RESULTS_IN_A_SLOT = 4;
const REMEMBERED = 100;

const HAS_RESULT = new Set<Task['kind']>(['simplify', 'check', 'levels', 'rank']);
const hasResult = ({ kind, state, outcome }: Job): boolean => HAS_RESULT.has(kind) && state !== 'running' && !!outcome;

export interface Assignment {
  id: string;
  signal: AbortSignal;
  onNote(note: Note): void;
}

interface Listener {
  onChange(job: Job): void;
  /** Nothing more will be asked about this job, and its work has stopped. */
  onForget(id: string): void;
}

interface Entry {
  job: Job;
  controller: AbortController;
  /** Settles when the work has stopped, which for a cancelled job is later than its state says. */
  stopped: Promise<void>;
}

/** The state of every job. In a slot, a newer job cancels the older one and starts when that has stopped. */
export class Jobs {
  private readonly entries = new Map<string, Entry>();
  private nextId = 1;

  constructor(private readonly listener: Listener) {}

  start(kind: Task['kind'], slot: string | undefined, work: (assignment: Assignment) => Promise<unknown>): Job {
    const older = [...this.entries.values()].filter(({ job }) => slot !== undefined && job.slot === slot);
    for (const { job } of older) this.cancel(job.id);

    const id = `job-${this.nextId++}`;
    const controller = new AbortController();
    const { signal } = controller;
    const stopped = Promise.all(older.map((entry) => entry.stopped))
      .then(() => {
        signal.throwIfAborted();
        return work({ id, signal, onNote: (note) => this.update(id, note) });
      })
      .then(
        (outcome) => this.update(id, { state: 'done', outcome, progress: undefined }),
        (error) => this.update(id, { state: 'failed', error: messageOf(error), progress: undefined }),
      );
    const job: Job = { id, kind, slot, state: 'running', revision: 0 };
    this.entries.set(id, { job, controller, stopped });
    this.forgetOld();
    return job;
  }

  get(id: string): Job | undefined {
    return this.entries.get(id)?.job;
  }

  running(): Job[] {
    return [...this.entries.values()].map(({ job }) => job).filter(({ state }) => state === 'running');
  }

  cancel(id: string): void {
    if (this.get(id)?.state !== 'running') return;
    this.update(id, { state: 'cancelled', progress: undefined });
    this.entries.get(id)?.controller.abort();
  }

  /** Lets go of every job that has ended with a result. */
  forgetResults(): void {
    for (const entry of this.entries.values()) if (hasResult(entry.job)) this.forget(entry);
  }

  private forget({ job, stopped }: Entry): void {
    this.entries.delete(job.id);
    void stopped.then(() => this.listener.onForget(job.id));
  }

  private update(id: string, change: Partial<Omit<Job, 'outcome'> & { outcome: unknown }>): void {
    const entry = this.entries.get(id);
    if (entry?.job.state !== 'running') return;
    entry.job = { ...entry.job, ...change, revision: entry.job.revision + 1 } as Job;
    this.listener.onChange(entry.job);
  }

  private forgetOld(): void {
    const newerResults = new Map<string | undefined, number>();
    let newerOthers = 0;
    for (const entry of [...this.entries.values()].reverse()) {
      const { job } = entry;
      if (job.state === 'running') continue;
      if (hasResult(job)) {
        const newer = newerResults.get(job.slot) ?? 0;
        newerResults.set(job.slot, newer + 1);
        if (newer < RESULTS_IN_A_SLOT) continue;
      } else if (newerOthers++ < REMEMBERED) continue;
      this.forget(entry);
    }
  }
}
