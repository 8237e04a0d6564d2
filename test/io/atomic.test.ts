import fs, { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { finishInterruptedWrites } from '../../core/io/disk/atomic.js';
import { readLayer, writeLayers } from '../../core/io/index.js';
import { Pace } from '../../core/model/pace.js';
import { tautline } from '../support/command.js';
import { tempFolder } from '../support/folder.js';
import { columnsOf, contentsOf, expectRefusal, layerOf, ROADS, saved, wktsOf } from './support.js';

const EARLIER = layerOf(['POINT (1 1)'], { earlier: ['text', 'yes'] });
const SIMPLIFIED = ['LINESTRING (0 0,10 0)', 'LINESTRING (0 20,5 30,10 20)'];
/** Above the largest number that a process can have. */
const DEAD_PID = 2 ** 30;

async function setUp(extension: string) {
  const input = await saved(ROADS, 'roads.shp');
  const output = await saved(EARLIER, `out.${extension}`);
  const run = (mishap = 'none') =>
    tautline(['simplify', input.path, '-o', output.path, '--tolerance', 2, '--overwrite'], {
      env: { MISHAP: mishap, NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, 'mishap.cjs'))}` },
    });
  return { ...output, run, input, before: contentsOf(output.folder), inputBefore: contentsOf(input.folder) };
}

// The first rename commits the journal, the next five move the old files out, and the last five move the new ones in.
test.each([1, 2, 4, 7, 9, 11])(
  'a shapefile whose swap is killed at rename %i is whole at the next open',
  async (step) => {
    const { path, folder, run, input, inputBefore } = await setUp('shp');
    expect((await run(`kill:${step}`)).signal).toBe('SIGKILL');
    expect(existsSync(path)).toBe(step <= 2);
    const layer = await readLayer(path);
    expect(wktsOf(layer)).toEqual(step === 1 ? wktsOf(EARLIER) : SIMPLIFIED);
    expect(await columnsOf(layer)).toEqual(await columnsOf(step === 1 ? EARLIER : ROADS));
    expect(readdirSync(folder)).toHaveLength(5);
    expect(contentsOf(input.folder)).toEqual(inputBefore);
  },
);

test.each(['shp', 'gpkg'])('after a kill, the next run that writes the %s works and clears up', async (extension) => {
  const { path, folder, run, before } = await setUp(extension);
  expect((await run(extension === 'shp' ? 'kill:8' : 'kill:1')).signal).toBe('SIGKILL');
  if (extension === 'gpkg') expect(readFileSync(path).toString('hex')).toBe(before['out.gpkg']);
  expect((await run()).code).toBe(0);
  expect(wktsOf(await readLayer(extension === 'gpkg' ? `${path}:roads` : path))).toEqual(SIMPLIFIED);
  expect(readdirSync(folder)).toEqual(Object.keys(before));
});

test.each(['shp', 'gpkg', 'geojson'])('a full disk leaves the earlier %s as it was', async (extension) => {
  const { folder, run, before } = await setUp(extension);
  const { code, stderr } = await run('full');
  expect([code, stderr]).toEqual([2, expect.stringMatching(/Cannot write .*disk (is|may be) full/)]);
  expect(contentsOf(folder)).toEqual(before);
});

test.each(['shp', 'gpkg'])('Ctrl-C leaves the earlier %s as it was', async (extension) => {
  const { folder, run, before } = await setUp(extension);
  expect((await run('interrupt')).code).toBe(130);
  expect(contentsOf(folder)).toEqual(before);
});

test('a cancelled export leaves nothing', async () => {
  const folder = tempFolder();
  const cancel = new AbortController();
  const pace = new Pace({
    signal: cancel.signal,
    onProgress: ({ stage }) => stage.includes('attributes') && cancel.abort(),
  });
  await expect(writeLayers(join(folder, 'a.shp'), [{ layer: ROADS }], { pace })).rejects.toThrow(/abort/);
  expect(readdirSync(folder)).toEqual([]);
});

test('a swap that meets a file in use is rolled back', async () => {
  const { path, folder } = await saved(EARLIER, 'a.shp');
  const before = contentsOf(folder);
  const { renameSync } = fs;
  const spy = vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
    if (String(from).endsWith(join('new', 'a.shx')) && to === join(folder, 'a.shx'))
      throw Object.assign(new Error(), { code: 'EBUSY' });
    renameSync(from, to);
  });
  await expectRefusal(
    writeLayers(path, [{ layer: ROADS }], { overwrite: true }),
    /another program is using it/,
  ).finally(() => spy.mockRestore());
  expect(contentsOf(folder)).toEqual(before);
});

function interrupted(
  journal: string,
  host = hostname()
    .replace(/[^\w-]/g, '_')
    .slice(0, 40),
) {
  const folder = tempFolder();
  const work = join(folder, `.tautline-${host}-${DEAD_PID}-abcdef`);
  for (const part of ['new', 'old']) mkdirSync(join(work, part), { recursive: true });
  for (const name of ['a.shp', 'a.dbf']) writeFileSync(join(work, 'new', name), 'new');
  writeFileSync(join(work, 'journal.json'), journal);
  return folder;
}

const VERSION_1 = '{"version":1,"outgoing":{},"incoming":["a.dbf","a.shp"]}';

test('a journal of version 1 is completed', async () => {
  const folder = interrupted(VERSION_1);
  await finishInterruptedWrites(join(folder, 'a.shp'));
  expect(readdirSync(folder)).toEqual(['a.dbf', 'a.shp']);
});

test('what another program wrote since the interruption stands', async () => {
  const folder = interrupted(VERSION_1);
  writeFileSync(join(folder, 'a.shp'), 'theirs');
  await finishInterruptedWrites(join(folder, 'a.shp'));
  expect(contentsOf(folder)).toEqual({ 'a.shp': Buffer.from('theirs').toString('hex') });
});

test('the unfinished export of another machine on a shared drive is left alone', async () => {
  const folder = tempFolder();
  mkdirSync(join(folder, `.tautline-elsewhere-${DEAD_PID}-abcdef`));
  await finishInterruptedWrites(join(folder, 'a.shp'));
  expect(readdirSync(folder)).toHaveLength(1);
});

test('a journal that names a file elsewhere is not followed', async () => {
  const folder = interrupted(VERSION_1.replace('{}', '{"../other":"1 1"}'));
  await finishInterruptedWrites(join(folder, 'a.shp'));
  expect(existsSync(join(folder, 'a.shp'))).toBe(false);
});
