import { featureCount, POINT, type Shapes } from '../../geometry/shapes.js';
import { orderOf } from './cuts.js';
import type { Rank } from './rank.js';

/** What a rank file holds. Later versions may add members, but never change the meaning of these. */
export interface RankDocument {
  version: 1;
  paths: RankedPath[];
}

export interface RankedPath {
  /** The feature's position in the layer, from 0. */
  feature: number;
  /** The position of the line or ring among all those of its feature, from 0. */
  part: number;
  /** The vertices that go, counted from 0 along the path, first removed first. */
  order: number[];
  /** The layer-wide step at which each of them goes. */
  steps: number[];
  cost: number;
}

/** The rank of one layer, path by path. */
export function rankDocument(shapes: Shapes, rank: Rank, layer = 0): RankDocument {
  const { featureStart, pathStart, pathKind } = shapes;
  const paths: RankedPath[] = [];
  for (let feature = 0; feature < featureCount(shapes); feature++)
    for (let path = featureStart[feature], part = 0; path < featureStart[feature + 1]; path++) {
      if (pathKind[path] === POINT) continue;
      const step = rank.step[layer].subarray(pathStart[path], pathStart[path + 1]);
      const order = Array.from(orderOf(step));
      paths.push({ feature, part: part++, order, steps: order.map((v) => step[v]), cost: rank.cost[layer][path] });
    }
  return { version: 1, paths };
}
