import { InputError } from '../../core/model/errors.js';
import { WorkerLost } from '../failures.js';
import type { Child, FromWorker, Note, Spawn, Stock } from './channel.js';
import type { Methods } from './methods.js';

/** How long a cancelled call may take to stop before its process is killed, which costs a side its network. */
const GRACE_MS = 4000;

type RequestOf<Name extends keyof Methods> =
  Parameters<Methods[Name]> extends [] ? object : Parameters<Methods[Name]>[0];
type AnswerOf<Name extends keyof Methods> = Awaited<ReturnType<Methods[Name]>>;

interface CallOptions {
  signal?: AbortSignal;
  onNote?(note: Note): void;
}

/** A process that starts when it is first needed, and again after it is lost. It holds nothing but caches. */
export class Worker {
  private child?: Child;
  private retired = false;
  private nextId = 0;
  private readonly waiting = new Map<number, (message: FromWorker | WorkerLost) => void>();

  constructor(
    private readonly spawn: Spawn,
    private readonly stock: () => Stock,
  ) {}

  call<Name extends keyof Methods>(
    method: Name,
    request: RequestOf<Name>,
    { signal, onNote }: CallOptions = {},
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
        if ('note' in message) return onNote?.(message.note);
        this.waiting.delete(id);
        clearTimeout(deadline);
        signal?.removeEventListener('abort', cancel);
        if (message instanceof WorkerLost) reject(message);
        else if ('error' in message)
          reject(message.expected ? new InputError(message.error) : new Error(message.error));
        else resolve(message.value as AnswerOf<Name>);
      });
      child.send({ id, method, request, stock: this.stock() });
    });
  }

  start(): Child {
    if (this.retired) throw new WorkerLost();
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
    for (const settle of [...this.waiting.values()]) settle(new WorkerLost());
  }

  /** Stops for good. */
  retire(): void {
    this.retired = true;
    this.stop();
  }
}
