import { IntList } from '../geometry/int-list.js';
import { countMarks } from '../geometry/scans.js';
import type { Pace } from '../model/pace.js';
import { KEPT } from '../model/result.js';
import { Causes } from './causes.js';
import { ChordIndex } from './chord-index.js';
import { ChordTable, HIDDEN, LIVE } from './chord-table.js';
import type { Network } from './network.js';
import { Partings } from './partings.js';
import type { Objection, Probe, Rule } from './rule.js';
import { rulesFor } from './rules.js';
import { findSuspects } from './screen.js';

/** Why a change was refused. */
export interface Refusal extends Objection {
  /** The ends of the chord that failed: a new one, or another that would pass over a new vertex. */
  chord: [first: number, last: number];
}

/** A simplification in the making: which vertices of a network are kept, and the rules' view of the chords between them. */
export class Draft {
  readonly chords: ChordTable;
  readonly causes = new Causes();
  /** Absent where some chords may cross. */
  readonly partings: Partings | undefined;
  readonly conflictsByRound: number[] = [];
  private readonly rules: Rule[];
  private readonly counters: Rule[];
  /** The first rule that needs a chord's neighbours, or -1. */
  private readonly firstToLookAround: number;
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
    // Room to spare costs nothing until it is used.
    const chords = (this.chords = new ChordTable(keep.length, 3 * countMarks(keep)));
    arcs.forEachStretch(keep, (first, last, arc) => chords.add(arc, first, last));
    if (network.rules.contacts && !network.runsCanMeet) this.partings = new Partings(course.xy, chords);
    if (network.context || network.holdsBetweenPaths) this.index = new ChordIndex(course.xy, chords);
    this.rules = rulesFor(network, chords, this.index);
    this.counters = this.rules.filter((rule) => rule.count);
    this.firstToLookAround = this.rules.findIndex((rule) => rule.looksAround);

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

  /** Calls `visit` for each chord, in the order of the course. It must not change the draft. */
  forEachChord(visit: (first: number, last: number, arc: number) => void): void {
    this.network.arcs.forEachStretch(this.keep, visit);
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
    this.partings?.inherit(chord);
    retest(first);
    for (const vertex of vertices) {
      this.causes.note(vertex, cause);
      if (blocker) this.partings?.note(vertex, blocker[0], blocker[1]);
      retest(vertex);
      this.findChordsOver(vertex);
      for (let i = 0; i < found.length; i++) retest(chords.first[found.items[i]]);
    }
  }

  /** The first objection to a live chord. `trial` is for a caller that will not split anything. */
  test(chord: number, trial = false): Objection | undefined {
    return this.ask(this.aim(chord, trial), true);
  }

  /** Whether a rule objects to a chord even without its neighbours. */
  failsAlone(chord: number): boolean {
    return this.ask(this.aim(chord, true), false) !== undefined;
  }

  /** For a draft that has not changed yet: 0 for chords that no neighbour can object to, if that can be told quickly. */
  async screen(pace: Pace, threads?: number): Promise<Uint8Array | undefined> {
    const packed = this.firstToLookAround >= 0 && this.network.movable.length === 0 ? this.index?.packed() : undefined;
    return packed && findSuspects(packed, pace, threads);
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
    if (this.firstToLookAround < 0) return;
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
    return probe;
  }

  /** The neighbours are looked for only when a rule needs them. */
  private ask(probe: Probe, withNeighbours: boolean): Objection | undefined {
    const { rules } = this;
    probe.near.length = 0;
    for (let i = 0; i < rules.length; i++) {
      if (withNeighbours && i === this.firstToLookAround) {
        this.index?.findNeighbours(probe, this.network.movable.length > 0);
        this.keepInScope(probe.near, probe.arc);
      }
      const objection = rules[i].test(probe);
      if (objection) return objection;
    }
    return undefined;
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
