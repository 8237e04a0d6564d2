import { expect, test, vi } from 'vitest';
import { SelfContacts } from '../../core/audit/self-contacts.js';
import { Sheet } from '../../core/audit/space/sheet.js';
import { contact, TOUCHING } from '../../core/geometry/predicates.js';
import { Pace } from '../../core/model/pace.js';
import { line, shapesOf } from '../support/shapes.js';
import { range } from '../support/walks.js';

const knot = range(0, 120).map((i) => [Math.sin(i * i), Math.cos(1.1 * i * i)]);
const shapes = shapesOf(line(...knot, [50, 50], [60, 50]));
const all = range(0, 121).flatMap((a) =>
  range(a + 1, 121)
    .filter((c) => contact(shapes.xy, a, a + 1, shapes.xy, c, c + 1) >= TOUCHING)
    .map((c) => [a, c]),
);

test.each([
  [all.length, 1],
  [all.length - 1, 2],
  [0, 2],
])('with room for %d loose contacts, all are visited, after %d searches', async (room, searches) => {
  const sheet = new Sheet(shapes);
  const pairs = vi.spyOn(sheet.segments, 'pairs');
  const contacts = await SelfContacts.of(sheet, new Pace(), room);
  const found = [];
  await contacts.eachLoose('Listing', new Pace(), (a, c) => found.push([Math.min(a, c), Math.max(a, c)]));
  expect(found.sort((p, q) => p[0] - q[0] || p[1] - q[1])).toEqual(all);
  expect(pairs).toHaveBeenCalledTimes(searches);
  const met = new Set(all.flat());
  expect(range(0, 121).filter((a) => contacts.someLoose((segment) => segment === a) !== met.has(a))).toEqual([]);
});
