import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { listLayers, readLayer } from '../../core/io/index.js';
import { version } from '../../package.json';
import { startTautline, tautline, tautlineJson } from '../support/command.js';
import { tempFolder, writeGeoJson } from '../support/folder.js';
import { feature, line, point } from '../support/geojson.js';
import { pathTexts } from '../support/shapes.js';

const BUMP = '0 0, 50 10, 100 0';

/** A folder with road.geojson, a bump of 10 m, and house.geojson, 2 m beyond its chord. */
function workshop() {
  const cwd = tempFolder();
  const add = (name: string, ...items) => writeGeoJson(join(cwd, name), items);
  add('road.geojson', feature(line(BUMP), { name: 'High Street' }));
  add('house.geojson', point(50, -2));
  const words = (text: string) => ['simplify', ...text.split(' ')];
  return {
    cwd,
    add,
    /** A slow machine adds lines of progress, which are left out. */
    async run(text: string) {
      const ended = await tautline(words(text), { cwd });
      return { ...ended, stderr: ended.stderr.replace(/^.*: \d+%\n/gm, '') };
    },
    json: (text: string) => tautlineJson(words(text), { cwd }),
    start: (text: string, env?) => startTautline(words(text), { cwd, env }),
    paths: async (spec: string) => pathTexts((await readLayer(join(cwd, spec))).shapes),
  };
}

