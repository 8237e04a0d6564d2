import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..');
/** What is dear to make or fetch is kept here between runs. */
export const CACHE = join(ROOT, '.cache');
