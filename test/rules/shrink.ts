import { HOLE, isRing, SHELL } from '../../core/geometry/shapes.js';
import type { Feature, Sketch } from './scenes.js';

/** Every list that lacks one item, and every list with one item made smaller. */
function* smallerLists<T>(items: T[], smallerItems: (item: T) => Iterable<T>): Generator<T[]> {
  for (let i = 0; i < items.length; i++) yield items.toSpliced(i, 1);
  for (let i = 0; i < items.length; i++) for (const item of smallerItems(items[i])) yield items.with(i, item);
}

function* smallerFeatures(feature: Feature): Generator<Feature> {
  const candidates = smallerLists(feature, ({ kind, points }) => {
    const open = isRing(kind) ? points.slice(0, -1) : points;
    if (open.length <= (isRing(kind) ? 3 : 2)) return [];
    return [...smallerLists(open, () => [])].map((left) => ({
      kind,
      points: isRing(kind) ? [...left, left[0]] : left,
    }));
  });
  for (const paths of candidates) if (paths[0]?.kind !== HOLE || paths.length === 1) yield paths.map(withShell);
}

const withShell = (path: Feature[0], i: number) => (i === 0 && path.kind === HOLE ? { ...path, kind: SHELL } : path);

function* smallerSketches(sketch: Sketch): Generator<Sketch> {
  for (const layers of smallerLists(sketch.layers, (features) => smallerLists(features, smallerFeatures)))
    if (layers.length > 0) yield { ...sketch, layers };
  const smallerContext = (layer: Sketch['context'][0]) =>
    [...smallerLists(layer.features, smallerFeatures)].map((features) => ({ ...layer, features }));
  for (const context of smallerLists(sketch.context, smallerContext)) yield { ...sketch, context };
  for (const key of ['geographic', 'pins', 'spare'] as const)
    if (sketch[key] !== undefined) yield { ...sketch, [key]: undefined };
  for (const key of ['scope', 'relax', 'direction'] as const)
    if (sketch.rules[key] !== undefined) yield { ...sketch, rules: { ...sketch.rules, [key]: undefined } };
  for (const ignore of smallerLists([...(sketch.rules.ignore ?? [])], () => []))
    yield { ...sketch, rules: { ...sketch.rules, ignore } };
}

/** Says what is wrong with a sketch, or nothing. */
export type Property = (sketch: Sketch) => Promise<string | undefined>;

/** If the property fails: how, on a sketch from which nothing more can be taken. */
export async function counterexample(sketch: Sketch, property: Property): Promise<string | undefined> {
  const attempt = (candidate: Sketch) => property(candidate).catch((error) => String(error.stack));
  let failure = await attempt(sketch);
  for (let shrunk = failure !== undefined; shrunk;) {
    shrunk = false;
    for (const smaller of smallerSketches(sketch)) {
      const again = await attempt(smaller);
      if (again === undefined) continue;
      [sketch, failure, shrunk] = [smaller, again, true];
      break;
    }
  }
  return failure && `${failure}\n${JSON.stringify(sketch)}`;
}

/** TAUTLINE_SEEDS=100 tries a hundred times as many scenes. */
export const seeds = (count: number) =>
  Array.from({ length: count * Number(process.env.TAUTLINE_SEEDS ?? 1) }, (_, i) => i + 1);