it('writes the layer, and sums up', async () => {
  const { add, run, paths } = workshop();
  add('roads.geojson', line(BUMP), line('0 100, 100 100'), line('50 90, 50 110'));
  const { code, stdout } = await run('roads.geojson -o out.shp --tolerance 20');
  expect(code).toBe(0);
  expect(await paths('out.shp')).toEqual(['0 0, 100 0', '0 100, 100 100', '50 90, 50 110']);
  expect(stdout).toMatch(/^Vertices +7 → 6 \(85.7%\)\nLargest error +10 m, within 20 m/);
  expect(stdout).toMatch(/Kept for +6 +ends/);
  expect(stdout).toMatch(/Input flaws +1 +crossing without a vertex, as at 50, 100 \(roads/);
});

it('prints one object for --json, and its warnings apart', async () => {
  const { stdout, stderr } = await workshop().run('road.geojson -o out.geojson --scale 1:100k --spare name=x --json');
  expect(JSON.parse(stdout)).toMatchObject({
    before: 3,
    after: 2,
    maxError: 10,
    tolerance: 20,
    unit: 'm',
    layers: [{ name: 'road', before: 3, after: 2 }],
    files: ['out.geojson'],
    warnings: ['--spare name=x matches no feature.'],
  });
  expect(stderr).toContain('warning: --spare name=x matches no feature.\n');
});

it.each([
  ['--tolerance 0.01km', 2],
  ['--tolerance 30ft', 3],
  ['--keep 2', 2],
  ['--keep-each 100%', 3],
  ['--tolerance 20 --method visvalingam-weighted --measure frechet --threads 1', 2],
  ['--tolerance 0.04ha --measure area --method optimal', 3],
  ['--tolerance 0.06ha --measure area --method optimal', 2],
  ['--tolerance 20 --min-distance 3 --context house.geojson', 3],
  ['--tolerance 20 --min-distance 3 --context house.geojson --unconstrained', 2],
  ['--tolerance 20 --context house.geojson --min-distance 1 --context far.geojson --min-distance 3', 2],
  ['--tolerance 20 --context far.geojson --min-distance 1 --context house.geojson --min-distance 3', 3],
  ['--tolerance 20 --context inside.geojson', 3],
  ['--tolerance 20 --context inside.geojson --ignore relation,sides', 2],
  ['--tolerance 20 --pin top.geojson', 3],
  ['--tolerance 20 --pin 50,10', 3],
  ['--tolerance 20 --spare fid=0', 3],
  ['--tolerance 20 --measure ./strict.mjs', 3],
])('%s keeps %i', async (options, after) => {
  const { cwd, add, json } = workshop();
  add('far.geojson', point(50, -90));
  add('inside.geojson', point(50, 5));
  add('top.geojson', point(50, 10));
  writeFileSync(join(cwd, 'strict.mjs'), 'export default (run) => 3 * run[1][1];');
  expect(await json(`road.geojson -o out.geojson ${options}`)).toMatchObject({ after });
});

it('keeps a junction between inputs, and writes each under its name', async () => {
  const { cwd, add, json, paths } = workshop();
  add('lane.geojson', line('50 10, 51 50, 50 90'));
  await json('road.geojson lane.geojson -o both.gpkg --tolerance 20');
  expect((await listLayers(join(cwd, 'both.gpkg'))).map(({ name }) => name).sort()).toEqual(['lane', 'road']);
  expect(await paths('both.gpkg:road')).toEqual([BUMP]);
  await json('both.gpkg:road lane.geojson -o folder --tolerance 20');
  expect(readdirSync(join(cwd, 'folder')).sort()).toEqual(['lane.geojson', 'road.gpkg']);
});

it('writes an input of another CRS in its own coordinates', async () => {
  const { cwd, json, paths } = workshop();
  writeGeoJson(join(cwd, 'coast.geojson'), [line('3 1, 3.001 1.0001, 3.002 1, 3.003 1.001')], 4326);
  expect((await json('road.geojson coast.geojson -o out/ --tolerance 20')).warnings).toHaveLength(1);
  expect(await paths('out/coast.geojson')).toEqual(['3 1, 3.002 1, 3.003 1.001']);
});

it('takes fixes as tracks, which cross freely unless all rules are asked for', async () => {
  const { cwd, json } = workshop();
  const rows = ['id,time,x,y', 'a,0,0,0', 'a,5,50,10', 'a,10,100,0', 'b,0,40,5', 'b,9,60,5'];
  writeFileSync(join(cwd, 'fixes.csv'), `${rows.join('\n')}\n`);
  const words = 'fixes.csv -o kept.csv --overwrite --crs EPSG:32631 --time-unit s --tolerance 20';
  expect(await json(`${words} --measure sed --all-rules`)).toMatchObject({ after: 5 });
  expect(await json(words)).toMatchObject({ after: 4 });
  expect(readFileSync(join(cwd, 'kept.csv'), 'utf8').trim().split('\n')).toEqual(rows.toSpliced(2, 1));
});

it('writes a layer with no features out empty', async () => {
  const { add, json, paths } = workshop();
  add('none.geojson');
  expect(await json('none.geojson -o out.gpkg --tolerance 20')).toMatchObject({ before: 0, after: 0 });
  expect(await paths('out.gpkg')).toEqual([]);
});

it('says what --min-area removed', async () => {
  const { add, run, paths } = workshop();
  add('contours.geojson', line('300 0, 303 0, 300 3, 300 0'), line(BUMP));
  const { stdout } = await run('contours.geojson -o out.geojson --tolerance 20 --min-area 9m2');
  expect(stdout).toMatch(/Removed +1 +below --min-area, from contours 0/);
  expect(await paths('out.geojson')).toEqual(['0 0, 100 0']);
});

it('replaces an output only with --overwrite', async () => {
  const { run, paths } = workshop();
  await run('road.geojson -o out.shp --tolerance 1');
  expect(await run('road.geojson -o out.shp --tolerance 20')).toMatchObject({ code: 2, stdout: '' });
  expect(await paths('out.shp')).toEqual([BUMP]);
  await run('road.geojson -o out.shp --tolerance 20 --overwrite');
  expect(await paths('out.shp')).toEqual(['0 0, 100 0']);
});

it('writes a report that compares the result with the unconstrained one', async () => {
  const { cwd, json } = workshop();
  const { files } = await json(
    'road.geojson -o out.geojson --tolerance 20 --context house.geojson --min-distance 3 --report qa.html',
  );
  expect(files).toEqual(['out.geojson', 'qa.html']);
  const page = readFileSync(join(cwd, 'qa.html'), 'utf8');
  for (const text of [
    'tautline simplify road.geojson',
    'house.geojson (3 m apart)',
    'Unconstrained',
    'Too near context',
  ])
    expect(page).toContain(text);
});

it('names its version and its driver', async () => {
  expect((await tautline(['--version'])).stdout).toMatch(new RegExp(`^tautline ${version}\nGDAL driver: gdal`));
});

describe('exits 2 with one line, and leaves nothing behind', () => {
  it.each([
    ['missing.shp -o out.shp --tolerance 20', /missing\.shp.*does not exist/],
    ['zero.gpkg -o out.shp --tolerance 20', /zero\.gpkg.*empty/],
    ['cut.geojson -o out.shp --tolerance 20', /cut\.geojson is damaged/],
    ['infinite.geojson -o out.shp --tolerance 20', /infinite\.geojson.*finite/],
    ['house.geojson -o out.shp --tolerance 20', /house\.geojson holds only points/],
    ['road.geojson -o out.shp --tolerance 20 --context missing.shp --report qa.html', /missing\.shp/],
    ['road.geojson -o no/out.shp --tolerance 20', /no.out\.shp/],
    ['road.geojson road.geojson -o out.shp --tolerance 20', /GeoPackage or a folder/],
    ['road.geojson --tolerance 20', /--output/],
    ['road.geojson -o out.shp', /--tolerance 20m, --scale/],
    ['road.geojson -o out.shp --tolerence 20', /unknown option '--tolerence'.*--tolerance/],
    ['missing.shp -o out.shp --tolerance -1', /--tolerance "-1" is not a distance/],
    ['missing.shp -o out.shp --tolerance 1 --method best', /no method "best"/],
    ['missing.shp -o out.shp --tolerance 1 --area-total sum', /--area-total/],
    ['road.geojson -o out.shp --tolerance 1 --keep 5', /--tolerance and --keep cannot/],
    ['road.geojson -o out.shp --tolerance 1 --independent --unconstrained', /cannot be used together/],
    ['road.geojson -o out.shp --tolerance 1 --ignore side', /"side" is not a rule/],
    ['road.geojson -o out.shp --tolerance 1 --min-distance 3', /Add --context/],
    ['road.geojson -o out.shp --tolerance 1 --context house.geojson --min-distance 3 --min-distance 4', /of its own/],
    ['road.geojson -o out.shp --tolerance 1 --spare nmae=x', /no field "nmae".*name/],
    ['road.geojson -o out.shp --tolerance 1 --measure ./throws.mjs', /throws\.mjs failed: no idea/],
    ['road.geojson -o out.shp --tolerance 1 --measure sed', /road\.geojson.*time/],
    ['road.geojson -o out.shp --tolerance 1 --report road.geojson --overwrite', /End it with \.html/],
    ['road.geojson -o out.shp --tolerance 1 --report no/qa.html', /no.qa\.html/],
  ])('%s', async (words, message) => {
    const { cwd, run } = workshop();
    const whole = readFileSync(join(cwd, 'road.geojson'), 'utf8');
    writeFileSync(join(cwd, 'zero.gpkg'), '');
    writeFileSync(join(cwd, 'cut.geojson'), whole.slice(0, -20));
    writeFileSync(join(cwd, 'infinite.geojson'), whole.replace('[50,10]', '[50,1e999]'));
    writeFileSync(join(cwd, 'throws.mjs'), 'export default () => { throw new Error("no idea"); };');
    const before = readdirSync(cwd);
    const { code, stdout, stderr } = await run(words);
    expect(stderr).toMatch(/^error: .*\n$/);
    expect(stderr).toMatch(message);
    expect({ code, stdout, files: readdirSync(cwd) }).toEqual({ code: 2, stdout: '', files: before });
  });

  it('for an unnamed choice among layers', async () => {
    const { run } = workshop();
    await run('road.geojson road.geojson -o two.gpkg --tolerance 1');
    const { code, stderr } = await run('two.gpkg -o out.shp --tolerance 1');
    expect([code, stderr]).toEqual([2, expect.stringMatching(/^error: .*two\.gpkg.*road_2.*\n$/)]);
  });
});

describe.skipIf(process.platform === 'win32')('Ctrl-C', () => {
  it('ends a loop that never pauses', async () => {
    const { cwd, start } = workshop();
    const endless = 'import fs from "node:fs"; export default () => { fs.writeSync(1, "busy"); for (;;); };';
    writeFileSync(join(cwd, 'endless.mjs'), endless);
    const before = readdirSync(cwd);
    const { child, waitFor, ended } = start('road.geojson -o out.shp --tolerance 20 --measure ./endless.mjs');
    await waitFor(/busy/);
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ signal: 'SIGINT' });
    expect(readdirSync(cwd)).toEqual(before);
  });

  it('during a write leaves no temporary file, and exits 130', async () => {
    const { cwd, start } = workshop();
    const interrupt = `const fs = require('node:fs'), { mkdirSync } = fs;
      fs.mkdirSync = (path, options) => (path.endsWith('new') && process.kill(process.pid, 'SIGINT'), mkdirSync(path, options));`;
    writeFileSync(join(cwd, 'interrupt.cjs'), interrupt);
    const { ended } = start('road.geojson -o out.gpkg --tolerance 20', { NODE_OPTIONS: '--require ./interrupt.cjs' });
    expect(await ended).toMatchObject({ code: 130, stdout: '' });
    expect(
      readdirSync(cwd)
        .filter((name) => name !== 'out.gpkg')
        .sort(),
    ).toEqual(['house.geojson', 'interrupt.cjs', 'road.geojson']);
  });
});
