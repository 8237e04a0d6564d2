import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { proposeTask } from '../../core/engine/propose.js';
import { LINE } from '../../core/geometry/shapes.js';
import { createLayer, writeLayers } from '../../core/io/index.js';
import { Pace } from '../../core/model/pace.js';
import { runChunks } from '../../core/threads/chunks.js';
import { Errand } from '../../core/threads/errand.js';
import { contactsTask } from '../../core/topology/loose-contacts.js';
import { cutIntoPieces } from '../../core/topology/pieces.js';
import { ROOT, tautlineJson } from '../support/command.js';
import { tempFolder } from '../support/folder.js';
import { range, walk } from '../support/walks.js';

const xy = walk(4, 9000);
const stretches = { course: { xy }, tolerance: 9, method: 'optimal', measure: 'hausdorff' };

function startWorker() {
  const worker = new Worker(join(ROOT, 'dist', 'engine-thread.cjs'), { execArgv: [] });
  onTestFinished(() => void worker.terminate());
  return worker;
}

test.each([
  [proposeTask, { ...stretches, ends: Int32Array.of(0, 500, 500, 900), chunkStart: [0, 2, 4] }],
  [contactsTask, cutIntoPieces({ xy, first: Int32Array.of(0), last: Int32Array.of(8999) })],
])('a worker gives what this thread gives for $name', async (task, input) => {
  const errand = new Errand(task.name, input, 2, [startWorker()]);
  while (errand.isPending()) await errand.news(100);
  errand.end();
  expect([...errand.outputs.values()]).toEqual([0, 1].map(task.open(input, new Pace())));
});

test('work is finished here when no worker can do it', async () => {
  const task = { name: 'unknown', open: (factor) => (chunk) => chunk * factor };
  expect(await runChunks(task, 3, { chunks: 4, chunkSize: 1, threads: 3 }, new Pace())).toEqual([0, 3, 6, 9]);
});

test('the file is the same, byte for byte, for any number of threads', async () => {
  const folder = tempFolder();
  const [lines, length] = [1010, 1000];
  const coordinates = new Float64Array(2 * lines * length);
  for (const line of range(0, lines))
    coordinates.set(
      walk(6 * line + 2, length).map((value, i) => (i % 2 ? value + 400 * line : line % 9 ? i : value)),
      2 * length * line,
    );
  const shapes = {
    xy: coordinates,
    pathStart: Uint32Array.from(range(0, lines + 1), (line) => line * length),
    pathKind: new Uint8Array(lines).fill(LINE),
    featureStart: Uint32Array.from(range(0, lines + 1)),
  };
  const input = join(folder, 'walks.shp');
  await writeLayers(input, [
    { layer: createLayer({ name: 'walks', shapes, fields: [], rows: range(0, lines).map(() => []) }) },
  ]);
  const written = [];
  // With no number given, a worker also takes a head start on the lines that do not cross themselves.
  for (const threads of [['--threads', 1], ['--threads', 3], []]) {
    const output = join(folder, `${written.length}.shp`);
    const { before, after } = await tautlineJson([
      'simplify',
      input,
      '-o',
      output,
      '--tolerance',
      9,
      '--method',
      'visvalingam',
      ...threads,
    ]);
    expect(after).toBeLessThan(before);
    written.push(readFileSync(output));
  }
  expect(written.map((file) => file.equals(written[0]))).toEqual([true, true, true]);
});
