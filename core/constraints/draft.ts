import { IntList } from '../geometry/int-list.js';
import { nextMark } from '../geometry/scans.js';
import { KEPT } from '../model/result.js';
import type { FeatureRef } from '../model/scene.js';
import { ChordIndex } from './chord-index.js';
import { ChordTable, HIDDEN, LIVE } from './chord-table.js';
import type { Network } from './network.js';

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
  /** For a vertex that split a chord in contact with another: the ends of both. While those stand, it must stay. */
  readonly partings = new Map<number, [first: number, last: number, blockerFirst: number, blockerLast: number]>();
  readonly conflictsByRound: number[] = [];
  private readonly rules: Rule[];
  private readonly counters: Rule[];
  private readonly looksAround: boolean;
  /** Absent where no rule looks beyond a path's own shape. */
  readonly index: ChordIndex | undefined;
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
      for (let v = arcs.first[arc], last = arcs.last[arc]; v < last; ) ends.push((v = nextMark(keep, v + 1, last)));
    // Room to spare costs nothing until it is used.
    const chords = (this.chords = new ChordTable(keep.length, 2 * ends.length));
    for (let arc = 0, i = 0; arc < arcs.count; arc++)
      for (let first = arcs.first[arc]; first < arcs.last[arc]; first = ends.items[i++])
        chords.add(arc, first, ends.items[i]);
    if (network.context || network.holdsBetweenPaths) this.index = new ChordIndex(course.xy, chords);
    this.rules = rulesFor(network, chords, this.index);
    this.counters = this.rules.filter((rule) => rule.count);
    this.looksAround = this.rules.some((rule) => rule.looksAround);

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
    for (let chord = 0; chord < chords.count; chord++) this.count(chord, 1);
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
      for (let first = arcs.first[arc], end = arcs.last[arc], last; first < end; first = last)
        visit(first, (last = nextMark(keep, first + 1, end)), arc);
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
        this.discard(chord);
      }
      chords.count = firstNew;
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
    { reason, cause, blocker }: Objection,
    retest: (first: number) => void,
  ): void {
    const { chords, found } = this;
    const first = chords.first[chord];
    const last = chords.last[chord];
    const old = this.hide(first, last);
    this.insert(chord, last, vertices);
    this.commit(old, vertices, KEPT[reason]);
    if (blocker && vertices.length === 1 && reason === 'contacts')
      this.partings.set(vertices[0], [first, last, blocker[0], blocker[1]]);
    retest(first);
    for (const vertex of vertices) {
      if (cause) this.causes.set(vertex, cause);
      retest(vertex);
      this.findChordsOver(vertex);
      for (let i = 0; i < found.length; i++) retest(chords.first[found.items[i]]);
    }
  }

  /** The first objection to a live chord. `trial` is for a caller that will not split anything. */
  test(chord: number, trial = false): Objection | undefined {
    const probe = this.aim(chord, trial);

    for (const rule of this.rules) {
      const objection = rule.test(probe);
      if (objection) return objection;
    }
    return undefined;
  }

  /** Keeps the index quick. Chord numbers from before are void. */
  tidy(): void {
    this.index?.tidy();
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
      const chord = chords.add(chords.arc[predecessor], from, to);
      this.index?.add(chord, predecessor);
      this.count(chord, 1);
      from = to;
    }
    return firstNew;
  }

  private commit(old: number[], vertices: readonly number[], reason: number): void {
    const { chords, keep } = this;
    for (let i = 0, next = 0; i < old.length; i++) {
      const vertex = chords.first[old[i]];
      this.discard(old[i]);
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
      this.findChordsOver(vertices[k]);
      for (let i = 0; i < found.length && !refusal; i++)
        if (found.items[i] < firstNew) refusal = refusalOf(found.items[i]);
    }
    return refusal;
  }

  /** Leaves in `found` the chords that could pass over the vertex at which a chord starts. */
  private findChordsOver(vertex: number): void {
    if (!this.looksAround) return;
    const chord = this.chords.at(vertex);
    this.index?.findChordsOver(chord, this.found);
    this.keepInScope(this.found, this.chords.arc[chord]);
  }

  private keepInScope(found: IntList, arc: number): void {
    const { arcGroup } = this.network;
    if (arcGroup) found.retain((chord) => arcGroup[this.chords.arc[chord]] === arcGroup[arc]);
  }

  private aim(chord: number, trial: boolean): Probe {
    const { chords, index, network, probe } = this;
    probe.chord = chord;
    probe.trial = trial;
    probe.arc = chords.arc[chord];
    probe.first = chords.first[chord];
    probe.last = chords.last[chord];
    if (!index) return probe;
    probe.minX = index.boxes[4 * chord];
    probe.minY = index.boxes[4 * chord + 1];
    probe.maxX = index.boxes[4 * chord + 2];
    probe.maxY = index.boxes[4 * chord + 3];
    probe.reach = index.reach[chord];
    probe.boundsPolygon = network.arcs.boundsPolygon[probe.arc] !== 0;
    if (!this.looksAround) return probe;
    index.findNeighbours(probe, network.movable.length > 0);
    this.keepInScope(probe.near, probe.arc);
    return probe;
  }

  private discard(chord: number): void {
    this.chords.remove(chord);
    this.index?.sweep(chord);
  }

  private count(chord: number, change: 1 | -1): void {
    const { arc, first, last } = this.chords;
    for (const rule of this.counters) rule.count?.(arc[chord], first[chord], last[chord], change);
  }
}
