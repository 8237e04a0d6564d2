import { describe, expect, it } from 'vitest';
import { WGS84 } from '../../core/geometry/ellipsoid.js';
import { areaIn, distanceIn, parseBudget, parseScale, toleranceAtScale } from '../../core/job/quantities.js';

const METRES = { name: 'UTM', wkt: '', metresPerUnit: 1, unitName: 'metre' };
const FEET = { name: 'State Plane', wkt: '', metresPerUnit: 1200 / 3937, unitName: 'US survey foot' };
const DEGREES = { ...METRES, ellipsoid: WGS84, unitName: 'degree' };

describe('distances', () => {
  it.each([
    [20, METRES, 20],
    ['0', METRES, 0],
    ['.5km', METRES, 500],
    [' 2 KM ', METRES, 2000],
    ['20\u00a0m', METRES, 20],
    ['1e-3', undefined, 0.001],
    [1e-7, undefined, 1e-7],
    ['10ft', METRES, 3.048],
    ['1mi', DEGREES, 1609.344],
    ['20', FEET, 20],
    ['1200m', FEET, 3937],
  ])('%s', (text, crs, expected) => expect(distanceIn(text, crs, '--tolerance')).toBeCloseTo(expected, 9));

  it.each(['', '-1', 'abc', '5 yards', '0x10', 'Infinity', NaN, '1e999', '1e308km', '20m2', '5constructor'])(
    'refuses %j',
    (text) => expect(() => distanceIn(text, METRES, '--relax')).toThrow(/^--relax ".*" is not a distance/),
  );

  it('refuses a comma, which could mean two things', () => {
    for (const text of ['1,500', '0,5m']) expect(() => distanceIn(text, METRES, '-t')).toThrow(/decimal point/);
  });

  it('refuses a unit where the layer has none', () => {
    expect(() => distanceIn('20m', undefined, '--tolerance')).toThrow(/no CRS/);
    expect(() => toleranceAtScale('1:5000', undefined, '--scale')).toThrow(/no CRS/);
  });
});

it.each([
  ['400', FEET, 400],
  ['2ha', METRES, 20_000],
  ['1km²', DEGREES, 1e6],
  ['3 m^2', METRES, 3],
  ['1440000m2', FEET, 3937 ** 2],
])('reads the area %s', (text, crs, expected) => expect(areaIn(text, crs, '--min-area')).toBeCloseTo(expected, 6));

it('refuses a length as an area', () => expect(() => areaIn('20m', METRES, '--min-area')).toThrow(/not an area/));

describe('scales', () => {
  it.each([
    '1:50000',
    '1/50000',
    '50000',
    50_000,
    '1 : 50,000',
    '1:50.000',
    '1:50\u202f000',
    "1:50'000",
    '1:50k',
    '1:0.05M',
  ])('%s is 10 m', (scale) => expect(toleranceAtScale(scale, METRES, '--scale')).toBe(10));
  it('are converted to the unit of the layer', () => expect(toleranceAtScale('1:6M', FEET, '')).toBeCloseTo(3937, 9));
  it.each(['1:0', '2:5000', '1:', '1:50,00', '0.00002'])('refuses %s', (scale) =>
    expect(() => parseScale(scale, '--scale')).toThrow(/not a map scale/),
  );
});

describe('budgets', () => {
  it.each([
    [500, { count: 500 }],
    ['10,000', { count: 10_000 }],
    ['12.5 %', { share: 0.125 }],
    ['100%', { share: 1 }],
  ])('%s', (text, budget) => expect(parseBudget(text, '--keep')).toEqual(budget));
  it.each(['0', '0%', '101%', '0.1', '0.100', 1.125, '-5', 'all'])('refuses %s', (text) =>
    expect(() => parseBudget(text, '--keep')).toThrow(/not a budget/),
  );
});
