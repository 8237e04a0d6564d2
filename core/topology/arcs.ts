import { comparePlaces, samePlace } from '../geometry/boxes.js';
import { IntList } from '../geometry/int-list.js';
import { nextMark } from '../geometry/scans.js';
import { isRing, ownerOf } from '../geometry/shapes.js';
import { ALONE } from './junctions.js';
import type { Paths } from './paths.js';
import { hashPlace, tableSize, wordsOf } from './place-hash.js';

/**
 * The stretches between junctions. An arc is the range of vertices where a path first runs along it; where another path,
 * or the same one, runs along it again, those vertices belong to no arc and follow the arc's. Each such run is a use.
 */
export class Arcs {
  readonly count: number;
  /** The ends of each arc, ascending. */
  readonly first: Int32Array;
  readonly last: Int32Array;
  /** The uses of path p are those from useStart[p] up to useStart[p + 1], in order. */
  readonly useStart: Int32Array;
  /** The arc of a use, or ~arc where it runs backwards. */
  readonly useArc: Int32Array;
  readonly usePath: Int32Array;
  /** The vertex at which a use starts. */
  readonly useFirst: Int32Array;
  /** An arc's uses are a chain from firstUse through nextUse to -1. */
  readonly firstUse: Int32Array;
  readonly nextUse: Int32Array;
  /** 1 for an arc that a ring runs along. */
  readonly boundsPolygon: Uint8Array;

  constructor(
    private readonly paths: Paths,
    groups: Int32Array,
  ) {
    const { start, fixed } = paths;
    const firsts = new IntList();
    const lasts = new IntList();
    this.useStart = new Int32Array(paths.count + 1);
    for (let path = 0; path < paths.count; path++) {
      for (let first = start[path], last = first + 1; last < start[path + 1]; first = last++) {
        last = nextMark(fixed, last, start[path + 1]);
        firsts.push(first);
        lasts.push(last);
      }
      this.useStart[path + 1] = firsts.length;
    }
    const uses = firsts.length;
    this.useFirst = firsts.view();
    this.usePath = new Int32Array(uses);
    for (let path = 0; path < paths.count; path++)
      this.usePath.fill(path, this.useStart[path], this.useStart[path + 1]);
    this.useArc = new Int32Array(uses);
    this.nextUse = new Int32Array(uses).fill(-1);
    this.firstUse = this.matchUses(lasts.view(), groups);
    this.count = this.firstUse.length;
    this.first = new Int32Array(this.count);
    this.last = new Int32Array(this.count);
    for (let arc = 0; arc < this.count; arc++) {
      this.first[arc] = firsts.items[this.firstUse[arc]];
      this.last[arc] = lasts.items[this.firstUse[arc]];
    }
    this.boundsPolygon = new Uint8Array(this.count);
    for (let use = 0; use < uses; use++)
      if (isRing(paths.kind[this.usePath[use]])) this.boundsPolygon[this.arcOfUse(use)] = 1;
  }

  /** The arc that has the segment which starts at a vertex. */
  arcAt(vertex: number): number {
    return ownerOf(this.first, vertex);
  }

  arcOfUse(use: number): number {
    return this.useArc[use] < 0 ? ~this.useArc[use] : this.useArc[use];
  }

  /** The first path that runs along an arc. */
  pathOf(arc: number): number {
    return this.usePath[this.firstUse[arc]];
  }

  /** Visits, in order, each stretch of an arc between two marked vertices. `visit` may add marks inside its stretch. */
  forEachStretch(marks: Uint8Array, visit: (first: number, last: number, arc: number) => unknown): void {
    for (let arc = 0; arc < this.count; arc++)
      for (let first = this.first[arc], end = this.last[arc], last; first < end; first = last)
        visit(first, (last = nextMark(marks, first + 1, end)), arc);
  }

  /** A ring along arc a whose feature also has a ring along arc b, or -1. */
  commonPolygon(a: number, b: number): number {
    const { kind, feature } = this.paths;
    const { firstUse, nextUse, usePath, boundsPolygon } = this;
    if (!boundsPolygon[a] || !boundsPolygon[b]) return -1;
    for (let use = firstUse[a]; use >= 0; use = nextUse[use]) {
      if (!isRing(kind[usePath[use]])) continue;
      for (let other = firstUse[b]; other >= 0; other = nextUse[other])
        if (isRing(kind[usePath[other]]) && feature[usePath[other]] === feature[usePath[use]]) return usePath[use];
    }
    return -1;
  }

  /** The vertex that another one follows: the same place on its arc, or itself if it is a junction. */
  leaderOf(vertex: number): number {
    const use = ownerOf(this.useFirst, vertex);
    const arc = this.arcOfUse(use);
    const along = vertex - this.useFirst[use];
    if (along === 0 || along === this.last[arc] - this.first[arc]) return vertex;
    return this.useArc[use] < 0 ? this.last[arc] - along : this.first[arc] + along;
  }

  /** Copies the values at the inner vertices of each arc to the vertices that follow them. */
  copyToFollowers(values: Uint8Array | Int32Array | Uint32Array | Float64Array): void {
    for (let arc = 0; arc < this.count; arc++) {
      const first = this.first[arc];
      const last = this.last[arc];
      if (last - first < 2) continue;
      for (let use = this.nextUse[this.firstUse[arc]]; use >= 0; use = this.nextUse[use]) {
        const to = this.useFirst[use];
        values.copyWithin(to + 1, first + 1, last);
        if (this.useArc[use] < 0) values.subarray(to + 1, to + last - first).reverse();
      }
    }
  }

  /** Gives each use its arc, and returns the first use of each arc. An arc is known by the lesser of its end segments. */
  private matchUses(useLast: Int32Array, groups: Int32Array): Int32Array {
    const { xy, time } = this.paths;
    const { useFirst, usePath, useArc, nextUse } = this;
    const words = wordsOf(xy);
    const mask = tableSize(useFirst.length) - 1;
    /** 1 + a first use. */
    const table = new Int32Array(mask + 1);
    const keyVertex = new Int32Array(useFirst.length);
    const keyStep = new Int8Array(useFirst.length);
    const firstUses = new IntList(useFirst.length);
    for (let use = 0; use < useFirst.length; use++) {
      const group = groups[usePath[use]];
      const first = useFirst[use];
      const last = useLast[use];
      let twin = -1;
      if (group !== ALONE && !time) {
        const step = (comparePlaces(xy, first, last) || comparePlaces(xy, first + 1, last - 1)) <= 0 ? 1 : -1;
        const v = step > 0 ? first : last;
        keyVertex[use] = v;
        keyStep[use] = step;
        let at = (hashPlace(words, v) + Math.imul(hashPlace(words, v + step) + group, 0x9e3779b1)) & mask;
        for (; (twin = table[at] - 1) >= 0; at = (at + 1) & mask) {
          const w = keyVertex[twin];
          if (samePlace(xy, v, w) && samePlace(xy, v + step, w + keyStep[twin]) && groups[usePath[twin]] === group)
            break;
        }
        table[at] ||= use + 1;
      }
      if (twin < 0) {
        useArc[use] = firstUses.length;
        firstUses.push(use);
      } else {
        useArc[use] = keyStep[use] === keyStep[twin] ? useArc[twin] : ~useArc[twin];
        nextUse[use] = nextUse[twin];
        nextUse[twin] = use;
      }
    }
    return firstUses.view();
  }
}
