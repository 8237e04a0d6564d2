import { spawnSync } from 'node:child_process';

/** An npm that runs us hands its own flags down, such as --global or --dry-run. These undo them. */
const FLAGS = ['--global=false', '--dry-run=false', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];

/** Runs npm in a folder, with its output on standard error, and tells whether it succeeded. `words` must need no quoting. */
export function npm(words, folder) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(local_)?prefix$/i.test(name)),
  );
  // Through a shell, since on Windows npm is a batch file.
  const line = ['npm', ...words, ...FLAGS].join(' ');
  return spawnSync(line, { cwd: folder, env, shell: true, stdio: ['ignore', 2, 2] }).status === 0;
}
