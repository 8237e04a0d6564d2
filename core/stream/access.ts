import { createHash, timingSafeEqual } from 'node:crypto';
import type { MiddlewareHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';

export const isLoopback = (host: string): boolean => /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** With a token, demands it. Without one, keeps web pages out: they reach loopback too, through the user's browser. */
export function access(token: string | undefined): MiddlewareHandler {
  return ({ req }, next) => {
    if (token === undefined) {
      const host = req.header('host') ?? '';
      if (!isLoopback(host.replace(/:\d+$/, '')) || (req.header('origin') ?? `http://${host}`) !== `http://${host}`)
        throw new HTTPException(403, {
          message: 'Without a token, this server answers only programs that call it by its loopback address.',
        });
    } else if (req.path !== '/health') {
      const given = req.header('authorization')?.replace(/^Bearer +/i, '') ?? req.query('token') ?? '';
      if (!timingSafeEqual(digest(given), digest(token)))
        throw new HTTPException(401, { message: "Send the server's token, as Authorization: Bearer TOKEN." });
    }
    return next();
  };
}
