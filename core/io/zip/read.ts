import { isUtf8 } from 'node:buffer';
import { createWriteStream, mkdirSync, readdirSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { InputError } from '../../model/errors.js';
import type { Pace } from '../../model/pace.js';
import { stampOf } from '../disk/files.js';
import { cachedFolder } from '../disk/scratch.js';
import type { Reader, Reading, Source } from '../format.js';
import { formatOf } from '../formats.js';
import { checkLimit } from '../limits.js';
import { distinctNames, extensionOf } from '../names.js';
import { Damage, explain, systemCode } from '../problems.js';

/** Files with these extensions often only describe the data, so they count as layers only where nothing else does. */
const DOUBTFUL = [
  ['.csv', '.tsv', '.json'],
  ['.txt', '.wkt'],
];

/** The layers of every file in a zip, at any depth. `open` reads one of these files. */
export async function openZip(path: string, options: Reading, open: Reader): Promise<Source[]> {
  const folder = await cachedFolder(`${resolve(path)} ${stampOf(path)}`, (folder) => unzip(path, folder, options.pace));
  const files = (readdirSync(folder, { recursive: true }) as string[])
    .filter((name) => formatOf(name) && !formatOf(name)?.isZip)
    .sort()
    .map((name) => join(folder, name));
  const doubt = (file: string): number => DOUBTFUL.findIndex((extensions) => extensions.includes(extensionOf(file)));
  const leastDoubt = Math.min(...files.map(doubt));
  const relabel = (text: string): string => text.replaceAll(folder, path);
  const inZip = <T>(file: string, step: () => Promise<T>): Promise<T> =>
    step().catch((error) => {
      const explained = explain(error, 'read', file);
      throw explained instanceof InputError ? new InputError(relabel(explained.message)) : explained;
    });
  const found: { file: string; source: Source }[] = [];
  for (const file of files.filter((file) => doubt(file) === leastDoubt))
    for (const source of await inZip(file, () => open(file, options))) found.push({ file, source });
  const isShared = (name: string): boolean => found.filter(({ source }) => source.name === name).length > 1;
  const names = found.map(({ file, source: { name } }) =>
    isShared(name) ? relative(folder, join(dirname(file), name)).replaceAll(sep, '/') : name,
  );
  return distinctNames(names).map((name, i) => {
    const { file, source } = found[i];
    return {
      name,
      alias: relative(folder, file).replaceAll(sep, '/'),
      describe: () => inZip(file, source.describe),
      read: async () => {
        const contents = await inZip(file, source.read);
        return { ...contents, warnings: contents.warnings.map(relabel) };
      },
    };
  });
}

async function unzip(path: string, folder: string, pace: Pace): Promise<void> {
  let zip: ZipFile | undefined;
  try {
    // yauzl refuses names that lead out of the folder, and data that is longer than its stated size.
    zip = await promisify<string, yauzl.Options, ZipFile>(yauzl.open)(path, { autoClose: false });
    checkLimit('zipEntries', zip.entryCount, path);
    const entries = (await entriesOf(zip)).filter((entry) => !/(^|\/)(__MACOSX\/|\.[^/])|\/$/.test(entry.fileName));
    const total = entries.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0);
    checkLimit('unzippedBytes', total, path);
    if (entries.some((entry) => entry.isEncrypted() || ![0, 8].includes(entry.compressionMethod)))
      throw new InputError(`${path} has a password or an unusual compression. Unzip it, and name the file inside.`);
    pace.begin(`Unzipping ${basename(path)}`, total);
    for (const entry of entries) await extract(zip, entry, join(folder, nameOf(entry)), pace);
  } catch (error) {
    if (error instanceof InputError || error instanceof Damage || (error as Error).name === 'AbortError') throw error;
    if (['ENOSPC', 'EDQUOT'].includes(systemCode(error)))
      throw explain(error, 'write', `the unzipped ${path} in ${folder}`);
    await pace.pause();
    throw new Damage(`it cannot be unzipped (${(error as Error).message.split('. ')[0]})`);
  } finally {
    zip?.close();
  }
}

/** Many programs write names in UTF-8 without saying so. */
function nameOf({ fileName, fileNameRaw }: Entry): string {
  const utf8 = fileNameRaw.toString().replaceAll('\\', '/');
  return isUtf8(fileNameRaw) && yauzl.validateFileName(utf8) === null ? utf8 : fileName;
}

function entriesOf(zip: ZipFile): Promise<Entry[]> {
  const entries: Entry[] = [];
  return new Promise((resolve, reject) =>
    zip
      .on('entry', (entry) => entries.push(entry))
      .on('end', () => resolve(entries))
      .on('error', reject),
  );
}

async function extract(zip: ZipFile, entry: Entry, path: string, pace: Pace): Promise<void> {
  mkdirSync(dirname(path), { recursive: true });
  let checksum = 0;
  async function* checked(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      checksum = crc32(chunk, checksum);
      if (pace.advance(chunk.length)) await pace.pause();
      yield chunk;
    }
  }
  const stream = await promisify<Entry, Readable>(zip.openReadStream).call(zip, entry);
  await pipeline(stream, checked, createWriteStream(path));
  if (checksum !== entry.crc32) throw new Damage(`${entry.fileName} in it fails its checksum`);
}
