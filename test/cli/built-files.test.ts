import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/command.js';
import { tempFolder } from '../support/folder.js';

/** Says whether V8 refused the bytecode that a script was given. */
const SPY = `const vm = require('node:vm');
vm.Script = class extends vm.Script {
  constructor(...given) {
    super(...given);
    console.log('refused:', this.cachedDataRejected);
  }
};`;

function copyWithoutPage() {
  const folder = tempFolder();
  cpSync(join(ROOT, 'dist'), join(folder, 'dist'), {
    recursive: true,
    filter: (path) => !/(renderer|types)$/.test(path),
  });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  return folder;
}

test('simplify starts from its saved bytecode, unless that is damaged, missing or stale', () => {
  const folder = copyWithoutPage();
  writeFileSync(join(folder, 'spy.cjs'), SPY);
  const input = `${join(ROOT, 'resources', 'sample', 'Adriatic.gpkg')}:countries`;
  function run() {
    const words = ['simplify', input, '-o', 'out.shp', '--overwrite', '--tolerance', '1km'];
    const said = execFileSync(process.execPath, ['-r', './spy.cjs', 'dist/cli.js', ...words], {
      cwd: folder,
      stdio: 'pipe',
    });
    return { said: String(said), file: readFileSync(join(folder, 'out.shp')) };
  }
  const cached = run();
  expect(cached.said).toMatch(/^refused: false\n.*→/);
  const cache = join(folder, 'dist', 'simplify.cjs.cache');
  const saved = readFileSync(cache);
  const uncached = { ...cached, said: cached.said.replace('false', 'undefined') };
  writeFileSync(cache, Buffer.from(saved).fill(0, 5000, 200_000));
  expect(run()).toEqual(uncached);
  rmSync(cache);
  expect(run()).toEqual(uncached);

  writeFileSync(cache, saved);
  const bundle = join(folder, 'dist', 'simplify.cjs');
  writeFileSync(bundle, readFileSync(bundle, 'utf8').replace('Largest error', 'Biggest error'));
  expect(run().said).toContain('Biggest error');
});

test('the app says so if its page was not built', () => {
  const { status, stderr } = spawnSync(process.execPath, ['dist/cli.js', 'app', '--browser'], {
    cwd: copyWithoutPage(),
    timeout: 20_000,
  });
  expect([status, String(stderr)]).toEqual([2, expect.stringMatching(/page is missing .* npm run build/)]);
});
