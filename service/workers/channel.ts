/** What passes between the service and a worker process. */

export type ToWorker = { id: number; method: string; request: unknown } | { id: number; cancel: true };

/** Only `value` means success: under Electron a killed process exits with 0. */
export type FromWorker = { id: number } & ({ note: unknown } | { value: unknown } | { error: string; input: boolean });

export interface Child {
  send(message: ToWorker): void;
  kill(): void;
}

export interface ChildListener {
  onMessage(message: FromWorker): void;
  /** The process has ended, or could not start. It may be said twice. */
  onEnd(): void;
}

/** Starts a worker: a child process in browser mode, a utility process under Electron. */
export type Spawn = (listener: ChildListener) => Child;

/** What a worker's method is given beside its request. */
export interface Call<Note = never> {
  signal: AbortSignal;
  /** Tells the caller something before the end. */
  notify(note: Note): void;
}
