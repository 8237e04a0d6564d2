import type { InputFlaw } from '../model/result.js';
import type { FeatureRef } from '../model/scene.js';

const EXAMPLES = 20;

type Kind = InputFlaw['kind'];

/** Counts the flaws of the input, and remembers the first few of each kind. */
export class FlawLog {
  private readonly kinds = new Map<Kind, { count: number; examples: { x: number; y: number; paths: number[] }[] }>();

  add(kind: Kind, x: number, y: number, ...paths: number[]): void {
    let entry = this.kinds.get(kind);
    if (!entry) this.kinds.set(kind, (entry = { count: 0, examples: [] }));
    if (entry.count++ < EXAMPLES) entry.examples.push({ x, y, paths });
  }

  list(featureOf: (path: number) => FeatureRef): InputFlaw[] {
    return [...this.kinds].map(([kind, { count, examples }]) => ({
      kind,
      count,
      examples: examples.map(({ x, y, paths }) => ({ x, y, features: paths.map(featureOf) })),
    }));
  }
}
