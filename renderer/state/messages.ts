import { setState, type Message } from './store.js';

const MOST_MESSAGES = 500;
const SHOWN_MS = { info: 4000, warning: 12_000 };
let lastId = 0;

/** Shows a message over the map and adds it to the log. An error stays until it is dismissed. */
export function notify(level: Message['level'], text: string): void {
  const id = ++lastId;
  setState(({ messages }) => ({
    messages: [
      ...messages.filter((message) => message.text !== text).slice(1 - MOST_MESSAGES),
      { id, level, text, time: new Date() },
    ],
  }));
  if (level !== 'error') setTimeout(() => dismiss(id), SHOWN_MS[level]);
}

export function dismiss(id: number): void {
  setState(({ messages }) => ({
    messages: messages.map((message) => (message.id === id ? { ...message, dismissed: true } : message)),
  }));
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Lets work go on by itself, and tells the user if it fails. */
export function attempt(work: unknown): void {
  Promise.resolve(work).catch((error) => notify('error', messageOf(error)));
}
