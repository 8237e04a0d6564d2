/** Random scenes on a small grid, where collinear, touching, overlapping and repeated vertices are common. */
import { WGS84 } from '../../core/geometry/ellipsoid.js';
import { HOLE, LINE, POINT, SHELL } from '../../core/geometry/shapes.js';
import { seededRandom } from '../../core/methods/gradual/orders.js';
import { KEPT } from '../../core/model/result.js';
import { RULE_NAMES, type RuleOptions, type Scene } from '../../core/model/scene.js';
import { shapesOf, type Path, type Position } from '../support/shapes.js';
import { range } from '../support/walks.js';

export type Feature = Path[];

/** A scene and its options in the grid's own units. */
export interface Sketch {
  layers: Feature[][];
  context: { features: Feature[]; minDistance?: number }[];
  rules: RuleOptions;
  tolerance: number;
  /** The grid lies at 60° north, and distances are in steps of its y. */
  geographic?: boolean;
  pins?: Position[];
  /** A feature of the first layer. */
  spare?: number;
}

/** A power of two, so that what is collinear on the grid is collinear in degrees. */
export const DEGREES_PER_STEP = 2 ** -12;
export const METRES_PER_STEP = 27.2;
export const inDegrees = ([x, y]: Position) => [10 + x * DEGREES_PER_STEP, 60 + y * DEGREES_PER_STEP];

export class Dice {
  readonly next: () => number;
  constructor(seed: number) {
    this.next = seededRandom(Math.imul(seed, 7919));
  }
  /** Both ends included. */
  int = (low: number, high: number) => low + Math.floor(this.next() * (high - low + 1));
  chance = (share: number) => this.next() < share;
  pick = <T>(items: readonly T[]) => items[this.int(0, items.length - 1)];
  some = <T>(low: number, high: number, make: () => T) => range(0, this.int(low, high)).map(make);
}

const close = (points: Position[]) => [...points, points[0]];

class Draughtsman {
  private readonly drawn: Position[][] = [];

  constructor(
    private readonly dice: Dice,
    private readonly size: number,
  ) {}

  place = (): Position => [this.dice.int(0, this.size), this.dice.int(0, this.size)];

  /** Wanders, and now and then stands still, joins an earlier path or follows one. */
  walk(): Position[] {
    const { dice } = this;
    const [stride, driftX, driftY] = [dice.int(1, 4), dice.int(-2, 2), dice.int(-2, 2)];
    const points = [this.place()];
    for (let steps = dice.int(1, 11); steps > 0; steps--) {
      const [x, y] = points[points.length - 1];
      if (this.drawn.length > 0 && dice.chance(0.07)) {
        const earlier = dice.pick(this.drawn);
        const from = dice.int(0, earlier.length - 1);
        const stretch = earlier.slice(from, from + dice.int(1, 6));
        points.push(...(dice.chance(0.5) ? stretch : stretch.reverse()));
      } else points.push([x + driftX + dice.int(-stride, stride), y + driftY + dice.int(-stride, stride)]);
    }
    return points;
  }

  /** Valid unless rounding to the grid spoils it. */
  star([x, y]: Position, radius: number): Position[] {
    const { dice } = this;
    const corners = dice.int(3, 10);
    const turn = dice.pick([1, -1]);
    return close(
      range(0, corners).map((i) => {
        const angle = (turn * 2 * Math.PI * (i + 0.8 * dice.next())) / corners;
        const reach = radius * (0.5 + dice.next() / 2);
        return [Math.round(x + reach * Math.cos(angle)) + 0, Math.round(y + reach * Math.sin(angle)) + 0];
      }),
    );
  }

  polygon(): Feature {
    const { dice } = this;
    const [x, y] = this.place();
    const radius = dice.int(2, this.size / 2 + 2);
    const near = (centre: number) => centre + Math.round((dice.next() - 0.5) * radius);
    const holes = radius > 4 ? dice.some(0, 2, () => this.path(HOLE, this.star([near(x), near(y)], 2))) : [];
    return [this.path(SHELL, dice.chance(0.1) ? close(this.walk()) : this.star([x, y], radius)), ...holes];
  }

  /** Cells of a lattice whose borders wiggle, and are the same for both neighbours. */
  coverage(): Feature[] {
    const { dice } = this;
    const borders = new Map<string, Position[]>();
    const border = (from: Position, to: Position): Position[] => {
      const back = borders.get(String([to, from]));
      if (back) return back.toReversed();
      const inner = [2, 4, 6]
        .filter(() => dice.chance(0.7))
        .map((step) => from.map((n, axis) => 8 * n + (n === to[axis] ? dice.int(-2, 2) : step * (to[axis] - n))));
      borders.set(String([from, to]), inner);
      return inner;
    };
    return range(0, dice.int(2, 4)).map((cell) => {
      const [x, y] = [cell % 2, cell >> 1];
      const corners = [0, 1, 3, 2].map((corner) => [x + (corner % 2), y + (corner >> 1)]);
      const ring = corners.flatMap((corner, i) => [corner.map((n) => 8 * n), ...border(corner, corners[(i + 1) % 4])]);
      const start = dice.int(0, ring.length - 1);
      return [this.path(SHELL, close([...ring.slice(start), ...ring.slice(0, start)]))];
    });
  }

