import { EventSourceParserStream, type EventSourceMessage } from 'eventsource-parser/stream';
import type { Refusal } from '../../core/stream/api.js';
import { InputError } from '../../core/model/errors.js';
import type { Source } from '../api.js';
import { parseAddress } from './address.js';

const PATIENCE_MS = 10_000;

/** Reads from the stream server that the user named, and from nowhere else: it follows no redirect. */
export class StreamClient {
  /** Without a token. */
  readonly address: string;
  private readonly headers: Record<string, string>;

  constructor(
    { spec, live }: Source,
    private readonly signal: AbortSignal,
  ) {
    const { address, token = live?.token } = parseAddress(spec);
    this.address = address;
    this.headers = token ? { Authorization: `Bearer ${token}` } : {};
  }

  async get<Body>(path: string): Promise<Body> {
    const controller = new AbortController();
    const deadline = setTimeout(() => controller.abort(), PATIENCE_MS);
    try {
      const response = await this.request(path, AbortSignal.any([this.signal, controller.signal]));
      return (await response.json().catch(() => Promise.reject(this.stranger()))) as Body;
    } finally {
      clearTimeout(deadline);
    }
  }

  /** Until the connection ends. */
  async events(signal: AbortSignal): Promise<AsyncIterable<EventSourceMessage>> {
    const { body } = await this.request('/events', AbortSignal.any([this.signal, signal]));
    if (!body) throw this.stranger();
    return body.pipeThrough(new TextDecoderStream()).pipeThrough(new EventSourceParserStream());
  }

  stranger(): InputError {
    return new InputError(
      `${this.address} is not a Tautline stream server. Give the address that "tautline stream" prints.`,
    );
  }

  private async request(path: string, signal: AbortSignal): Promise<Response> {
    if (!path.startsWith('/')) throw this.stranger();
    const response = await fetch(this.address + path, { headers: this.headers, redirect: 'manual', signal }).catch(
      () => {
        throw new InputError(
          `${this.address} does not answer. Check the address, and that the stream server is running.`,
        );
      },
    );
    if (response.ok) return response;
    if (response.status === 401) throw new InputError(`${this.address} wants its token. Add the layer again with it.`);
    const refusal = (await response.json().catch(() => undefined)) as Partial<Refusal> | undefined;
    if (response.status === 503)
      throw new InputError(`${this.address} is unavailable for now. ${refusal?.error ?? ''}`);
    throw refusal?.error ? new InputError(`${this.address} says: ${refusal.error}`) : this.stranger();
  }
}
