import { prepare, type Network } from '../../constraints/network.js';
import { isRing, pathCount, vertexCount, type Shapes } from '../../geometry/shapes.js';
import { measureNamed } from '../../measures/index.js';
import type { Measure } from '../../measures/measure.js';
import { Pace } from '../../model/pace.js';
import { KEPT } from '../../model/result.js';
import type { RuleOptions, Scene, SceneLayer } from '../../model/scene.js';
import { longestOf, stretchesOf } from '../progressive/stretches.js';
import { checkLength, choose, type RankChoice } from './choice.js';
import { orderOf } from './cuts.js';
import { costOf, type Objective } from './objectives.js';
import { removeAll } from './removal.js';
import { thriftyGauge } from './thrifty-gauge.js';

export interface RankOptions extends RuleOptions, RankChoice {
  measure?: string | Measure;
}

/** The order in which a scene's vertices go. The map after s steps has the vertices whose step is more than s. */
export interface Rank {
  /** For each layer, the step from 1 at which each vertex goes, or `steps + 1` if it never does. */
  step: Uint32Array[];
  steps: number;
  /** The coordinates left in all layers after 0, 1 ... `steps` steps. */
  written: Uint32Array;
  /** The largest error of any chord made up to each step. */
  maxError: Float64Array;
  /** For each layer, the objective's value for each path. */
  cost: Float64Array[];
}

/** The map after any number of steps obeys the rules. A ring keeps its first vertex, so that a cut leaves it closed. */
export async function rankScene(scene: Scene, options: RankOptions = {}, pace = new Pace()): Promise<Rank> {
  const chosen = choose(options);
  const { objective, algorithm, seed } = chosen;
  const measure = measureNamed(options.measure);
  const layers = scene.layers.map(withRingStartsHeld);
  const network = await prepare({ ...scene, layers }, { ...options, timed: measure.timed }, pace);
  const stretches = stretchesOf(network);
  checkLength(chosen, longestOf(stretches));

  const gauge = thriftyGauge(measure.gauge(network.course), stretches);
  const survey = { course: network.course, measure, gauge, pace };
  const task = { survey, stretches, objective, seed, chordError: new Float64Array(network.fixed.length) };
  const removals = await removeAll(network, task, await algorithm.prepare(task));
  const { step, steps } = numberSteps(network, removals.vertices);
  const error = new Float64Array(steps + 1);
  error.set(removals.errors, error.length - removals.errors.length);
  let largest = 0;
  return {
    step,
    steps,
    written: countWritten(step, steps),
    maxError: error.map((made) => (largest = Math.max(largest, made))),
    cost: layers.map(({ shapes }, layer) => costsOfPaths(shapes, step[layer], error, objective)),
  };
}

function withRingStartsHeld(layer: SceneLayer): SceneLayer {
  const { pathKind, pathStart } = layer.shapes;
  if (!pathKind.some(isRing)) return layer;
  const held = layer.held?.slice() ?? new Uint8Array(vertexCount(layer.shapes));
  for (const [path, kind] of pathKind.entries()) if (isRing(kind)) held[pathStart[path]] ||= KEPT.end;
  return { ...layer, held };
}

/** Vertices that only repeat their neighbour cost nothing and go first; then come the removals from the course. */
function numberSteps({ topology, fixed, scene }: Network, removed: Int32Array): Pick<Rank, 'step' | 'steps'> {
  const distinct = topology.masks(new Uint8Array(fixed.length).fill(KEPT.tolerance));
  const turns = new Uint32Array(fixed.length);
  removed.forEach((vertex, i) => (turns[vertex] = i + 1));
  const step = topology.toLayers(turns);

  // Paths that share a vertex and both repeat it lose the repeat in one step.
  const repeats = new Map<string, number>();
  scene.layers.forEach(({ shapes: { xy } }, layer) => {
    for (let v = 0, copy = 0; v < distinct[layer].length; v++) {
      copy = distinct[layer][v] ? 0 : copy + 1;
      if (copy === 0) continue;
      const place = `${xy[2 * v]} ${xy[2 * v + 1]} ${copy}`;
      if (!repeats.has(place)) repeats.set(place, repeats.size + 1);
      step[layer][v] = repeats.get(place) as number;
    }
  });
  const steps = repeats.size + removed.length;
  step.forEach((of, layer) => {
    for (let v = 0; v < of.length; v++) if (distinct[layer][v]) of[v] = of[v] > 0 ? repeats.size + of[v] : steps + 1;
  });
  return { step, steps };
}

function countWritten(step: Uint32Array[], steps: number): Uint32Array {
  const written = new Uint32Array(steps + 1);
  for (const of of step) for (let v = 0; v < of.length; v++) written[of[v] - 1]++;
  for (let after = steps - 1; after >= 0; after--) written[after] += written[after + 1];
  return written;
}

/** `error` holds the error of the chord that each step made. */
function costsOfPaths(shapes: Shapes, step: Uint32Array, error: Float64Array, objective: Objective): Float64Array {
  return new Float64Array(pathCount(shapes)).map((_, path) => {
    const own = step.subarray(shapes.pathStart[path], shapes.pathStart[path + 1]);
    if (own.length < 3) return 0;
    return costOf(objective, own.length, orderOf(own), (_, vertex) => error[own[vertex]]);
  });
}