  feature(): Feature {
    const { dice } = this;
    const line = () => [this.path(LINE, this.walk())];
    return dice.pick([
      line,
      line,
      line,
      () => [...line(), ...line()],
      () => [this.path(LINE, close(this.walk()))],
      () => [this.path(LINE, this.star(this.place(), dice.int(2, 6)))],
      () => this.polygon(),
      () => this.polygon(),
      () => [...this.polygon(), ...this.polygon()],
      () => (this.drawn.length > 0 ? [this.path(LINE, dice.pick(this.drawn).toReversed())] : []),
    ])();
  }

  contextFeature(): Feature {
    const point = () => [{ kind: POINT, points: [this.place()] }];
    const small = () => [{ kind: SHELL, points: this.star(this.place(), 1.5) }];
    return this.dice.pick([point, point, point, () => [...point(), ...point()], small, () => this.feature()])();
  }

  private path(kind: number, points: Position[]): Path {
    this.drawn.push(points);
    return { kind, points };
  }
}

/** Half the scenes have the default rules; the rest mix in options. */
function randomRules(dice: Dice): RuleOptions {
  if (dice.chance(0.5)) return {};
  return {
    scope: dice.pick(['all', 'all', 'all', 'all', 'independent', 'context-only', 'unconstrained'] as const),
    ignore: dice.chance(0.5) ? RULE_NAMES.filter(() => dice.chance(0.3)) : [],
    relax: dice.pick([0, 0, 0.5, 2]),
    direction: dice.chance(0.3),
  };
}

export function randomSketch(seed: number): Sketch {
  const dice = new Dice(seed);
  const draw = new Draughtsman(dice, dice.pick([6, 12, 20, 30]));
  const layers = dice.some(1, 2, () => (dice.chance(0.15) ? draw.coverage() : dice.some(1, 3, () => draw.feature())));
  const vertices = layers.flat(2).flatMap((path) => path.points);
  return {
    layers,
    context: dice.some(0, 2, () => ({
      features: dice.some(1, 4, () => draw.contextFeature()),
      minDistance: dice.pick([undefined, undefined, 0.7, 2]),
    })),
    rules: randomRules(dice),
    tolerance: dice.pick([0, 1, 2, 3, 5, 40]),
    geographic: dice.chance(0.15),
    pins: vertices.length > 0 && dice.chance(0.15) ? dice.some(1, 2, () => dice.pick(vertices)) : undefined,
    spare: dice.chance(0.07) ? dice.int(0, layers[0].length - 1) : undefined,
  };
}

/** Hundreds of features in little room: too many for the oracle, but enough for the engine's ways with crowds and tangles. */
export function crowdedSketch(seed: number): Sketch {
  const dice = new Dice(seed);
  const draw = new Draughtsman(dice, dice.pick([20, 60, 150]));
  const scribble = [{ kind: LINE, points: dice.some(2, 400, () => draw.place().map((n) => n / 4)) }];
  return {
    layers: [dice.some(100, 200, () => draw.feature()), [scribble, ...draw.coverage()]],
    context: [{ features: dice.some(0, 60, () => draw.contextFeature()), minDistance: dice.pick([undefined, 1]) }],
    rules: randomRules(dice),
    tolerance: dice.pick([2, 5, 40]),
    geographic: dice.chance(0.15),
  };
}

/** What the engine and the audit take. */
export function staged(sketch: Sketch) {
  const unit = sketch.geographic ? METRES_PER_STEP : 1;
  const placed = (features: Feature[]) =>
    shapesOf(
      ...features.map((paths) =>
        paths.map(({ kind, points }) => ({ kind, points: sketch.geographic ? points.map(inDegrees) : points })),
      ),
    );
  const layers = sketch.layers.map((features, layer) => {
    const held = features.flatMap((paths, feature) =>
      paths.flatMap(({ points }) =>
        points.map((point) => {
          if (layer === 0 && feature === sketch.spare) return KEPT.spare;
          return sketch.pins?.some((pin) => String(pin) === String(point)) ? KEPT.pin : 0;
        }),
      ),
    );
    const time = Float64Array.from(held, (_, vertex) => vertex + (vertex % 3) / 4);
    return { shapes: placed(features), held: held.some(Boolean) ? Uint8Array.from(held) : undefined, time };
  });
  const scene: Scene = {
    layers,
    context: sketch.context.map(({ features, minDistance }) => ({
      shapes: placed(features),
      minDistance: minDistance && minDistance * unit,
    })),
    ellipsoid: sketch.geographic ? WGS84 : undefined,
  };
  return {
    scene,
    rules: { ...sketch.rules, relax: (sketch.rules.relax ?? 0) * unit },
    tolerance: sketch.tolerance * unit,
  };
}
