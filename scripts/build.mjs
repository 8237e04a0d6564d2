// Builds dist/: `node scripts/build.mjs [--stale] [PART...]`. With no part named, all of them; with --stale, only those
// whose sources have changed.
import { chmodSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { isStale, PARTS, ROOT, stamped } from './stamps.mjs';

process.chdir(ROOT);

/** A file NAME.entry.ts starts a process or a thread, and becomes dist/NAME.js. */
function entryPoints() {
  const entries = { index: 'core/index.ts' };
  for (const folder of ['core', 'service', 'cli', 'electron'].filter(existsSync))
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
  chmodSync('dist/cli.js', 0o755);
  // A sandboxed preload script must be one CommonJS file.
  if (existsSync('electron/preload.ts'))
    await build({
      entryPoints: ['electron/preload.ts'],
      outfile: 'dist/preload.cjs',
      bundle: true,
      format: 'cjs',
      platform: 'node',
      external: ['electron'],
    });
}

async function renderer() {
  if (!existsSync('renderer/vite.config.ts')) return;
  const vite = await import('vite');
  await vite.build({ configFile: 'renderer/vite.config.ts', logLevel: 'warn' });
}

/** The library's declarations. Checking the types is left to `npm run typecheck`. */
async function types() {
  const { default: ts } = await import('typescript');
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, '.');
  const emitting = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true };
  rmSync('dist/types', { recursive: true, force: true });
  const program = ts.createProgram(['core/index.ts'], { ...options, ...emitting, rootDir: '.', outDir: 'dist/types' });
  const { diagnostics } = program.emit();
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
}

const builders = { node, renderer, types };
const { values, positionals } = parseArgs({ options: { stale: { type: 'boolean' } }, allowPositionals: true });
for (const part of positionals.length > 0 ? positionals : PARTS) {
  if (!PARTS.includes(part)) throw new Error(`There is no part "${part}". Choose from ${PARTS.join(', ')}.`);
  if (!values.stale || isStale(part)) await stamped(part, builders[part]);
}
