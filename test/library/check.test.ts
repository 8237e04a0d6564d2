import { expect, it } from 'vitest';
import { check, simplify } from '../../core/index.js';
import { line, point } from '../support/geojson.js';

const ROAD = line('0 0 7, 50 10, 100 0');
const options = { tolerance: 20, context: point(50, 5), geographic: false };

it('finds the fault of an unconstrained result, and none in a constrained one', async () => {
  const plain = await simplify(ROAD, { ...options, scope: 'unconstrained' });
  expect((await check(ROAD, plain.output, options)).faults).toMatchObject([{ kind: 'side', x: 50, y: 5 }]);
  expect((await check(ROAD, (await simplify(ROAD, options)).output, options)).faults).toEqual([]);
});

it('refuses layers that do not pair up', async () => {
  await expect(check([ROAD, ROAD], ROAD)).rejects.toThrow(/2 original layers and 1 simplified/);
});
