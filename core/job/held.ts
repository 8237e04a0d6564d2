import { metresPerX, metresPerY } from '../geometry/ellipsoid.js';
import { ownerOf, vertexCount } from '../geometry/shapes.js';
import { KEPT } from '../model/result.js';
import type { Scene } from '../model/scene.js';

export type Point = [x: number, y: number];

/** Covers the rounding of degrees to six decimals. */
const REACH_IN_METRES = 0.1;
/** Where the unit is unknown: covers the rounding of coordinates to eight digits. */
const REACH_AS_SHARE = 1e-7;

/**
 * Marks in `held` the vertices at each point, or failing that the nearest within reach, and returns the points that found
 * none. `metresPerUnit` is that of the scene's distances, where known.
 */
export function holdPins(scene: Scene, points: Point[], metresPerUnit?: number): Point[] {
  if (points.length === 0) return [];
  const { ellipsoid } = scene;
  const reach = metresPerUnit
    ? REACH_IN_METRES / metresPerUnit
    : REACH_AS_SHARE * points.reduce((largest, [x, y]) => Math.max(largest, Math.abs(x), Math.abs(y)), 0);
  const reachY = ellipsoid ? reach / metresPerY(ellipsoid, 0) : reach;
  const pins = points
    .map((point) => ({
      point,
      scaleX: ellipsoid ? metresPerX(ellipsoid, point[1]) : 1,
      scaleY: ellipsoid ? metresPerY(ellipsoid, point[1]) : 1,
      distance: reach,
      nearest: [] as [layer: number, vertex: number][],
    }))
    .sort((a, b) => a.point[1] - b.point[1]);
  const pinY = Float64Array.from(pins, (pin) => pin.point[1]);

  scene.layers.forEach(({ shapes: { xy } }, layer) => {
    for (let vertex = 0; 2 * vertex < xy.length; vertex++) {
      const y = xy[2 * vertex + 1];
      for (let i = ownerOf(pinY, y + reachY); i >= 0 && Math.abs(pinY[i] - y) <= reachY; i--) {
        const pin = pins[i];
        const distance = Math.hypot((xy[2 * vertex] - pin.point[0]) * pin.scaleX, (y - pinY[i]) * pin.scaleY);
        if (distance > pin.distance) continue;
        if (distance < pin.distance) pin.nearest = [];
        pin.distance = distance;
        pin.nearest.push([layer, vertex]);
      }
    }
  });

  for (const { nearest } of pins)
    for (const [index, vertex] of nearest) {
      const layer = scene.layers[index];
      (layer.held ??= new Uint8Array(vertexCount(layer.shapes)))[vertex] = KEPT.pin;
    }
  return pins.filter((pin) => pin.nearest.length === 0).map((pin) => pin.point);
}

export function missedPinsWarning(missed: Point[], pinCount: number): string[] {
  if (missed.length === 0) return [];
  const first = missed[0].join(', ');
  if (missed.length === 1) return [`The pin at ${first} is on no vertex, and holds nothing. Snap it to one.`];
  return [
    `${missed.length} of ${pinCount} pins are on no vertex, and hold nothing; one is at ${first}. Snap them to vertices.`,
  ];
}

/** Marks in `held` every vertex of a feature. */
export function holdFeature(scene: Scene, layerIndex: number, feature: number): void {
  const layer = scene.layers[layerIndex];
  const { pathStart, featureStart } = layer.shapes;
  layer.held ??= new Uint8Array(vertexCount(layer.shapes));
  layer.held.fill(KEPT.spare, pathStart[featureStart[feature]], pathStart[featureStart[feature + 1]]);
}
