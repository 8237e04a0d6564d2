import { coincide, JOINED } from '../geometry/predicates.js';
import { featureCount, ownerOf, pathCount, vertexCount, type Shapes } from '../geometry/shapes.js';
import type { Pace } from '../model/pace.js';
import type { FeatureRef, Scene } from '../model/scene.js';
import { SelfContacts } from './self-contacts.js';
import { boxOf } from './space/boxes.js';
import { contactOf } from './space/meetings.js';
import { Ruler } from './space/ruler.js';
import { remembered, Sheet } from './space/sheet.js';
import { invalidity, type Invalidity } from './space/validity.js';

const surveys = new WeakMap<Scene, Survey>();

/** What is known of a scene before any result is looked at. Its layers lie one after another in one sheet. */
export class Survey {
  readonly original: Sheet;
  readonly context: Sheet[];
  readonly ruler: Ruler;
  /** Where each layer starts in the sheet, and where the last ends. */
  readonly starts: { vertex: number[]; path: number[]; feature: number[] };
  private found?: SelfContacts;
  private readonly invalidities = new Map<number, Invalidity | undefined>();
  private readonly pairKinds = new Map<number, number>();

  static of(scene: Scene): Survey {
    const survey = surveys.get(scene) ?? new Survey(scene);
    surveys.set(scene, survey);
    return survey;
  }

  private constructor(scene: Scene) {
    const layers = scene.layers.map((layer) => layer.shapes);
    const offsets = (size: (shapes: Shapes) => number): number[] =>
      layers.reduce((starts, shapes, i) => [...starts, starts[i] + size(shapes)], [0]);
    this.starts = { vertex: offsets(vertexCount), path: offsets(pathCount), feature: offsets(featureCount) };
    this.original = new Sheet(layers.length === 1 ? layers[0] : this.joined(layers));
    this.context = (scene.context ?? []).map(({ shapes }) => new Sheet(shapes));
    this.ruler = new Ruler(scene.ellipsoid);
  }

  featureRef(feature: number): FeatureRef {
    const layer = ownerOf(this.starts.feature, feature);
    return { layer, feature: feature - this.starts.feature[layer] };
  }

  /** The features of some paths of the original. */
  refs(...paths: number[]): FeatureRef[] {
    return paths.map((path) => this.featureRef(this.original.featureOf[path]));
  }

  invalidityOf(feature: number): Invalidity | undefined {
    return remembered(this.invalidities, feature, () => invalidity(this.original, feature));
  }

  async contacts(pace: Pace): Promise<SelfContacts> {
    return (this.found ??= await SelfContacts.of(this.original, pace));
  }

  /** In which ways two paths of the original meet anywhere: bit k is set for the kind k of `contact`. */
  kindsBetween(one: number, other: number): number {
    const { original } = this;
    const size = (path: number): number => original.last(path) - original.first(path);
    const [p, q] = (size(one) - size(other) || one - other) < 0 ? [one, other] : [other, one];
    return remembered(this.pairKinds, p * original.paths + q, () => {
      let kinds = 0;
      const [first, last] = [original.first(p), original.last(p)];
      for (let a = first; a < last || a === first; a++) {
        const b = original.endOfSegment(a, p);
        if (p === q && coincide(original.xy, a, original.xy, b)) continue;
        original.segments.some(boxOf(original.xy, a, b), (c, d, path) => {
          if (path === q) kinds |= 1 << contactOf(original, a, b, p, c, d, q);
        });
      }
      return kinds & -(1 << JOINED);
    });
  }

  private joined(layers: Shapes[]): Shapes {
    const { vertex, path, feature } = this.starts;
    const end = layers.length;
    const all: Shapes = {
      xy: new Float64Array(2 * vertex[end]),
      pathStart: new Uint32Array(path[end] + 1),
      pathKind: new Uint8Array(path[end]),
      featureStart: new Uint32Array(feature[end] + 1),
    };
    layers.forEach((shapes, i) => {
      all.xy.set(shapes.xy, 2 * vertex[i]);
      all.pathKind.set(shapes.pathKind, path[i]);
      shapes.pathStart.forEach((start, k) => (all.pathStart[path[i] + k] = start + vertex[i]));
      shapes.featureStart.forEach((start, k) => (all.featureStart[feature[i] + k] = start + path[i]));
    });
    return all;
  }
}
