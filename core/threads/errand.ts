import type { MessagePort, Worker } from 'node:worker_threads';
import { retainCrew } from './crew.js';

/** What a worker is sent. It answers on `port` with each chunk's number and output, and then closes that. */
export interface Assignment {
  /** Of a task in engine-thread.bundle.ts. */
  name: string;
  input: unknown;
  chunks: number;
  /** The next chunk that nobody has taken. */
  counter: Int32Array;
  port: MessagePort;
}

/** Chunks that workers take, one after another, until none is left or the errand is ended. */
export class Errand<Output> {
  readonly outputs = new Map<number, Output>();
  private readonly counter: Int32Array;
  private readonly ports = new Set<MessagePort>();
  private release: (() => void) | undefined;
  private wake: (() => void) | undefined;

  constructor(
    name: string,
    input: unknown,
    private readonly chunks: number,
    workers: Worker[],
  ) {
    this.counter = new Int32Array(workers.length > 0 ? new SharedArrayBuffer(4) : new ArrayBuffer(4));
    if (workers.length > 0) this.release = retainCrew();
    for (const worker of workers) {
      const { port1: ours, port2: port } = new (process.getBuiltinModule('worker_threads').MessageChannel)();
      this.ports.add(ours);
      ours.on('message', (answer) => this.receive(answer));
      ours.on('close', () => this.ports.delete(ours) && this.wake?.());
      ours.unref();
      worker.postMessage({ name, input, chunks, counter: this.counter, port } satisfies Assignment, [port]);
    }
  }

  /** A chunk for this thread, if any is left. */
  take(): number | undefined {
    const chunk = Atomics.add(this.counter, 0, 1);
    return chunk < this.chunks ? chunk : undefined;
  }

  /** Takes in the answers that have come. */
  collect(): void {
    for (const port of this.ports)
      for (let mail; (mail = process.getBuiltinModule('worker_threads').receiveMessageOnPort(port));)
        this.receive(mail.message);
  }

  /** Whether a worker may still give an answer that is missing. */
  isPending(): boolean {
    this.collect();
    return this.ports.size > 0 && this.outputs.size < this.chunks;
  }

  /** Settles when a worker answers or ends, or else after a while. */
  news(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, milliseconds);
      this.wake = (): void => resolve(clearTimeout(timer));
    });
  }

  /** Workers finish the chunks that they have, to no purpose, and take no more. */
  end(): void {
    Atomics.store(this.counter, 0, this.chunks);
    this.leave();
  }

  /** Workers go on, and nobody hears their answers. */
  leave(): void {
    for (const port of this.ports) port.close();
    this.ports.clear();
    this.release?.();
    this.release = undefined;
  }

  private receive([chunk, output]: [number, Output]): void {
    this.outputs.set(chunk, output);
    this.wake?.();
  }
}
