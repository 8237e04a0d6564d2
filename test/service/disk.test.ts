/** Projects, uploads, folders and recent files. None of them needs a worker. */
import { mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { tempFolder } from '../support/folder.js';
import { startService } from './harness.js';

const VERSION_1 = readFileSync(join(import.meta.dirname, 'version-1.tautline'), 'utf8');

function start(home = tempFolder()) {
  const service = startService(home);
  onTestFinished(service.close);
  return service;
}

function write(folder, name, text = 'data') {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

const projectOf = (...sources) => ({
  layers: sources.map((source) => ({ source, name: 'a', role: 'simplify', visible: true, colour: '#000', opacity: 1 })),
  goal: { kind: 'tolerance', value: '5' },
  rules: {},
  sides: [{ scope: 'all' }, { scope: 'unconstrained' }],
});

describe('a project', () => {
  it('of version 1 opens, names its missing layers, and is saved as it was', async () => {
    const { call } = start();
    const folder = tempFolder();
    const map = write(folder, 'data/map.gpkg');
    const path = write(folder, 'work/old.tautline', `\uFEFF${VERSION_1}`);
    const { project, missing } = await call('openProject', { path });
    expect(project.layers.map(({ source }) => source.spec)).toEqual([
      'http://127.0.0.1:8080',
      `${map}:towns`,
      join(folder, 'work', 'fixes.csv'),
    ]);
    expect(missing).toEqual([2]);
    const saved = await call('saveProject', { path: join(folder, 'work', 'new'), project });
    expect(saved).toBe(join(folder, 'work', 'new.tautline'));
    expect(JSON.parse(readFileSync(saved, 'utf8'))).toEqual(JSON.parse(VERSION_1));
  });

  it('opens after Notepad has saved it as UTF-16', async () => {
    const text = `\uFEFF${VERSION_1.replace('Towns', 'Städte').replaceAll('\n', '\r\n')}`;
    const path = write(tempFolder(), 'p.tautline', Buffer.from(text, 'utf16le'));
    expect((await start().call('openProject', { path })).project.layers[1].name).toBe('Städte');
  });

  it('moves with its folder', async () => {
    const { call } = start();
    const folder = tempFolder();
    const layer = write(folder, 'here/données/côte 1.zip');
    await call('saveProject', { path: join(folder, 'here', 'p'), project: projectOf({ spec: `${layer}:a/b:c` }) });
    renameSync(join(folder, 'here'), join(folder, 'there'));
    expect(await call('openProject', { path: join(folder, 'there', 'p.tautline') })).toMatchObject({
      project: { layers: [{ source: { spec: `${join(folder, 'there', 'données', 'côte 1.zip')}:a/b:c` } }] },
      missing: [],
    });
  });

  it('holds no token, and replaces a file only when told to', async () => {
    const { call } = start();
    const path = write(tempFolder(), 'p.tautline');
    const project = projectOf({ spec: 'http://me:secret@127.0.0.1:1/?token=secret', live: { token: 'secret' } });
    await expect(call('saveProject', { path, project })).rejects.toThrow(/exists/);
    await expect(
      call('saveProject', { path: path.replace('.tautline', ''), project, overwrite: true }),
    ).rejects.toThrow(/exists/);
    await call('saveProject', { path, project, overwrite: true });
    expect(readFileSync(path, 'utf8')).toContain('"stream": "http://127.0.0.1:1"');
    expect(readFileSync(path, 'utf8')).not.toContain('secret');
  });

  it.each([
    [/not a Tautline project/, '{"type": "FeatureCollection"}'],
    [/cut short/, VERSION_1.slice(0, 200)],
    [/later release/, VERSION_1.replace('"version": 1', '"version": 2')],
    [/damaged \(layers\.1\.opacity/, VERSION_1.replace('0.5', '"half"')],
    [/sides\.0\.measure: expected a built-in name/, VERSION_1.replace('"sed"', '"./measure.mjs"')],
  ])('is refused with %s', async (message, text) => {
    await expect(start().call('openProject', { path: write(tempFolder(), 'p.tautline', text) })).rejects.toThrow(
      message,
    );
  });
});

describe('an upload', () => {
  const put = async ({ request }, drop, name, body = name) =>
    (await request(`api/upload?${new URLSearchParams({ drop, name })}`, { method: 'PUT', body })).json();

  it('goes with the service, unless a project was saved with it', async () => {
    const service = start();
    const { value: spec } = await put(service, 'drop-1', 'côte.shp');
    await put(service, 'drop-1', 'côte.dbf');
    const path = await service.call('saveProject', { path: join(tempFolder(), 'p'), project: projectOf({ spec }) });
    service.close();
    expect(() => readFileSync(spec)).toThrow(/ENOENT/);
    const copy = (await start().call('openProject', { path })).project.layers[0].source.spec;
    expect([readFileSync(copy, 'utf8'), readdirSync(dirname(copy))]).toEqual(['côte.shp', ['côte.dbf', 'côte.shp']]);
  });

  it('cannot name a folder', async () => {
    const service = start();
    for (const [drop, name] of [
      ['..', 'a'],
      ['a', '../a'],
      ['a', '..\\a'],
      ['a', '..'],
      ['a', ''],
    ])
      expect((await put(service, drop, name, 'data')).error).toMatch(/cannot be uploaded/);
  });
});

it('a folder is listed folders first and in natural order, or refused with the cause', async () => {
  const { call } = start();
  const folder = tempFolder();
  for (const name of ['a10.shp', 'a2.shp', 'z/b.shp', '.hidden']) write(folder, name);
  symlinkSync(join(folder, 'gone'), join(folder, 'broken'));
  const { entries, parent } = await call('folder', { path: folder });
  expect([entries.map(({ name }) => name), parent]).toEqual([['z', 'a2.shp', 'a10.shp'], dirname(folder)]);
  await expect(call('folder', { path: join(folder, 'gone') })).rejects.toThrow(/no such folder/);
});

describe('the app remembers', () => {
  it('its preferences, its folder, and the recent files that still exist', async () => {
    const [home, folder] = [tempFolder(), tempFolder()];
    const first = start(home);
    const [a, b, c] = ['a', 'b', 'c'].map((name) => write(folder, `${name}.tautline`, VERSION_1));
    for (const path of [a, b, c, a]) await first.call('openProject', { path });
    await first.call('setPreferences', { preferences: { theme: 'dark' } });
    renameSync(b, `${b}.old`);
    const second = start(home);
    expect(await second.call('session')).toMatchObject({ recent: [a, c], preferences: { theme: 'dark' } });
    expect((await second.call('folder')).path).toBe(folder);
  });

  it('for this run only, if its own folder cannot be written', async () => {
    const { call } = start(join(write(tempFolder(), 'file'), 'home'));
    await call('setPreferences', { preferences: { theme: 'dark' } });
    expect((await call('session')).preferences).toEqual({ theme: 'dark' });
  });
});
