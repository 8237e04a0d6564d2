// Prepares dist/simplify.cjs for cli/code-cache.ts, and saves its bytecode.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from './stamps.mjs';

const BUNDLE = join(ROOT, 'dist', 'simplify.cjs');

const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

export function saveCodeCache() {
  const source = readFileSync(BUNDLE, 'utf8');
  writeFileSync(BUNDLE, source.replace(/[\u0080-\uffff]/g, escaped).replace(/\bimport\(/g, 'importModule('));

  // Each run adds the functions that it calls.
  const folder = mkdtempSync(join(tmpdir(), 'tautline-build-'));
  const simplify = (input, output) =>
    execFileSync(
      process.execPath,
      [join(ROOT, 'dist', 'cli.js'), 'simplify', input, '-o', output, '--tolerance', '2km'],
      {
        cwd: folder,
        env: { ...process.env, TAUTLINE_SAVE_CODE_CACHE: '1' },
        stdio: 'pipe',
      },
    );
  try {
    const sample = `${join(ROOT, 'resources', 'sample', 'Adriatic.gpkg')}:countries`;
    simplify(sample, 'once.gpkg');
    simplify('once.gpkg', 'twice.shp');
    simplify('twice.shp', 'thrice.shp');
  } catch (error) {
    console.error(`warning: simplify will start a little slower, since its trial run failed. ${error.message}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
