import type { Answer, Bridge, Calls, Reply } from '../../service/api.js';
import { inAppTerms } from '../text/controls.js';

/** Present under Electron only. */
export const bridge = (window as { tautline?: Bridge }).tautline;

export const SERVICE_LOST = 'The page cannot reach Tautline. If it was stopped, start it again.';

async function send<T>(url: string, request: RequestInit): Promise<T> {
  const response = await fetch(url, request).catch((cause) => {
    throw new Error(SERVICE_LOST, { cause });
  });
  if (!response.ok) throw new Error(`Tautline refused a request (${response.status}): ${await response.text()}`);
  const reply = (await response.json()) as Reply<T>;
  if ('error' in reply) throw new Error(inAppTerms(reply.error));
  return reply.value;
}

/** Calls the service. A refusal is thrown, with a message for the user. */
export function call<Name extends keyof Calls>(
  name: Name,
  ...[request]: Parameters<Calls[Name]>
): Promise<Answer<Name>> {
  return send(`api/${name}`, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(request ?? {}),
  });
}

/** Paths at which the service can read dropped files. A browser hides the real ones, so its files are uploaded. */
export async function pathsOf(files: File[]): Promise<string[]> {
  const drop = crypto.randomUUID();
  const paths = [];
  for (const file of files) {
    const url = `api/upload?${new URLSearchParams({ drop, name: file.name })}`;
    paths.push(bridge?.pathOf(file) || (await send<string>(url, { method: 'PUT', body: file })));
  }
  return paths;
}
