import { closeSync, existsSync, fstatSync, openSync, readdirSync, readSync, statSync, writeSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import type { Pace } from '../../model/pace.js';
import { extensionOf, stemOf } from '../names.js';
import { Damage } from '../problems.js';

const CHUNK_BYTES = 1 << 20;

/** The files beside `path` that have its name and one of these extensions, in any case. */
export function companionsOf(path: string, extensions: readonly string[]): string[] {
  const folder = dirname(path);
  if (extensions.length === 0 || !existsSync(folder)) return [];
  const stem = stemOf(path).normalize();
  return readdirSync(folder)
    .filter((name) => extensions.includes(extensionOf(name)) && stemOf(name).normalize() === stem)
    .map((name) => join(folder, name));
}

/** The companion of `path` to read. Windows takes names in any case, so one that differs only in case will do. */
export function companionOf(path: string, extension: string): string | undefined {
  const expected = companionName(path, extension);
  if (existsSync(expected)) return expected;
  const folded = basename(expected).normalize().toLowerCase();
  const found = readdirSync(dirname(path)).find((name) => name.normalize().toLowerCase() === folded);
  return found && join(dirname(path), found);
}

/** The name for a new companion of `path`, whose extension is in upper case if that of `path` is. */
export function companionName(path: string, extension: string): string {
  const own = extname(path);
  return path.slice(0, path.length - own.length) + (own === own.toUpperCase() ? extension.toUpperCase() : extension);
}

/** Changes whenever the file does. Empty if there is no such file. */
export function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats ? `${stats.size} ${stats.mtimeMs}` : '';
}

/** Reads a file through one buffer that moves along it. */
export class FileWindow {
  readonly size: number;
  bytes = Buffer.alloc(0);
  view = new DataView(this.bytes.buffer);
  private readonly descriptor: number;
  private start = 0;
  private end = 0;

  constructor(
    path: string,
    private readonly chunkBytes = CHUNK_BYTES,
  ) {
    this.descriptor = openSync(path, 'r');
    this.size = fstatSync(this.descriptor).size;
  }

  /** Brings a stretch of the file into `bytes` and `view`, and returns where it starts in them. */
  show(offset: number, length: number): number {
    if (offset >= this.start && offset + length <= this.end) return offset - this.start;
    if (offset + length > this.size) throw new Damage('it is cut short');
    // A jump reads no more than it must: the next stretch may be anywhere.
    const ahead = offset >= this.start && offset <= this.end + this.chunkBytes ? this.chunkBytes : 0;
    const wanted = Math.min(Math.max(length, ahead), this.size - offset);
    if (wanted > this.bytes.length) {
      this.bytes = Buffer.allocUnsafeSlow(wanted);
      this.view = new DataView(this.bytes.buffer);
    }
    for (let done = 0; done < wanted;) {
      const read = readSync(this.descriptor, this.bytes, done, Math.min(wanted - done, 1 << 30), offset + done);
      if (read === 0) throw new Damage('it is cut short');
      done += read;
    }
    this.start = offset;
    this.end = offset + wanted;
    return 0;
  }

  /** A stretch of the file, valid until the window next moves. */
  slice(offset: number, length: number): Buffer {
    const at = this.show(offset, length);
    return this.bytes.subarray(at, at + length);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

/** The first bytes of a file. */
export function readStart(path: string, length: number): Buffer {
  const file = new FileWindow(path, 0);
  try {
    return file.slice(0, Math.min(length, file.size));
  } finally {
    file.close();
  }
}

/** Bytes that grow at their end. Numbers are little-endian. */
export class ByteSink {
  bytes = Buffer.allocUnsafeSlow(1 << 16);
  view = new DataView(this.bytes.buffer);
  length = 0;

  /** Adds room, which holds anything until it is filled, and returns where it starts. Renews `bytes` and `view`. */
  claim(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.bytes.length) {
      const larger = Buffer.allocUnsafeSlow(Math.max(this.length, 2 * this.bytes.length));
      this.bytes.copy(larger, 0, 0, at);
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    }
    return at;
  }

  uint32(value: number): void {
    const at = this.claim(4);
    this.view.setUint32(at, value, true);
  }

  float64(value: number): void {
    const at = this.claim(8);
    this.view.setFloat64(at, value, true);
  }

  append(bytes: Uint8Array): void {
    const at = this.claim(bytes.length);
    this.bytes.set(bytes, at);
  }

  text(text: string): void {
    const at = this.claim(3 * text.length);
    this.length = at + this.bytes.write(text, at);
  }

  /** Valid until the sink next changes. */
  contents(): Buffer {
    return this.bytes.subarray(0, this.length);
  }
}

/** A sink that drains into a new file. */
export class FileSink extends ByteSink {
  private drained = 0;

  constructor(private readonly descriptor: number) {
    super();
  }

  get size(): number {
    return this.drained + this.length;
  }

  /** Call between records, to keep the memory small. */
  drain(leastBytes = CHUNK_BYTES): void {
    if (this.length < leastBytes) return;
    this.writeAt(this.drained, this.contents());
    this.drained += this.length;
    this.length = 0;
  }

  /** Fills in a header whose contents were not known at first. */
  rewriteStart(bytes: Uint8Array): void {
    this.drain(0);
    this.writeAt(0, bytes);
  }

  private writeAt(offset: number, bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;)
      done += writeSync(this.descriptor, bytes, done, Math.min(bytes.length - done, 1 << 30), offset + done);
  }
}

export async function writeThroughSink<T>(path: string, fill: (sink: FileSink) => Promise<T> | T): Promise<T> {
  const descriptor = openSync(path, 'w');
  try {
    const sink = new FileSink(descriptor);
    const result = await fill(sink);
    sink.drain(0);
    return result;
  } finally {
    closeSync(descriptor);
  }
}

/** Copies a file's contents, and not its permissions: the original may be read-only. */
export async function copyBytes(source: string, target: string, pace: Pace): Promise<void> {
  const file = new FileWindow(source);
  try {
    await writeThroughSink(target, async (sink) => {
      for (let at = 0; at < file.size; at += CHUNK_BYTES) {
        sink.append(file.slice(at, Math.min(CHUNK_BYTES, file.size - at)));
        sink.drain();
        pace.pulse();
        if (pace.advance(0)) await pace.pause();
      }
    });
  } finally {
    file.close();
  }
}
