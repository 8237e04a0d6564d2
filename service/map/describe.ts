import { featureCount, vertexCount } from '../../core/geometry/shapes.js';
import type { LayerId, OpenLayer, Source } from '../api.js';
import type { Outline } from '../tiles/outline.js';
import type { AppLayer } from '../workers/layers.js';
import { firstTolerance } from './first-tolerance.js';

/** What the page is told of a layer. The outline is in the layer's own CRS. */
export function describe(id: LayerId, source: Source, layer: AppLayer, { extent }: Outline): OpenLayer {
  const { name, geometry, shapes, crs, warnings, time, untimed } = layer;
  return {
    id,
    source,
    name,
    geometry,
    features: featureCount(shapes),
    vertices: vertexCount(shapes),
    crs,
    extent,
    warnings: source.track && untimed ? [...warnings, untimed] : warnings,
    tolerance: firstTolerance(shapes, extent, crs?.ellipsoid),
    time: time?.length ? [time.reduce((a, b) => Math.min(a, b)), time.reduce((a, b) => Math.max(a, b))] : undefined,
    revision: 0,
  };
}
