import { createReadStream, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Zip, ZipDeflate } from 'fflate';
import { InputError } from '../../model/errors.js';
import { writeThroughSink } from '../disk/files.js';
import { withScratchFolder } from '../disk/scratch.js';
import type { Writer } from '../format.js';
import { stemOf } from '../names.js';
import { writeShapefile } from '../shapefile/write.js';

/** A fixed time, so that the same input gives the same bytes. */
const MODIFIED = new Date(2000, 0, 1);
const MOST_BYTES = 2 ** 32 - 1;

/** Writes a zip that holds one shapefile of the same name. */
export const writeZip: Writer = (path, outputs, pace) =>
  withScratchFolder(async (folder) => {
    const warnings = await writeShapefile(join(folder, `${stemOf(path).replace(/\.shp$/i, '')}.shp`), outputs, pace);
    await writeThroughSink(path, async (sink) => {
      const zip = new Zip((error, bytes) => {
        if (error) throw error;
        sink.append(bytes);
      });
      for (const name of readdirSync(folder).sort()) {
        const entry = Object.assign(new ZipDeflate(name), { mtime: MODIFIED });
        zip.add(entry);
        for await (const chunk of createReadStream(join(folder, name))) {
          entry.push(chunk);
          sink.drain();
        }
        entry.push(new Uint8Array(0), true);
      }
      zip.end();
      if (sink.size > MOST_BYTES)
        throw new InputError(`${stemOf(path)} would pass the 4 GB that a zip can hold. Write a GeoPackage.`);
    });
    return warnings;
  });
