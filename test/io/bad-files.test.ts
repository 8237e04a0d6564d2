import { mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { isRing, pathCount } from '../../core/geometry/shapes.js';
import { ShapesBuilder } from '../../core/io/geometry/builder.js';
import { WkbReader } from '../../core/io/geometry/wkb.js';
import { readDatabase } from '../../core/io/geopackage/sqlite.js';
import { readLayer } from '../../core/io/index.js';
import { LIMITS } from '../../core/io/limits.js';
import { Damage, NeedsGdal } from '../../core/io/problems.js';
import { InputError } from '../../core/model/errors.js';
import { tautline } from '../support/command.js';
import { tempFolder } from '../support/folder.js';
import { columnsOf, editFile, expectRefusal, fileWith, layerOf, ROADS, saved } from './support.js';

const EXTENSIONS = ['shp', 'gpkg', 'geojson', 'kml', 'zip', 'fgb', 'gml'];

describe.each(EXTENSIONS)('a %s', (extension) => {
  test('that is missing, empty, cut or something else is refused by name', async () => {
    await expectRefusal(readLayer(join(tempFolder(), `a.${extension}`)), /a\.\w+: it or its folder does not exist/);
    await expectRefusal(readLayer(fileWith(`a.${extension}`, '')), /a\.\w+ is empty/);
    await expectRefusal(readLayer(fileWith(`a.${extension}`, 'Not found. '.repeat(50))), /a\.\w+.* is damaged/);
    for (const share of [0.5, 0.97]) {
      const { path } = await saved(ROADS, `a.${extension}`);
      editFile(path, (bytes) => bytes.subarray(0, share * bytes.length));
      await expectRefusal(readLayer(path), /a\.\w+.* is damaged/);
    }
  });
});

test('a cut .dbf, a folder and a coordinate that is not finite are refused', async () => {
  const { path, beside } = await saved(ROADS, 'a.shp');
  editFile(path, (bytes) => bytes.writeDoubleLE(Infinity, bytes.length - 8));
  await expectRefusal(readLayer(path), /feature 1 has a coordinate that is not a finite number/);
  editFile(beside('.dbf'), (bytes) => bytes.subarray(0, -5));
  await expectRefusal(readLayer(path), /a\.dbf is damaged: it is cut short/);
  mkdirSync(beside('.gpkg'));
  await expectRefusal(readLayer(beside('.gpkg')), /is a folder/);
});

test('the command ends with one line and no output', async () => {
  const folder = tempFolder();
  const { code, stderr } = await tautline([
    'simplify',
    fileWith('a.gpkg', 'x'),
    '-o',
    join(folder, 'b.shp'),
    '--tolerance',
    1,
  ]);
  expect([code, stderr.trim().split('\n').length, readdirSync(folder)]).toEqual([2, 1, []]);
});

describe('limits', () => {
  test.each([
    ['a.shp', LIMITS.fileBytes, /limit of 64 GB/],
    ['a.geojson', LIMITS.textBytes, /limit of 2 GB .* Convert it to a GeoPackage/],
  ])('%s past its size is refused unread', async (name, bytes, message) => {
    const path = fileWith(name, '');
    truncateSync(path, bytes + 1);
    await expectRefusal(readLayer(path), message);
  });

  test.each(['shp', 'gpkg', 'geojson', 'csv', 'kml'])(
    'a %s with too many vertices or features is refused',
    async (extension) => {
      const { path } = await saved(ROADS, `a.${extension}`);
      const real = { ...LIMITS };
      onTestFinished(() => void Object.assign(LIMITS, real));
      Object.assign(LIMITS, { vertices: 6, features: 2 });
      await readLayer(path);
      LIMITS.vertices = 5;
      await expectRefusal(readLayer(path), /limit of 5 vertices/);
      Object.assign(LIMITS, { vertices: 6, features: 1 });
      await expectRefusal(readLayer(path), /limit of 1 features/);
    },
  );

  test.each([
    ['.shp', 104, /cut short/],
    ['.shp', 144, /counts in feature 0/],
    ['.shp', 148, /counts in feature 0/],
    ['.dbf', 4, /cut short/],
  ])('a huge count in the %s at byte %i is not believed', async (extension, at, message) => {
    const { path, beside } = await saved(ROADS, 'a.shp');
    editFile(beside(extension), (bytes) => bytes.writeUInt32LE(0x7fffff7f, at));
    await expectRefusal(readLayer(path), message);
  });
});

describe('fuzzing', () => {
  const SAMPLE = layerOf(
    [
      'MULTIPOLYGON ZM (((0 0 1 2,9 0 1 2,0 9 1 2,0 0 1 2),(1 1 1 2,1 2 1 2,2 1 1 2,1 1 1 2)),((20 0 1 2,29 0 1 2,20 9 1 2,20 0 1 2)))',
      null,
    ],
    {
      name: ['text', 'Å"\\', null],
      day: ['date', '2020-01-31', null],
      big: ['integer64', 2n ** 62n, 1],
      real: ['real', 0.5, null],
    },
  );
  const RUNS = Number(process.env.TAUTLINE_FUZZ_RUNS ?? 150);
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 0x7f, 0x80, 0xff, ...Buffer.from('"\\[]{}(),:<>-.e\n')));
  const edits = fc.array(fc.tuple(fc.constantFrom('set', 'set', 'set', 'insert', 'drop', 'cut'), fc.nat(1e6), byte), {
    minLength: 1,
    maxLength: 4,
  });

  /** Seeded damage to a file. */
  function* mutants(whole: Uint8Array, numRuns: number): Generator<Buffer> {
    for (const steps of fc.sample(edits, { seed: 7, numRuns, unbiased: true })) {
      let bytes = Buffer.from(whole);
      for (const [step, position, value] of steps) {
        const at = position % (bytes.length || 1);
        const rest = step === 'cut' ? bytes.length : step === 'insert' ? at : at + 1;
        bytes = Buffer.concat([
          bytes.subarray(0, at),
          Buffer.from(step === 'set' || step === 'insert' ? [value] : []),
          bytes.subarray(rest),
        ]);
      }
      yield bytes;
    }
  }

  test.each([
    'shp .shp',
    'shp .shx',
    'shp .dbf',
    'shp .prj',
    'shp .cpg',
    'geojson .geojson',
    'csv .csv',
    'kml .kml',
    'zip .zip',
    'gpkg .gpkg',
  ])('a damaged %s gives sound shapes or a message', async (files) => {
    const [format, extension] = files.split(' ');
    const { path, beside } = await saved(SAMPLE, `a.${format}`);
    for (const bytes of mutants(readFileSync(beside(extension)), /zip|gpkg/.test(format) ? RUNS / 3 : RUNS)) {
      writeFileSync(beside(extension), bytes);
      try {
        const layer = await readLayer(path);
        const { xy, pathStart, pathKind } = layer.shapes;
        expect(xy.every(Number.isFinite) && pathStart[pathCount(layer.shapes)] === xy.length / 2).toBe(true);
        pathKind.forEach((kind, p) =>
          expect(!isRing(kind) || xy[2 * pathStart[p]] === xy[2 * pathStart[p + 1] - 2]).toBe(true),
        );
        await columnsOf(layer);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
  });

  test('damaged well-known binary gives a geometry or a complaint', async () => {
    const { path } = await saved(
      layerOf(['GEOMETRYCOLLECTION (POINT (1 2),MULTIPOLYGON (((0 0,1 0,0 1,0 0))))']),
      'a.gpkg',
    );
    const blob = readDatabase(path, (database) => database.get('SELECT geom FROM sketch')?.geom as Uint8Array);
    const outcomes = new Set();
    for (const bytes of mutants(blob.subarray(40), 10 * RUNS)) {
      try {
        new WkbReader(new ShapesBuilder('a', 8)).read(bytes);
        outcomes.add('read');
      } catch (error) {
        if (![Damage, NeedsGdal, InputError].some((known) => error instanceof known)) throw error;
        outcomes.add('refused');
      }
    }
    expect(outcomes.size).toBe(2);
  });
});
