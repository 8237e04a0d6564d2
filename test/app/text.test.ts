import { describe, expect, it } from 'vitest';
import { parseQuantity } from '../../renderer/text/distances.js';
import { parseCount, parseList, parseScale } from '../../renderer/text/numbers.js';

describe('what people type', () => {
  it.each([
    ['20', '20'],
    [' 1,5 KM ', '1.5km'],
    ['0,125', '0.125'],
    ['.5mi', '0.5mi'],
    ['1 500 ft', '1500ft'],
    ['1e3', '1000'],
    ['1,500', undefined],
    ['-1', undefined],
    ['1e999', undefined],
    ['20 yards', undefined],
    ['', undefined],
  ])('the distance "%s" is %s', (typed, meant) => expect(parseQuantity(typed, false)).toBe(meant));

  it.each([
    ['2 ha', '2ha'],
    ['1,5 km²', '1.5km2'],
    ['52', '52'],
    ['5 km', undefined],
  ])('the area "%s" is %s', (typed, meant) => expect(parseQuantity(typed, true)).toBe(meant));

  it.each(['1:50000', '1 : 50,000', '1/50.000', '50 000', '50’000', '1:50k', '0,05M'])('"%s" is 1:50000', (typed) =>
    expect(parseScale(typed)).toBe(50_000),
  );

  it.each(['0', '12.5', '1,00', 'many', ''])('"%s" is no count', (typed) => expect(parseCount(typed)).toBeUndefined());

  it('reads lists', () => {
    const distances = (typed: string) => parseList(typed, (item) => parseQuantity(item, false));
    expect(distances('10,20, 1 km 2km 0.5')).toEqual(['10', '20', '1km', '2km', '0.5']);
    expect(distances('0,5; 1,5')).toEqual(['0.5', '1.5']);
    expect(distances('10, x')).toBeUndefined();
    expect(parseList('1:25,000, 1:50 000,1:1M 1:2M', parseScale)).toEqual([25_000, 50_000, 1e6, 2e6]);
  });
});
