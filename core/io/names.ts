import { basename, extname } from 'node:path';

export const extensionOf = (path: string): string => extname(path).toLowerCase();

/** The name of a file without its folder and extension. */
export const stemOf = (path: string): string => basename(path, extname(path));

/** The longest start of a text that takes at most `bytes` in UTF-8. */
export function cutToBytes(text: string, bytes: number): string {
  if (Buffer.byteLength(text) <= bytes) return text;
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read);
}

/** Makes names differ in more than case, by numbering later ones. Names that can stay as they are do. */
export function distinctNames(names: readonly string[], mostBytes = Infinity): string[] {
  const taken = new Set<string>();
  const take = (name: string): boolean => !taken.has(name.toLowerCase()) && Boolean(taken.add(name.toLowerCase()));
  const stays = names.map((name) => name !== '' && Buffer.byteLength(name) <= mostBytes && take(name));
  let number = 1;
  return names.map((name, i) => {
    if (stays[i]) return name;
    let candidate = cutToBytes(name || `field_${i + 1}`, mostBytes);
    for (; !take(candidate); number++)
      candidate = `${cutToBytes(name || 'field', mostBytes - `_${number}`.length)}_${number}`;
    return candidate;
  });
}

/** `wanted`, numbered if one of `taken` has that name. */
export const freeName = (wanted: string, taken: readonly string[]): string =>
  distinctNames([...taken, wanted])[taken.length];
