import { createWriteStream } from 'node:fs';
import { cp, mkdir, rm } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../../core/model/errors.js';
import { isInside } from './folders.js';

/** Copies of the files dropped on a browser, which does not tell where they are. They last as long as the service. */
export class Uploads {
  constructor(private readonly folder: string) {}

  async receive(drop: string, name: string, body: ReadableStream | null): Promise<string> {
    if (!/^[\w-]{1,64}$/.test(drop) || /^\.*$|[\\/\0]/.test(name))
      throw new InputError(`"${name}" cannot be uploaded under that name. Rename the file, or use the Open dialog.`);
    const path = join(this.folder, drop, name);
    await mkdir(dirname(path), { recursive: true });
    await pipeline(body ?? [], createWriteStream(path)).catch(async (error: Error) => {
      await rm(path, { force: true });
      throw new InputError(`${name} could not be uploaded (${error.message}). The Open dialog reads it where it lies.`);
    });
    return path;
  }

  /** If the file is an upload, copies it and those dropped with it under a folder. Says where the file now is. */
  async preserve(file: string, under: string): Promise<string> {
    if (!isInside(this.folder, file)) return file;
    const copy = join(under, relative(this.folder, file));
    await cp(dirname(file), dirname(copy), { recursive: true });
    return copy;
  }
}
