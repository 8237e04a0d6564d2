import type { IncomingMessage } from 'node:http';
import { HTTPException } from 'hono/http-exception';
import { LIMITS } from './limits.js';

/** Reads request bodies, and counts those in hand so that no number of clients can fill the memory. */
export class Bodies {
  private inHand = 0;

  /** The body counts until `use` has ended. */
  async read<T>(request: IncomingMessage, use: (body: Buffer) => Promise<T>): Promise<T> {
    if (Number(request.headers['content-length']) > LIMITS.bodyBytes) throw tooLarge();
    if ((request.headers['content-encoding'] ?? 'identity') !== 'identity')
      throw new HTTPException(415, { message: 'Send the body as it is, without Content-Encoding.' });
    const chunks: Buffer[] = [];
    let size = 0;
    try {
      for await (const chunk of request.iterator({ destroyOnReturn: false })) {
        chunks.push(chunk);
        size += chunk.length;
        this.inHand += chunk.length;
        if (size > LIMITS.bodyBytes) throw tooLarge();
        if (this.inHand > LIMITS.waitingBytes)
          throw new HTTPException(503, { message: 'Too many fixes are waiting for the store. Send the batch again.' });
      }
      return await use(Buffer.concat(chunks.splice(0)));
    } finally {
      this.inHand -= size;
    }
  }
}

const tooLarge = (): HTTPException =>
  new HTTPException(413, { message: `The body is over ${LIMITS.bodyBytes / 2 ** 20} MiB. Send smaller batches.` });
