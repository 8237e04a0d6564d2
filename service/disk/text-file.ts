import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { writeFileAtomically } from '../../core/io/disk/atomic.js';
import { InputError } from '../../core/model/errors.js';

export function checkFree(path: string, overwrite: boolean | undefined): void {
  if (!existsSync(dirname(path))) throw new InputError(`There is no folder ${dirname(path)}. Choose another.`);
  if (!overwrite && existsSync(path))
    throw new InputError(`${path} exists. Choose another name, or agree to replace it.`);
}

/** Whole or not at all. */
export async function writeText(path: string, text: string, overwrite: boolean | undefined): Promise<void> {
  checkFree(path, overwrite);
  await writeFileAtomically(path, (staged) => writeFile(staged, text));
}
