// Builds dist/: `node scripts/build.mjs [--stale] [PART...]`. With no part named, all of them; with --stale, only those
// whose sources have changed.
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { isStale, PARTS, ROOT, stamped } from './stamps.mjs';

process.chdir(ROOT);

/** Every run loads these, and starts sooner with them in the bundle. Other packages are loaded when they are needed. */
const BUNDLED = ['commander', 'flatbush', 'flatqueue', 'robust-predicates'];

const leaveOtherPackages = {
  name: 'leave-other-packages',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, kind }) =>
      kind === 'entry-point' || BUNDLED.includes(path) ? undefined : { path, external: true },
    ),
};

/** A file NAME.entry.ts starts a process or a thread, and becomes dist/NAME.js. */
function entryPoints() {
  const entries = { index: 'core/index.ts' };
  for (const folder of ['core', 'service', 'cli', 'electron'])
    for (const file of readdirSync(folder, { recursive: true }))
      if (file.endsWith('.entry.ts')) entries[basename(file, '.entry.ts')] = join(folder, file);
  return entries;
}

async function node() {
  for (const file of existsSync('dist') ? readdirSync('dist') : [])
    if (file.endsWith('.js')) rmSync(join('dist', file));
  const common = {
    absWorkingDir: ROOT,
    bundle: true,
    platform: 'node',
    target: 'node20',
    plugins: [leaveOtherPackages],
  };
  // Commander is CommonJS, and requires Node's own modules.
  const banner = { js: 'const require = process.getBuiltinModule;' };
  await build({ ...common, entryPoints: entryPoints(), outdir: 'dist', splitting: true, format: 'esm', banner });
  // A sandboxed preload script must be one CommonJS file.
  await build({ ...common, entryPoints: ['electron/preload.ts'], outfile: 'dist/preload.cjs', format: 'cjs' });
  chmodSync('dist/cli.js', 0o755);
  const licences = BUNDLED.map((name) => `${name}\n\n${readFileSync(join('node_modules', name, 'LICENSE'), 'utf8')}`);
  writeFileSync('dist/BUNDLED-LICENSES.txt', licences.join('\n\n'));
}

async function renderer() {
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
