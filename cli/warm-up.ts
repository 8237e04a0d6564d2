import { existsSync, statSync } from 'node:fs';
import { parseSpec } from '../core/io/spec.js';
import { hire } from '../core/threads/crew.js';

const SMALL_BYTES = 12_000_000;
const LARGE_BYTES = 32_000_000;

/**
 * Node 20 has one optimising compiler, and a slow one. In a short run it would spend as long as the run itself on
 * functions that are soon done with, while the hot loops wait in its queue. Later versions have other flags.
 */
const OPTIMISE_LATER = '--interrupt-budget=150000 --no-parallel-scavenge';
/** This also makes the optimised code a little slower. */
const OPTIMISE_LESS = `${OPTIMISE_LATER} --max-inlined-bytecode-size-cumulative=550 --no-turbo-loop-peeling`;

/** Sets this process up for the size of its inputs. For large ones a worker starts now, and so can help to read them. */
export function warmUp({ inputs, threads }: { inputs: string[]; threads?: number }): void {
  const files = [...new Set(inputs.map((spec) => parseSpec(spec).path))].filter(existsSync);
  const bytes = files.reduce((sum, file) => sum + statSync(file).size, 0);
  if (bytes >= LARGE_BYTES) hire(threads, 1);
  else if (process.versions.node.startsWith('20.'))
    process.getBuiltinModule('v8').setFlagsFromString(bytes < SMALL_BYTES ? OPTIMISE_LESS : OPTIMISE_LATER);
}
