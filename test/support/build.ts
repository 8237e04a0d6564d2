import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/** vitest's global set-up: rebuilds the command, if its sources have changed, before any test runs. */
export default function setup(): void {
  const script = join(import.meta.dirname, '..', '..', 'scripts', 'build.mjs');
  try {
    execFileSync(process.execPath, [script, '--stale', 'node'], { stdio: 'inherit' });
  } catch {
    console.error('The build failed, so the tests that run the command will fail too.');
  }
}
