import { InputError } from '../model/errors.js';

/** Thrown by a parser, which does not know the file's name. The message completes "FILE is damaged: ". */
export class Damage extends Error {}

/** Thrown by a reader that meets something it leaves to GDAL. */
export class NeedsGdal extends Error {}

/** Thrown for a geometry with circular arcs, which GDAL must make linear. */
export class CurveFound extends NeedsGdal {}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'it or its folder does not exist. Check the path.',
  ENOTDIR: 'part of its path is not a folder. Check the path.',
  EISDIR: 'it is a folder. Name a file.',
  ELOOP: 'its links go round in a circle. Check the path.',
  ENAMETOOLONG: 'its name is too long. Choose a shorter one.',
  EACCES: 'permission is denied. Check its permissions and those of its folder.',
  EPERM: 'permission is denied. Close it in other programs, and check its permissions.',
  EBUSY: 'another program is using it. Close it there.',
  EROFS: 'the disk is read-only. Choose another place.',
  ENOSPC: 'the disk is full. Free some space, or choose another disk.',
  EDQUOT: 'the disk quota is used up. Free some space, or choose another disk.',
  EFBIG: 'the disk allows no file this large. Choose another disk.',
  EIO: 'the disk reported an error. Check the disk.',
};

export const systemCode = (error: unknown): string => (error as NodeJS.ErrnoException | undefined)?.code ?? '';

/** The error to show for a failure on `path`: an InputError if the file or the disk is the cause. */
export function explain(error: unknown, action: 'read' | 'write', path: string): unknown {
  if (error instanceof Damage)
    return new InputError(`${path} is damaged: ${error.message}. Get a whole copy, or export it again.`);
  if (error instanceof RangeError && /allocation failed/.test(error.message))
    return new InputError(
      `Cannot ${action} ${path}: there is not enough memory. Close other programs, or split the layer.`,
    );
  const cause = SYSTEM_CAUSES[systemCode(error)];
  return cause ? new InputError(`Cannot ${action} ${path}: ${cause}`, { cause: error }) : error;
}

/** The first few names, for a message. */
export function listed(names: readonly string[], most = 20): string {
  const more = names.length > most ? ` and ${names.length - most} more` : '';
  return names.slice(0, most).join(', ') + more;
}
