import { type Ellipsoid, groundScales } from '../geometry/ellipsoid.js';
import { CROSSING, meetingPoint } from '../geometry/predicates.js';
import { pathCount } from '../geometry/shapes.js';
import type { Course } from '../measures/measure.js';
import { Pace } from '../model/pace.js';
import { type InputFlaw, KEPT } from '../model/result.js';
import type { FeatureRef, RuleName, RuleOptions, Scene, Scope } from '../model/scene.js';
import type { Arcs } from '../topology/arcs.js';
import { findLooseContacts, type LooseContacts } from '../topology/loose-contacts.js';
import type { PathRef, Paths } from '../topology/paths.js';
import { type Sharing, Topology } from '../topology/topology.js';
import { type Bearings, takeBearings } from './bearings.js';
import { ContextIndex } from './context-index.js';
import type { MovableCrossing } from './crossings.js';
import { ringDemands, type RingDemands } from './ring-area.js';

export interface NetworkOptions extends RuleOptions {
  /** For a measure with time. */
  timed?: boolean;
  /** Paths to leave out, which the masks then remove. */
  omit?: readonly PathRef[];
  threads?: number;
}

/** Works out everything about a scene that does not depend on the tolerance or the method. */
export async function prepare(scene: Scene, options: NetworkOptions, pace = new Pace()): Promise<Network> {
  const network = new Network(scene, options, pace);
  await pace.pause();
  if (network.holdsBetweenPaths) {
    const { course, arcs, arcGroup } = network;
    network.settle(
      await findLooseContacts(
        { xy: course.xy, first: arcs.first, last: arcs.last, group: arcGroup },
        pace,
        options.threads,
      ),
    );
  }
  return network;
}

/** A scene as arcs under a set of rules. It does not change once prepared, so any number of drafts can share it. */
export class Network {
  readonly scope: Scope;
  /** Which of the named rules are in force. */
  readonly rules: Record<RuleName, boolean>;
  /** Whether paths can constrain one another, or themselves, in this scope. */
  readonly holdsBetweenPaths: boolean;
  readonly relax: number;
  readonly ellipsoid: Ellipsoid | undefined;
  readonly topology: Topology;
  readonly paths: Paths;
  readonly arcs: Arcs;
  readonly course: Course;
  /** For each vertex of the course: why it stays at any tolerance, as a value of KEPT, or 0. Arcs end at such vertices. */
  readonly fixed: Uint8Array;
  /** If present, the rules hold only between arcs with the same value. */
  readonly arcGroup: Int32Array | undefined;
  readonly context: ContextIndex | undefined;
  readonly bearings: Bearings | undefined;
  readonly ringDemands: RingDemands;
  /** Crossings and touches without a shared vertex. Not looked for when no rule holds between paths. */
  looseContacts: LooseContacts = { pairs: new Int32Array(0), tangled: new Int32Array(0) };
  /** Each crossing that relax lets move, once from each segment, by segment. */
  readonly movable: MovableCrossing[] = [];

  constructor(
    readonly scene: Scene,
    { scope = 'all', ignore = [], relax = 0, direction, timed, omit }: NetworkOptions,
    pace: Pace,
  ) {
    const constrained = scope !== 'unconstrained';
    const betweenPaths = constrained && scope !== 'context-only';
    const on = (name: RuleName, applies: boolean): boolean => applies && !ignore.includes(name);
    this.scope = scope;
    this.holdsBetweenPaths = betweenPaths;
    this.relax = relax;
    this.ellipsoid = scene.ellipsoid;
    this.rules = {
      shared: on('shared', betweenPaths),
      contacts: on('contacts', betweenPaths),
      crossings: on('crossings', betweenPaths),
      sides: on('sides', constrained),
      relation: on('relation', constrained),
    };
    this.topology = new Topology(scene.layers, { sharing: this.sharing(), turnRings: constrained, timed, omit }, pace);
    const { paths, arcs } = this.topology;
    this.paths = paths;
    this.arcs = arcs;
    this.fixed = paths.fixed;
    this.course = { xy: paths.xy, scale: scene.ellipsoid && groundScales(scene.ellipsoid, paths.xy), time: paths.time };
    if (scope === 'independent') this.arcGroup = arcs.first.map((_, arc) => paths.feature[arcs.pathOf(arc)]);
    this.ringDemands = ringDemands(this);
    if (constrained && scene.context?.some(({ shapes }) => pathCount(shapes) > 0)) {
      this.context = new ContextIndex(scene.context, scene.ellipsoid);
      if (direction) this.bearings = takeBearings(paths, scene.context);
    }
  }

  /** Whether two runs can meet other than at fixed vertices and segments. */
  get runsCanMeet(): boolean {
    return !this.rules.shared || !this.rules.crossings || this.movable.length > 0;
  }

  get flaws(): InputFlaw[] {
    return this.topology.flaws.list((path) => this.paths.featureOf(path));
  }

  /** The first feature that runs along an arc. */
  featureOf(arc: number): FeatureRef {
    return this.paths.featureOf(this.arcs.pathOf(arc));
  }

  /** Reports the loose contacts, and fixes the segments of those that must stay where they are. */
  settle(contacts: LooseContacts): void {
    const { arcs, paths, rules } = this;
    const { xy, feature } = paths;
    const { pairs, tangled } = (this.looseContacts = contacts);
    const fix = (segment: number, reason: number): void => {
      this.fixed[segment] ||= reason;
      this.fixed[segment + 1] ||= reason;
    };
    for (let i = 0; i < pairs.length; i += 3) {
      const [s, t, kind] = [pairs[i], pairs[i + 1], pairs[i + 2]];
      const [arcS, arcT] = [arcs.arcAt(s), arcs.arcAt(t)];
      const [pathS, pathT] = [arcs.pathOf(arcS), arcs.pathOf(arcT)];
      const polygon = arcs.commonPolygon(arcS, arcT);
      const [x, y] = meetingPoint(xy, s, s + 1, xy, t, t + 1);
      const { flaws } = this.topology;
      if (kind !== CROSSING) flaws.add('touch', x, y, pathS, pathT);
      else if (polygon >= 0) flaws.add('invalid-polygon', x, y, polygon);
      else if (feature[pathS] === feature[pathT]) flaws.add('self-crossing', x, y, pathS);
      else flaws.add('crossing', x, y, pathS, pathT);

      if (rules.crossings && kind === CROSSING && this.relax > 0 && polygon < 0)
        this.movable.push({ segment: s, other: t }, { segment: t, other: s });
      else if (rules.crossings || (rules.contacts && polygon >= 0))
        for (const segment of [s, t]) fix(segment, rules.crossings ? KEPT.crossings : KEPT.contacts);
    }
    this.movable.sort((a, b) => a.segment - b.segment || a.other - b.other);
    for (const segment of tangled) {
      this.topology.flaws.add('tangle', xy[2 * segment], xy[2 * segment + 1], arcs.pathOf(arcs.arcAt(segment)));
      if (rules.crossings) fix(segment, KEPT.crossings);
    }
  }

  /** With `shared` ignored, `contacts` still needs the rings of one polygon to touch where they did. */
  private sharing(): Sharing {
    if (this.rules.shared) return this.scope === 'all' ? 'all' : 'features';
    return this.rules.contacts ? 'polygons' : 'none';
  }
}
