// Builds dist/. `node scripts/build.mjs node` builds one part; with no argument, all of them.
import { chmodSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';

process.chdir(join(import.meta.dirname, '..'));

/** A file NAME.entry.ts starts a process or a thread, and becomes dist/NAME.js. */
function entryPoints() {
  const entries = { index: 'core/index.ts' };
  for (const folder of ['core', 'service', 'cli'].filter(existsSync))
    for (const file of readdirSync(folder, { recursive: true }))
      if (file.endsWith('.entry.ts')) entries[basename(file, '.entry.ts')] = join(folder, file);
  return Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file)));
}

async function node() {
  for (const file of existsSync('dist') ? readdirSync('dist') : [])
    if (file.endsWith('.js')) rmSync(join('dist', file));
  await build({
    entryPoints: entryPoints(),
    outdir: 'dist',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    packages: 'external',
    logLevel: 'warning',
  });
  if (existsSync('dist/cli.js')) chmodSync('dist/cli.js', 0o755);
}

async function renderer() {
  if (!existsSync('renderer/vite.config.ts')) return;
  const vite = await import('vite');
  await vite.build({ configFile: 'renderer/vite.config.ts', logLevel: 'warn' });
}

const parts = { node, renderer };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) await parts[name]();
