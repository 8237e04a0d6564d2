import { accessSync, constants, existsSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { writeFileAtomically } from '../core/io/disk/atomic.js';
import { explain } from '../core/io/problems.js';
import type { Written } from '../core/job/index.js';
import { InputError } from '../core/model/errors.js';

/** Refuses now what could not be written after the work. */
export function checkReportPath(path: string, overwrite?: boolean): void {
  if (!/\.html?$/i.test(path)) throw new InputError(`--report ${path} is not named as a web page. End it with .html.`);
  try {
    accessSync(`${dirname(path)}/`, constants.W_OK);
  } catch (error) {
    throw explain(error, 'write', path);
  }
  if (!existsSync(path)) return;
  if (statSync(path).isDirectory()) throw new InputError(`Cannot write ${path}: it is a folder. Choose another name.`);
  if (!overwrite) throw new InputError(`${path} exists. Choose another name, or add --overwrite.`);
}

/** The page is staged before the layers are written and put in place after, so that a failure of either leaves neither. */
export async function writeWithReport(path: string, page: string, write: () => Promise<Written>): Promise<Written> {
  let written: Written = { files: [], warnings: [] };
  await writeFileAtomically(path, async (staged) => {
    writeFileSync(staged, page);
    written = await write();
  }).catch((error) => Promise.reject(explain(error, 'write', path)));
  return { ...written, files: [...written.files, path] };
}
