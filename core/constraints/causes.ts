import { IntList } from '../geometry/int-list.js';
import type { FeatureRef } from '../model/scene.js';

/** The feature that made a rule keep a vertex. Few are ever asked for, so they are only listed until then. */
export class Causes {
  private readonly vertices = new IntList();
  private readonly features: (FeatureRef | undefined)[] = [];
  private readonly latest = new Map<number, FeatureRef | undefined>();
  private indexed = 0;

  note(vertex: number, cause: FeatureRef | undefined): void {
    this.vertices.push(vertex);
    this.features.push(cause);
  }

  /** From the last time that a rule kept the vertex. */
  of(vertex: number): FeatureRef | undefined {
    for (; this.indexed < this.features.length; this.indexed++)
      this.latest.set(this.vertices.items[this.indexed], this.features[this.indexed]);
    return this.latest.get(vertex);
  }
}
