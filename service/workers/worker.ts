import { InputError } from '../../core/model/errors.js';
import type { Child, FromWorker, Spawn } from './channel.js';
import type { Methods } from './methods.js';

/** How long a cancelled call may take to stop before its process is killed. */
const GRACE_MS = 1500;

const LOST =
  'The process that did this work stopped, perhaps for lack of memory. The project is unharmed, so you can try again.';

export class WorkerLost extends Error {}

export type RequestOf<Name extends keyof Methods> = Parameters<Methods[Name]>[0];
export type AnswerOf<Name extends keyof Methods> = Awaited<ReturnType<Methods[Name]>>;

export interface CallOptions<Note> {
  signal?: AbortSignal;
  onNote?(note: Note): void;
}

/** A process that starts when it is first needed, and again after it is lost. It holds nothing but caches. */
export class Worker {
  private child?: Child;
  private nextId = 0;
  private readonly waiting = new Map<number, (message: FromWorker | WorkerLost) => void>();

  constructor(private readonly spawn: Spawn) {}

  call<Name extends keyof Methods, Note = never>(
    method: Name,
    request: RequestOf<Name>,
    { signal, onNote }: CallOptions<Note> = {},
  ): Promise<AnswerOf<Name>> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const id = this.nextId++;
      const child = this.start();
      let deadline: NodeJS.Timeout | undefined;
      const cancel = (): void => {
        child.send({ id, cancel: true });
        deadline = setTimeout(() => this.stop(), GRACE_MS);
      };
      signal?.addEventListener('abort', cancel);
      this.waiting.set(id, (message) => {
        if ('note' in message) return onNote?.(message.note as Note);
        this.waiting.delete(id);
        clearTimeout(deadline);
        signal?.removeEventListener('abort', cancel);
        if (message instanceof WorkerLost) reject(message);
        else if ('error' in message) reject(message.input ? new InputError(message.error) : new Error(message.error));
        else resolve(message.value as AnswerOf<Name>);
      });
      child.send({ id, method, request });
    });
  }

  start(): Child {
    if (this.child) return this.child;
    const child = this.spawn({
      onMessage: (message) => this.waiting.get(message.id)?.(message),
      onEnd: () => this.child === child && this.stop(),
    });
    return (this.child = child);
  }

  /** Ends the process. Calls under way fail with WorkerLost. */
  stop(): void {
    const { child } = this;
    this.child = undefined;
    child?.kill();
    for (const settle of [...this.waiting.values()]) settle(new WorkerLost(LOST));
  }
}
