import { IntList } from '../geometry/int-list.js';
import { KEPT } from '../model/result.js';
import type { FeatureRef } from '../model/scene.js';
import { ChordTable, HIDDEN, LIVE } from './chord-table.js';
import type { Network } from './network.js';
import { nearChord } from './reach.js';
import type { Objection, Probe, Rule } from './rule.js';
import { rulesFor } from './rules.js';

/** Why a change was refused. */
export interface Refusal extends Objection {
  /** The ends of the chord that failed: a new one, or another that would pass over a new vertex. */
  chord: [first: number, last: number];
}

/** A simplification in the making: which vertices of a network are kept, and the rules' view of the chords between them. */
export class Draft {
  readonly chords: ChordTable;
  /** The feature that made a rule keep a vertex. */
  readonly causes = new Map<number, FeatureRef>();
  readonly conflictsByRound: number[] = [];
  private readonly rules: Rule[];
  private readonly counters: Rule[];
  private readonly looksAround: boolean;
  private readonly indexed: boolean;
  private readonly probe: Probe;
  private readonly found = new IntList();

  /** Takes over `keep`: a value of KEPT, or 0, for each vertex of the course. It must keep every fixed vertex. */
  constructor(
    readonly network: Network,
    readonly keep: Uint8Array,
  ) {
    const { arcs, course } = network;
    const ends = new IntList(2 * arcs.count);
    for (let arc = 0; arc < arcs.count; arc++)
      for (let v = arcs.first[arc] + 1, last = arcs.last[arc]; v <= last; v++) if (keep[v] !== 0) ends.push(v);
    this.chords = new ChordTable(course.xy, ends.length);
    this.rules = rulesFor(network, this.chords);
    this.counters = this.rules.filter((rule) => rule.count);
    this.looksAround = this.rules.some((rule) => rule.looksAround);
    this.indexed = this.looksAround || network.context !== undefined;
    const box = { minX: 0.5, minY: 0.5, maxX: 0.5, maxY: 0.5, reach: 0.5 };
    const near = new IntList();
    this.probe = {
      xy: course.xy,
      first: 0,
      last: 0,
      ...box,
      boundsPolygon: false,
      chord: 0,
      arc: 0,
      near,
      trial: false,
    };
    for (let arc = 0, i = 0; arc < arcs.count; arc++)
      for (let first = arcs.first[arc]; first < arcs.last[arc]; first = ends.items[i++])
        this.count(this.chords.add(arc, first, ends.items[i]), 1);
    this.tidy();
  }

  /** The kept vertex before one that is not the first of its arc. */
  before(vertex: number): number {
    do vertex--;
    while (this.keep[vertex] === 0);
    return vertex;
  }

  /** The kept vertex after a kept one that is not the last of its arc. */
  after(vertex: number): number {
    return this.chords.last[this.chords.at(vertex)];
  }

  /** Whether this chord is still in the draft: a refusal for which it was the blocker would come again. */
  has(first: number, last: number): boolean {
    const chord = this.chords.at(first);
    return chord >= 0 && this.chords.last[chord] === last;
  }

  /** Calls `visit` for each chord, in the order of the course. It must not change the draft. */
  forEachChord(visit: (first: number, last: number, arc: number) => void): void {
    const { arcs } = this.network;
    const { keep } = this;
    for (let arc = 0; arc < arcs.count; arc++)
      for (let first = arcs.first[arc], v = first + 1, end = arcs.last[arc]; v <= end; v++) {
        if (keep[v] === 0) continue;
        visit(first, v, arc);
        first = v;
      }
  }

  /**
   * Keeps only `vertices` (ascending) between the kept vertices `first` and `last`, if every rule then still holds; if
   * not, changes nothing. No fixed vertex may lie between the two. The tolerance is the caller's to check.
   */
  tryReplace(first: number, last: number, vertices: readonly number[] = []): Refusal | undefined {
    this.tidy();
    const { chords } = this;
    const old = this.hide(first, last);
    const firstNew = this.insert(old[0], last, vertices);
    const refusal = this.examine(firstNew, vertices);
    if (refusal) {
      for (let chord = firstNew; chord < chords.count; chord++) {
        this.count(chord, -1);
        chords.remove(chord);
      }
      for (const chord of old) {
        chords.state[chord] = LIVE;
        this.count(chord, 1);
      }
    } else this.commit(old, vertices, KEPT.tolerance);
    return refusal;
  }

  /** Splits a chord at `vertices` without asking the rules, and names the first vertex of each chord to test again. */
  split(
    chord: number,
    vertices: readonly number[],
    { reason, cause }: Objection,
    retest: (first: number) => void,
  ): void {
    const { chords, found } = this;
    const first = chords.first[chord];
    const last = chords.last[chord];
    const old = this.hide(first, last);
    this.insert(chord, last, vertices);
    this.commit(old, vertices, KEPT[reason]);
    retest(first);
    for (const vertex of vertices) {
      if (cause) this.causes.set(vertex, cause);
      retest(vertex);
      this.findChordsOver(vertex, chords.arc[chord]);
      for (let i = 0; i < found.length; i++) retest(chords.first[found.items[i]]);
    }
  }

  /** The first objection to a live chord. `trial` is for a caller that will not split anything. */
  test(chord: number, trial = false): Objection | undefined {
    const probe = this.aim(chord, trial);
    if (this.looksAround) this.findNeighbours(probe);
    for (const rule of this.rules) {
      const objection = rule.test(probe);
      if (objection) return objection;
    }
    return undefined;
  }

  /** Keeps the index quick. Chord numbers from before are void. */
  tidy(): void {
    if (this.indexed) this.chords.tidy();
  }

