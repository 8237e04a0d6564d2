/** Every bound that keeps a server's memory and answers small. docs/stream.md states them. */
export const LIMITS = {
  bodyBytes: 8 * 2 ** 20,
  /** Of all the bodies that are being received or wait for the store. */
  waitingBytes: 32 * 2 ** 20,
  idLength: 200,
  statusLength: 100,
  /** The most fixes that one window spans. Stored legs depend on these two. */
  window: 1000,
  stayWindow: 10_000,
  /** Open windows held in memory. The others are read back from the store when their track next reports. */
  cachedTracks: 50_000,
  cachedFixes: 1_000_000,
  tracksInPage: 1000,
  verticesInAnswer: 1_000_000,
  listeners: 256,
  /** Tracks whose changes one listener has not read yet. Past it, the listener is told to start again. */
  unreadChanges: 10_000,
} as const;
