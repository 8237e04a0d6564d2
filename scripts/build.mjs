// Builds dist/: `node scripts/build.mjs [--stale] [PART...]`. With no part named, all of them; with --stale, only those
// whose sources have changed.
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, isAbsolute, join } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'rolldown';
import { saveCodeCache } from './code-cache.mjs';
import { isStale, PARTS, ROOT, stamped } from './stamps.mjs';

process.chdir(ROOT);

/** Every run loads these, and starts sooner with them in the bundle. Other packages are loaded when they are needed. */
const BUNDLED = ['commander', 'flatbush', 'flatqueue', 'robust-predicates'];

/** The sources named NAME.KIND.ts, by NAME. */
function sourcesOfKind(kind) {
  const sources = {};
  for (const folder of ['core', 'service', 'cli', 'electron'])
    for (const file of readdirSync(folder, { recursive: true }))
      if (file.endsWith(`.${kind}.ts`)) sources[basename(file, `.${kind}.ts`)] = join(ROOT, folder, file);
  return sources;
}

function bundle(input, format) {
  const extension = format === 'cjs' ? 'cjs' : 'js';
  return build({
    input,
    platform: 'node',
    transform: { target: 'node20' },
    external: (name) => !name.startsWith('.') && !isAbsolute(name) && !BUNDLED.includes(name),
    preserveEntrySignatures: 'allow-extension',
    optimization: { inlineConst: true },
    checks: { ineffectiveDynamicImport: false },
    // An import that is not found would otherwise be a mere warning.
    onLog: (level, log, report) => report(level === 'warn' ? 'error' : level, log),
    output: {
      dir: 'dist',
      format,
      strict: true,
      comments: false,
      entryFileNames: `[name].${extension}`,
      chunkFileNames: `chunk-[hash].${extension}`,
    },
  });
}

async function node() {
  for (const file of existsSync('dist') ? readdirSync('dist') : [])
    if (/\.(c?js|cache)$/.test(file)) rmSync(join('dist', file));
  await bundle({ index: './core/index.ts', ...sourcesOfKind('entry') }, 'esm');
  for (const [name, source] of Object.entries(sourcesOfKind('bundle'))) await bundle({ [name]: source }, 'cjs');
  chmodSync('dist/cli.js', 0o755);
  saveCodeCache();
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
