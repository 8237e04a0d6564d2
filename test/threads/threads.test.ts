import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Draft } from '../../core/constraints/draft.js';
import { prepare } from '../../core/constraints/network.js';
import { screenTask } from '../../core/constraints/screen.js';
import { takeHeadStart } from '../../core/engine/head-start.js';
import { proposeTask } from '../../core/engine/propose.js';
import { simplifyScene } from '../../core/engine/simplify.js';
import { LINE } from '../../core/geometry/shapes.js';
import { sharedFloats } from '../../core/geometry/shared-arrays.js';
import { createLayer, writeLayers } from '../../core/io/index.js';
import { hausdorff } from '../../core/measures/hausdorff.js';
import { visvalingam } from '../../core/methods/visvalingam.js';
import { Pace } from '../../core/model/pace.js';
import { runChunks } from '../../core/threads/chunks.js';
import { crewAtHand, hire, retainCrew } from '../../core/threads/crew.js';
import { Errand } from '../../core/threads/errand.js';
import { touchTask } from '../../core/threads/touch-ahead.js';
import { contactsTask } from '../../core/topology/loose-contacts.js';
import { cutIntoPieces } from '../../core/topology/pieces.js';
import { ROOT, tautlineJson } from '../support/command.js';
import { tempFolder } from '../support/folder.js';
import { range, surveyOf, walk } from '../support/walks.js';

vi.mock(import('../../core/threads/crew.js'), { spy: true });

function linesOf(xy, count) {
  return {
    xy,
    pathStart: Uint32Array.from(range(0, count + 1), (line) => (line * xy.length) / 2 / count),
    pathKind: new Uint8Array(count).fill(LINE),
    featureStart: Uint32Array.from(range(0, count + 1)),
  };
}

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

test('a worker screens chords as this thread does', async () => {
  const network = await prepare({ layers: [{ shapes: linesOf(walk(2, 9000), 30) }] }, {});
  const { index } = new Draft(
    network,
    network.fixed.map((reason, v) => reason || +(v % 4 === 0)),
  );
  const errand = new Errand(screenTask.name, index.packed(), 1, [startWorker()]);
  while (errand.isPending()) await errand.news(100);
  errand.end();
  expect(errand.outputs.get(0).length).toBeGreaterThan(0);
  expect(errand.outputs.get(0)).toEqual(screenTask.open(index.packed(), new Pace())(0));
});

test('touching pages changes no value', () => {
  const bytes = new Uint8Array(new SharedArrayBuffer(20_000)).map((_, i) => i);
  const before = bytes.slice();
  touchTask.open(bytes, new Pace())(0);
  expect(bytes).toEqual(before);
});

test('a head start gives the choice of the method for each whole line, whether the measure is named or given', async () => {
  const shapes = linesOf(sharedFloats(420_000), 70);
  shapes.xy.set(walk(2, 210_000));
  const course = { xy: shapes.xy };
  const proposer = visvalingam.proposer({ ...surveyOf(shapes.xy, hausdorff), tolerance: 9 });
  for (const measure of ['hausdorff', hausdorff]) {
    vi.mocked(hire).mockReturnValueOnce([startWorker()]);
    const headStart = takeHeadStart(
      { layers: [{ shapes }] },
      { goal: { tolerance: 9 }, method: 'visvalingam', measure },
    );
    const keep = new Uint8Array(210_000);
    await vi.waitUntil(() => headStart.take(course, 3000, 5999, keep), { timeout: 20_000 });
    headStart.stop();
    expect(range(0, keep.length).filter((v) => keep[v])).toEqual(proposer.propose(3000, 5999));
    expect(headStart.take(course, 3000, 5998, keep)).toBe(false);
    expect(headStart.take({ xy: new Float64Array(shapes.xy) }, 3000, 5999, keep)).toBe(false);
  }
});

test('a chunk is done here if the worker that took it dies', async () => {
  const script = `require('node:worker_threads').parentPort.on('message', ({ counter }) => {
    Atomics.add(counter, 0, 1);
    Atomics.store(require('node:worker_threads').workerData, 0, 1);
    process.exit();
  })`;
  const taken = new Int32Array(new SharedArrayBuffer(4));
  vi.mocked(hire).mockReturnValueOnce([new Worker(script, { eval: true, workerData: taken })]);
  function open() {
    while (Atomics.load(taken, 0) === 0) Atomics.wait(taken, 0, 0, 10);
    return (chunk) => chunk + 10;
  }
  expect(await runChunks({ name: 'any', open }, 0, { chunks: 3, chunkSize: 1 }, new Pace())).toEqual([10, 11, 12]);
});

test('workers retire when a run ends, and when they are old however busy they are kept', async () => {
  const scene = { layers: [{ shapes: linesOf(walk(2, 90), 3) }] };
  hire(2, 1);
  expect(crewAtHand()).toHaveLength(1);
  await simplifyScene(scene, { goal: { tolerance: 9 } });
  expect(crewAtHand()).toEqual([]);

  hire(2, 1);
  retainCrew()();
  const release = retainCrew();
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 5000);
  retainCrew()();
  expect(crewAtHand()).toHaveLength(1);
  release();
  clock.mockRestore();
  expect(crewAtHand()).toEqual([]);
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
  const shapes = linesOf(coordinates, lines);
  const input = join(folder, 'walks.shp');
  await writeLayers(input, [
    { layer: createLayer({ name: 'walks', shapes, fields: [], rows: range(0, lines).map(() => []) }) },
  ]);
  const written = [];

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
