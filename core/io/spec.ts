import { existsSync } from 'node:fs';
import { formatOf } from './formats.js';

export interface Spec {
  path: string;
  layer?: string;
}

/**
 * Splits FILE:LAYER. Both may hold colons, as a drive letter does: a file that exists wins, and otherwise the layer
 * starts at the first colon that follows a known extension and has no folder after it.
 */
export function parseSpec(spec: string): Spec {
  if (existsSync(spec)) return { path: spec };
  const splits = [...spec.matchAll(/(?<!^[a-z]|^):/gi)].map(({ index }) => ({
    path: spec.slice(0, index),
    layer: spec.slice(index + 1) || undefined,
  }));
  const existing = splits.findLast(({ path }) => /\.\w+$/.test(path) && existsSync(path));
  return existing ?? splits.find(({ path, layer }) => formatOf(path) && !/[\\/]/.test(layer ?? '')) ?? { path: spec };
}
