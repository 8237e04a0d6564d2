import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { warmUp } from '../../cli/warm-up.js';
import { hire } from '../../core/threads/crew.js';
import { tempFolder } from '../support/folder.js';

vi.mock(import('../../core/threads/crew.js'));

test.each([
  [1000, false],
  [20_000_000, false],
  [40_000_000, true],
])('an input of %d bytes starts a worker at once: %s', (bytes, starts) => {
  const flags = vi.spyOn(process.getBuiltinModule('v8'), 'setFlagsFromString').mockImplementation(() => undefined);
  onTestFinished(() => flags.mockRestore());
  vi.mocked(hire).mockClear();
  const file = join(tempFolder(), 'layers.gpkg');
  writeFileSync(file, '');
  truncateSync(file, bytes);
  warmUp({ inputs: [`${file}:roads`, `${file}:rivers`, `${file}.missing`], threads: 3 });
  expect(vi.mocked(hire).mock.calls).toEqual(starts ? [[3, 1]] : []);
  expect(flags.mock.calls.length > 0).toBe(!starts && process.versions.node.startsWith('20.'));
});
