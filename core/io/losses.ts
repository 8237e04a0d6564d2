import { counted } from '../model/counts.js';
import type { FeatureView } from './geometry/view.js';
import type { Layer } from './layer.js';

/** Counts what a format could not hold, so that each kind of loss is named once. */
export class Losses {
  private readonly counts = new Map<string, number>();
  private readonly notes: string[] = [];

  note(message: string): void {
    this.notes.push(message);
  }

  /** Counts one more feature of which `message` is true. */
  count(message: string): void {
    this.counts.set(message, (this.counts.get(message) ?? 0) + 1);
  }

  /** For a format that numbers features by position. Ids that only count from 0 or 1 carry nothing more. */
  noteIds(layer: Layer, { features }: FeatureView, format: string): void {
    const first = features.length > 0 ? Number(layer.fid(features[0])) : 0;
    if ((first !== 0 && first !== 1) || features.some((feature, i) => layer.fid(feature) !== first + i))
      this.note(`${format} has no feature ids, so the features are numbered afresh. A GeoPackage keeps them.`);
  }

  warnings(): string[] {
    return [...this.notes, ...[...this.counts].map(([message, count]) => `${message} (${counted(count, 'feature')}).`)];
  }
}
