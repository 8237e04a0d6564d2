import { expect, test, vi } from 'vitest';
import { hausdorff } from '../../../core/measures/hausdorff.js';
import { thriftyGauge } from '../../../core/methods/gradual/thrifty-gauge.js';
import { range } from '../../support/walks.js';

test('indexes only the stretch whose chord keeps growing, and gives the same errors', () => {
  const xy = Float64Array.from(range(0, 2001).flatMap((i) => [i, i % 2 ? i : -i]));
  const [plain, watched] = [hausdorff.gauge({ xy }), hausdorff.gauge({ xy })];
  const indexed = vi.spyOn(watched, 'indexed');
  const gauge = thriftyGauge(watched, { first: Int32Array.of(0, 1000), last: Int32Array.of(1000, 2000) });
  const errors = (of) => [of.error(0, 1000), ...range(1001, 2001).map((last) => of.error(1000, last))];
  expect(errors(gauge)).toEqual(errors(plain));
  expect(indexed.mock.calls).toEqual([[1000, 2000]]);
});
