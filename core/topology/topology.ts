import { isRing, ownerOf, vertexCount } from '../geometry/shapes.js';
import { Pace } from '../model/pace.js';
import { KEPT } from '../model/result.js';
import type { SceneLayer } from '../model/scene.js';
import { Arcs } from './arcs.js';
import { FlawLog } from './flaw-log.js';
import { ALONE, fixJunctions, JUNCTION_PASSES } from './junctions.js';
import { Paths, type PathRef } from './paths.js';
import { startRingsAtFixedVertices } from './ring-starts.js';

/** Which paths share their common vertices: all, those of one feature, the rings of one feature, or none. */
export type Sharing = 'all' | 'features' | 'polygons' | 'none';

export interface TopologyOptions {
  sharing: Sharing;
  /** Whether a ring may start at another vertex. */
  turnRings: boolean;
  timed?: boolean;
  /** Paths to leave out, which a mask then removes. */
  omit?: readonly PathRef[];
}

/** The layers as paths and arcs over one array of vertices, and the way back from those vertices to the layers. */
export class Topology {
  readonly flaws = new FlawLog();
  readonly paths: Paths;
  readonly arcs: Arcs;

  constructor(
    private readonly layers: SceneLayer[],
    { sharing, turnRings, timed = false, omit = [] }: TopologyOptions,
    pace = new Pace(),
  ) {
    pace.begin(
      'Finding junctions',
      (1 + JUNCTION_PASSES) * layers.reduce((sum, { shapes }) => sum + vertexCount(shapes), 0),
    );
    const paths = (this.paths = new Paths(layers, timed, omit, this.flaws, pace));
    const groups = paths.feature.map((feature, path) => {
      if (sharing === 'all') return 0;
      return sharing === 'features' || (sharing === 'polygons' && isRing(paths.kind[path])) ? feature : ALONE;
    });
    if (sharing !== 'none') fixJunctions(paths, groups, pace);
    startRingsAtFixedVertices(paths, turnRings);
    pace.pulse();
    this.arcs = new Arcs(paths, groups);
    pace.pulse();
  }

  /**
   * Carries a value for each vertex of the arcs to the input vertices of each layer. Repeated vertices, but for one, get
   * 0. Fills in `values` at the vertices that belong to no arc, except at junctions.
   */
  toLayers<T extends Uint8Array | Int32Array | Uint32Array | Float64Array>(values: T): T[] {
    this.arcs.copyToFollowers(values);
    return this.layers.map(({ shapes }, layer) => {
      const target = new (values.constructor as new (length: number) => T)(vertexCount(shapes));
      this.paths.spread(layer, values, target);
      return target;
    });
  }

  /** The mask of each layer, from the mask of the arcs' vertices. */
  masks(keep: Uint8Array): Uint8Array[] {
    const { paths } = this;
    return this.toLayers(keep).map((mask, layer) => {
      const { shapes, held } = this.layers[layer];
      for (let p = 0; p < shapes.pathKind.length; p++) {
        const path = paths.numberOf(layer, p);
        const length = paths.start[path + 1] - paths.start[path];
        const [start, end] = [shapes.pathStart[p], shapes.pathStart[p + 1]];
        if (length === 0) continue;
        // Without its repeats, a collapsed ring would be too short for any format.
        if (isRing(shapes.pathKind[p]) && length < 4) mask.fill(KEPT.end, start, end);
        if (held) for (let v = start; v < end; v++) if (held[v] === KEPT.spare) mask[v] = KEPT.spare;
      }
      return mask;
    });
  }

  /** The vertex of an arc, or the junction, that stands for an input vertex; -1 on an omitted path. */
  vertexOf(layer: number, source: number): number {
    const path = this.paths.numberOf(layer, ownerOf(this.layers[layer].shapes.pathStart, source));
    let found = -1;
    this.paths.forEachVertex(layer, path, (at, vertex) => at === source && (found = this.arcs.leaderOf(vertex)));
    return found;
  }

  /** `vertexOf` for every input vertex of a layer. */
  verticesOf(layer: number): Int32Array {
    const { shapes } = this.layers[layer];
    const leaders = new Int32Array(this.paths.fixed.length).map((_, vertex) => vertex);
    this.arcs.copyToFollowers(leaders);
    const vertices = new Int32Array(vertexCount(shapes)).fill(-1);
    for (let p = 0; p < shapes.pathKind.length; p++)
      this.paths.forEachVertex(layer, this.paths.numberOf(layer, p), (at, vertex) => (vertices[at] = leaders[vertex]));
    return vertices;
  }
}
