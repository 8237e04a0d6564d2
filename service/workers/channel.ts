/** What passes between the service and a worker process. */
import type { Pace, Progress } from '../../core/model/pace.js';
import type { LayerId, Source } from '../api.js';

/** What is open. It comes with every call, so a new process needs nothing else to take over from a lost one. */
export interface Stock {
  /** Where results and the snapshots of live layers lie. */
  folder: string;
  layers: Record<LayerId, StockedLayer>;
}

export interface StockedLayer {
  source: Source;
  revision: number;
  /** Of the geometry as first read. Every process reads the file for itself, and must find the same. */
  checksum?: number;
}

export type ToWorker = { id: number; method: string; request: unknown; stock: Stock } | { id: number; cancel: true };

/** What a call tells before its end. An outcome is the part of its answer that is ready. */
export type Note = { progress: Progress } | { outcome: unknown };

/** Only `value` means success: under Electron a killed process exits with 0. */
export type FromWorker = { id: number } & ({ note: Note } | { value: unknown } | { error: string; expected: boolean });

export interface Child {
  send(message: ToWorker): void;
  kill(): void;
}

interface ChildListener {
  onMessage(message: FromWorker): void;
  /** The process has ended, or could not start. It may be said twice. */
  onEnd(): void;
}

/** Starts a worker: a child process in browser mode, a utility process under Electron. */
export type Spawn = (listener: ChildListener) => Child;

/** What a worker's method is given beside its request. */
export interface Call {
  stock: Stock;
  signal: AbortSignal;
  /** Its progress reaches the caller as a note. */
  pace: Pace;
  notify(note: Note): void;
}
