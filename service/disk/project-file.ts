/** A project on disk: JSON data, which names files and built-in methods and never code. docs/desktop.md has the format. */
import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { dirname, relative, resolve, sep } from 'node:path';
import { z } from 'zod';
import { parseSpec } from '../../core/io/spec.js';
import { readUtf8 } from '../../core/io/text/decode.js';
import { InputError } from '../../core/model/errors.js';
import type { Answer, Project, Source } from '../api.js';
import { parseAddress } from '../live/address.js';
import { complaint, project, projectLayer, source } from '../schemas.js';
import { checkFree, writeText } from './text-file.js';
import type { Uploads } from './uploads.js';

const EXTENSION = '.tautline';
const FORMAT = 'tautline-project';
const VERSION = 1;
const MOST_BYTES = 64 * 2 ** 20;

const heading = z.object({ format: z.literal(FORMAT), version: z.int().positive() });
const storedSource = z.union([
  source.omit({ spec: true, live: true }).extend({ file: z.string(), layer: z.string().optional() }),
  z.object({ stream: z.string() }),
]);
const versionOne = project.extend({ layers: z.array(projectLayer.extend({ source: storedSource })) });
type StoredSource = z.output<typeof storedSource>;

export async function readProject(path: string): Promise<Answer<'openProject'>> {
  if (!existsSync(path)) throw new InputError(`There is no file ${path}. It may have been moved or renamed.`);
  const stats = await stat(path);
  const text = stats.isFile() && stats.size <= MOST_BYTES ? readUtf8(path).bytes.toString() : '';
  const json = parseJson(text);
  const version = heading.safeParse(json).data?.version;
  if (!version)
    throw new InputError(`${path} is not a Tautline project, or is cut short. To open a layer, use Add Layer.`);
  if (version > VERSION) throw new InputError(`${path} was saved by a later release of Tautline. Update to open it.`);
  const { data, error } = versionOne.safeParse(json);
  if (!data)
    throw new InputError(`${path} is damaged (${complaint(error)}). Mend it in a text editor, or use a backup.`);

  const missing: number[] = [];
  const layers = data.layers.map((layer, index) => {
    if ('stream' in layer.source) return { ...layer, source: { spec: layer.source.stream, live: {} } };
    const { file, layer: name, ...reading } = layer.source;
    const found = resolve(dirname(path), file);
    if (!existsSync(found)) missing.push(index);
    return { ...layer, source: { ...reading, spec: name === undefined ? found : `${found}:${name}` } };
  });
  return { project: { ...data, layers }, missing };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Answers with the path that it wrote. */
export async function writeProject(
  chosen: string,
  saved: Project,
  { overwrite, uploads }: { overwrite?: boolean; uploads: Uploads },
): Promise<string> {
  const path = chosen.toLowerCase().endsWith(EXTENSION) ? chosen : chosen + EXTENSION;
  // The user agreed to replace the file as they named it, and no other.
  const replace = overwrite && path === chosen;
  checkFree(path, replace);

  async function stored({ spec, live, ...reading }: Source): Promise<StoredSource> {
    if (live) return { stream: parseAddress(spec).address };
    const { path: file, layer } = parseSpec(spec);
    const kept = await uploads.preserve(file, `${path.slice(0, -EXTENSION.length)}-layers`);
    return { file: relative(dirname(path), kept).replaceAll(sep, '/'), layer, ...reading };
  }

  const layers = [];
  for (const layer of saved.layers) layers.push({ ...layer, source: await stored(layer.source) });
  await writeText(
    path,
    `${JSON.stringify({ format: FORMAT, version: VERSION, ...saved, layers }, null, 2)}\n`,
    replace,
  );
  return path;
}
