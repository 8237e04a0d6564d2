/** Progress on standard error, and what Ctrl-C does meanwhile. */
import { constants } from 'node:os';
import { Pace, type Progress } from '../core/model/pace.js';
import { printable } from './print.js';

interface Display {
  show(progress: Progress): void;
  clear(): void;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Work that ends sooner shows no bar. */
const BAR_AFTER_MS = 200;
const LOG_EVERY_MS = 2000;
const startedAt = performance.now();
let loggedAt = startedAt;

/** The user stopped the command, and it has cleaned up. */
export class Interrupted extends Error {
  readonly exitCode: number;

  constructor(signal: NodeJS.Signals) {
    super(`Stopped by ${signal}.`);
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** For work that touches no file. Ctrl-C ends the process at once, even inside a loop that cannot pause. */
export async function withProgress<T>(work: (pace: Pace) => Promise<T>, signal?: AbortSignal): Promise<T> {
  const display = process.stderr.isTTY && process.env.TERM !== 'dumb' ? await bar() : log;
  try {
    return await work(new Pace({ onProgress: display.show, signal }));
  } finally {
    display.clear();
  }
}

/** For work that reads or writes files. Ctrl-C cancels it through its pace, so that it can clean up. */
export async function withFileProgress<T>(work: (pace: Pace) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const stop = (signal: NodeJS.Signals): void => controller.abort(new Interrupted(signal));
  for (const signal of STOP_SIGNALS) process.once(signal, stop);
  try {
    const result = await withProgress(work, controller.signal);
    // A signal that came during the last synchronous stretch is delivered only when the event loop next polls.
    for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate);
    controller.signal.throwIfAborted();
    return result;
  } catch (error) {
    throw controller.signal.aborted ? controller.signal.reason : error;
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}

async function bar(): Promise<Display> {
  const { SingleBar, Presets } = (await import('cli-progress')).default;
  // The terminal's modes are left alone, since Ctrl-C gives no chance to restore them.
  const format = '{bar} {percentage}% {stage}';
  const line = new SingleBar({ format, barsize: 24, clearOnComplete: true, linewrap: true }, Presets.shades_classic);
  return {
    show({ stage, fraction }) {
      if (performance.now() - startedAt < BAR_AFTER_MS) return;
      const payload = { stage: printable(stage) };
      if (line.isActive) line.update(fraction, payload);
      else line.start(1, fraction, payload);
    },
    clear: () => line.stop(),
  };
}

/** Where standard error is not a terminal, a long run writes a plain line now and then. */
const log: Display = {
  show({ stage, fraction }) {
    if (performance.now() - loggedAt < LOG_EVERY_MS) return;
    loggedAt = performance.now();
    process.stderr.write(`${printable(stage)}: ${Math.floor(100 * fraction)}%\n`);
  },
  clear() {},
};
