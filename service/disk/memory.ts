import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, parse } from 'node:path';
import { z } from 'zod';
import { isInside } from './folders.js';

const MOST_RECENT = 10;

/** What is damaged falls back to its default, and what a later release added is kept. */
const stored = z.looseObject({
  version: z.number().catch(1),
  recent: z.array(z.string()).catch([]),
  folder: z.string().optional().catch(undefined),
  preferences: z.record(z.string(), z.unknown()).catch({}),
});
type Stored = z.output<typeof stored>;

/** What the app remembers between runs. The file is read each time, since several runs may share it. */
export class Memory {
  private readonly path: string;
  /** Stands in for a file that cannot be written, which is no reason to stop working. */
  private unwritten?: Stored;

  /** Files in the `unlisted` folders are the app's own, and are not remembered. */
  constructor(
    home: string,
    private readonly unlisted: string[],
  ) {
    this.path = join(home, 'settings.json');
  }

  recent(): string[] {
    return this.read().recent.filter(existsSync);
  }

  preferences(): Record<string, unknown> {
    return this.read().preferences;
  }

  lastFolder(): string {
    const { folder } = this.read();
    if (folder && existsSync(folder)) return folder;
    // An app started from an icon has the root as its working folder.
    return process.cwd() === parse(process.cwd()).root ? homedir() : process.cwd();
  }

  remember(paths: string[]): void {
    const files = paths.filter((path) => !this.unlisted.some((folder) => isInside(folder, path)));
    if (files.length === 0) return;
    const recent = [...new Set([...files, ...this.read().recent])].slice(0, MOST_RECENT);
    this.change({ recent, folder: dirname(files[0]) });
  }

  change(change: Partial<Stored>): void {
    const next = { ...this.read(), ...change };
    const draft = `${this.path}.${process.pid}`;
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      writeFileSync(draft, JSON.stringify(next, null, 2));
      renameSync(draft, this.path);
      this.unwritten = undefined;
    } catch {
      this.unwritten = next;
    }
  }

  private read(): Stored {
    try {
      return this.unwritten ?? stored.parse(JSON.parse(readFileSync(this.path, 'utf8')));
    } catch {
      return stored.parse({});
    }
  }
}
