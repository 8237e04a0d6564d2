export interface Progress {
  /** What is being done, in words for the user. */
  stage: string;
  /** How much of this stage is done, from 0 to 1. */
  fraction: number;
}

export interface Watch {
  onProgress?: (progress: Progress) => void;
  /** Stops the work: its promise is rejected with the signal's reason. */
  signal?: AbortSignal;
}

const INTERVAL_MS = 50;
const WORK_BETWEEN_CLOCK_READS = 1024;

/** Progress and cancellation for long work. In a loop: `if (pace.advance(n)) await pace.pause();` */
export class Pace {
  private stage = '';
  private total = 0;
  private done = 0;
  private nextClockRead = 0;
  private reportedAt = 0;
  private pauseDue = false;

  constructor(private readonly watch: Watch = {}) {}

  begin(stage: string, total: number): void {
    this.stage = stage;
    this.total = total;
    this.done = this.nextClockRead = 0;
    this.report();
  }

  /** Counts work done, and is true when it is time to pause. Cheap enough for a loop over chords. */
  advance(amount = 1): boolean {
    this.done += amount;
    if (this.done >= this.nextClockRead) {
      this.nextClockRead = this.done + Math.min(WORK_BETWEEN_CLOCK_READS, this.total / 1000);
      this.pulse();
    }
    return this.pauseDue;
  }

  /** For code that cannot pause: reports, with `ahead` more work done than was counted, and throws if cancelled. */
  pulse(ahead = 0): void {
    if (performance.now() - this.reportedAt < INTERVAL_MS) return;
    this.pauseDue = true;
    this.report(ahead);
  }

  /** Lets the event loop run, so that a cancellation can arrive. */
  async pause(): Promise<void> {
    this.pauseDue = false;
    if (!this.watch.signal) return;
    await new Promise((resume) => setTimeout(resume));
    this.watch.signal.throwIfAborted();
  }

  private report(ahead = 0): void {
    this.reportedAt = performance.now();
    const fraction = this.total > 0 ? Math.min(1, (this.done + ahead) / this.total) : 0;
    this.watch.onProgress?.({ stage: this.stage, fraction });
    this.watch.signal?.throwIfAborted();
  }
}