  private hide(first: number, last: number): number[] {
    const { chords } = this;
    const hidden: number[] = [];
    for (let vertex = first; vertex < last;) {
      const chord = chords.at(vertex);
      chords.state[chord] = HIDDEN;
      this.count(chord, -1);
      hidden.push(chord);
      vertex = chords.last[chord];
    }
    return hidden;
  }

  /** Adds chords from where `predecessor` starts through `vertices` to `last`, and returns the number of the first. */
  private insert(predecessor: number, last: number, vertices: readonly number[]): number {
    const { chords } = this;
    const firstNew = chords.count;
    for (let i = 0, from = chords.first[predecessor]; i <= vertices.length; i++) {
      const to = i < vertices.length ? vertices[i] : last;
      this.count(chords.add(chords.arc[predecessor], from, to, predecessor), 1);
      from = to;
    }
    return firstNew;
  }

  private commit(old: number[], vertices: readonly number[], reason: number): void {
    const { chords, keep } = this;
    for (let i = 0, next = 0; i < old.length; i++) {
      const vertex = chords.first[old[i]];
      chords.remove(old[i]);
      while (next < vertices.length && vertices[next] < vertex) next++;
      if (i === 0 || (next < vertices.length && vertices[next] === vertex)) continue;
      if (keep[vertex] !== KEPT.tolerance) this.causes.delete(vertex);
      keep[vertex] = 0;
    }
    for (const vertex of vertices) keep[vertex] ||= reason;
  }

  /** Tests the chords from `firstNew` on, and those that could pass over a vertex which was not kept before. */
  private examine(firstNew: number, vertices: readonly number[]): Refusal | undefined {
    const { chords, found } = this;
    const refusalOf = (chord: number): Refusal | undefined => {
      const objection = this.test(chord, true);
      if (!objection) return undefined;
      const { reason, cause, blocker } = objection;
      return { reason, cause, blocker, chord: [chords.first[chord], chords.last[chord]] };
    };
    let refusal: Refusal | undefined;
    for (let chord = firstNew; chord < chords.count && !refusal; chord++) refusal = refusalOf(chord);
    for (let k = 0; k < vertices.length && !refusal; k++) {
      if (this.keep[vertices[k]] !== 0) continue;
      this.findChordsOver(vertices[k], chords.arc[firstNew]);
      for (let i = 0; i < found.length && !refusal; i++)
        if (found.items[i] < firstNew) refusal = refusalOf(found.items[i]);
    }
    return refusal;
  }

  /** Leaves in `found` the chords within whose reach a vertex lies. */
  private findChordsOver(vertex: number, arc: number): void {
    const { chords, found } = this;
    const { course, arcGroup } = this.network;
    const x = course.xy[2 * vertex];
    const y = course.xy[2 * vertex + 1];
    found.length = 0;
    if (!this.looksAround) return;
    chords.search(x, y, x, y, found);
    found.retain(
      (chord) =>
        chords.reach[chord] > 0 &&
        (!arcGroup || arcGroup[chords.arc[chord]] === arcGroup[arc]) &&
        nearChord(course.xy, chords.first[chord], chords.last[chord], chords.reach[chord], x, y),
    );
  }

  private aim(chord: number, trial: boolean): Probe {
    const { chords, probe } = this;
    probe.chord = chord;
    probe.trial = trial;
    probe.arc = chords.arc[chord];
    probe.first = chords.first[chord];
    probe.last = chords.last[chord];
    if (!this.indexed) return probe;
    probe.minX = chords.boxes[4 * chord];
    probe.minY = chords.boxes[4 * chord + 1];
    probe.maxX = chords.boxes[4 * chord + 2];
    probe.maxY = chords.boxes[4 * chord + 3];
    probe.reach = chords.reach[chord];
    probe.boundsPolygon = this.network.arcs.boundsPolygon[probe.arc] !== 0;
    return probe;
  }

  /** Leaves out each chord that lies wholly to one side of the band around this one, its run too if crossings can move. */
  private findNeighbours({ xy, chord, arc, first, last, reach, near, minX, minY, maxX, maxY }: Probe): void {
    const { chords } = this;
    const { arcGroup, movable } = this.network;
    chords.search(minX, minY, maxX, maxY, near);
    const x = xy[2 * first];
    const y = xy[2 * first + 1];
    const dx = xy[2 * last] - x;
    const dy = xy[2 * last + 1] - y;
    const span = Math.sqrt(dx * dx + dy * dy);
    const { items } = near;
    let length = 0;
    for (let i = 0; i < near.length; i++) {
      const other = items[i];
      const c = 2 * chords.first[other];
      const d = 2 * chords.last[other];
      const acrossC = (xy[c] - x) * dy - (xy[c + 1] - y) * dx;
      const acrossD = (xy[d] - x) * dy - (xy[d + 1] - y) * dx;
      const rounding =
        1e-9 * (span + Math.abs(xy[c] - x) + Math.abs(xy[c + 1] - y) + Math.abs(xy[d] - x) + Math.abs(xy[d + 1] - y));
      const band = span * (reach + rounding + (movable.length > 0 ? chords.reach[other] : 0));
      items[length] = other;
      length +=
        1 ^ ((+(acrossC > band) & +(acrossD > band)) | (+(acrossC < -band) & +(acrossD < -band)) | +(other === chord));
    }
    near.length = length;
    if (arcGroup) near.retain((other) => arcGroup[chords.arc[other]] === arcGroup[arc]);
  }

  private count(chord: number, change: 1 | -1): void {
    const { arc, first, last } = this.chords;
    for (const rule of this.counters) rule.count?.(arc[chord], first[chord], last[chord], change);
  }
}
