import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createBench } from '../../bench/harness.js';
import { tables } from '../../bench/markdown.js';
import { median } from '../../bench/stopwatch.js';
import { atLeast, atMost, Skip } from '../../bench/suite.js';
import { tempFolder } from '../support/folder.js';

function emptyBench() {
  const folder = tempFolder();
  return createBench({ data: folder, contours: folder, mapshaper: folder, scratch: folder, runs: 3 });
}

it('takes medians', () => expect([median([9, 1, 10]), median([4, 1, 2, 30])]).toEqual([9, 3]));

it('repeats a program, but not for a second row that asks for it', async () => {
  const bench = emptyBench();
  const args = ['-e', 'fs.appendFileSync(process.argv[1], "x"); console.log("done")', bench.scratch('count')];
  const timing = await bench.time(process.execPath, args);
  expect(timing.stdout).toBe('done\n');
  expect(await bench.time(process.execPath, args)).toBe(timing);
  expect(readFileSync(bench.scratch('count'), 'utf8')).toBe('xxx');
});

it('gives each run of a writer a clear place', async () => {
  const write = (output) => ['-e', 'fs.writeFileSync(process.argv[1], "x", { flag: "wx" })', output];
  const { output } = await emptyBench().produce(process.execPath, write, 'txt');
  expect(readFileSync(output, 'utf8')).toBe('x');
});

it('never reports the time of a failure', async () => {
  const failing = emptyBench().time(process.execPath, ['-e', 'console.error("no luck"); process.exit(3)']);
  await expect(failing).rejects.toThrow(/exited 3: no luck$/);
});

it('skips a row whose data is missing', () => {
  expect(() => emptyBench().data(join('roads', 'porto.gpkg:roads'))).toThrow(Skip);
  expect(() => emptyBench().contours('contours-1m')).toThrow(Skip);
});

it('starts a table where the headings change, and marks a missed target', () => {
  expect(
    tables([
      ['a', { kept: 12345, ratio: atMost(0.5, 0.5) }],
      ['b', { kept: NaN, ratio: atLeast(1.23456, 2) }],
      ['c', { note: 'x|y' }],
    ]),
  ).toEqual([
    '|  | kept | ratio |\n| --- | --: | --: |\n| a | 12,345 | 0.500 (≤ 0.5) |\n| b | – | 1.23 (≥ 2, **missed**) |',
    '|  | note |\n| --- | --- |\n| c | x\\|y |',
  ]);
});
