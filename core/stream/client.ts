import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../model/errors.js';
import type { Health, Receipt, Refusal } from './api.js';

const PATIENCE_MS = 60_000;
const RETRY_MS = 500;

/** Talks to a stream server. */
export class StreamClient {
  private readonly base: URL;
  private readonly headers: Record<string, string> = { 'Content-Type': 'application/x-ndjson' };

  constructor(url: string, token?: string) {
    if (!/^https?:\/\//i.test(url) || !URL.canParse(url))
      throw new InputError(`--to ${url} is not a URL. Give the one that tautline stream printed.`);
    this.base = new URL(url);
    this.base.pathname = this.base.pathname.replace(/(\/fixes)?\/*$/, '/');
    token ??= this.base.searchParams.get('token') ?? undefined;
    if (token !== undefined) this.headers.Authorization = `Bearer ${token}`;
  }

  async health(): Promise<Health> {
    const { answer } = await this.call<Health>('health');
    if (typeof answer.crs === 'string') return answer as Health;
    throw this.failure(answer.error ?? 'It does not answer as a Tautline stream does.');
  }

  /** Sends a batch again while the server is away or busy, which is safe since a repeat changes nothing. */
  async post(lines: string[]): Promise<Receipt> {
    for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(RETRY_MS)) {
      const { status, answer } = await this.call<Receipt>('fixes', lines.join('\n'));
      if (status === 200) return answer as Receipt;
      if ((status > 0 && status < 502) || Date.now() > deadline) {
        const line = answer.line ? ` The line was ${lines[answer.line - 1]}` : '';
        throw this.failure(`${answer.error ?? `It answered with status ${status}.`}${line}`);
      }
    }
  }

  /** The status is 0 if there was no answer. */
  private async call<T>(route: string, body?: string): Promise<{ status: number; answer: Partial<T & Refusal> }> {
    try {
      const request = {
        method: body ? 'POST' : 'GET',
        headers: this.headers,
        body,
        signal: AbortSignal.timeout(PATIENCE_MS),
      };
      const response = await fetch(new URL(route, this.base), { ...request, redirect: 'manual' });
      return {
        status: response.status,
        answer: ((await response.json().catch(() => null)) ?? {}) as Partial<T & Refusal>,
      };
    } catch (error) {
      const { message, cause } = error as Error & { cause?: NodeJS.ErrnoException };
      const refusal = { error: `No answer (${cause?.code ?? message}). Check --to, and that the server runs.` };
      return { status: 0, answer: refusal as Partial<T & Refusal> };
    }
  }

  private failure(cause: string): InputError {
    return new InputError(`${this.base.origin}${this.base.pathname}: ${cause}`);
  }
}
