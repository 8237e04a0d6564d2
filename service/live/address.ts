import { InputError } from '../../core/model/errors.js';

/** A stream server's address as the user typed it, with its token taken apart. `host:port` will do. */
export function parseAddress(typed: string): { address: string; token?: string } {
  const text = typed.trim();
  const url = URL.parse(text.includes('://') ? text : `http://${text}`);
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:')
    throw new InputError(`"${typed}" is not the address of a stream server. Write it as http://127.0.0.1:8080.`);
  return { address: url.origin + url.pathname.replace(/\/+$/, ''), token: url.searchParams.get('token') ?? undefined };
}
