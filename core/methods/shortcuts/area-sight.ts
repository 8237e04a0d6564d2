import type { AreaGauge } from '../../measures/area.js';
import type { Course } from '../../measures/measure.js';
import { Capsules } from './capsules.js';
import { blockCount, blockNumber, CLEAR, Sight } from './sight.js';

/** Areas on opposite sides cancel, so no dropped vertex closes this sight. It rules out whole blocks of ends instead. */
export class AreaSight extends Sight {
  private readonly capsules: Capsules;
  /** For each block: the least and the greatest area of a chord from its start to another of its vertices. */
  private readonly ranges: Float64Array;
  private readonly measured: Uint8Array;

  constructor(
    course: Course,
    private readonly gauge: AreaGauge,
    tolerance: number,
  ) {
    super(course, tolerance, 1);
    this.capsules = new Capsules(course);
    this.ranges = new Float64Array(2 * blockCount(course));
    this.measured = new Uint8Array(blockCount(course));
  }

  from(origin: number): void {
    this.origin = origin;
  }

  drop(): boolean {
    return true;
  }

  override dropsBlock(): boolean {
    return true;
  }

  blocker(target: number): number {
    return this.gauge.error(this.origin, target) > this.tolerance ? this.origin : CLEAR;
  }

  override vouches(): boolean {
    return true;
  }

  /** A chord's area is that up to the block's start, that from there on, and the triangle between the three vertices. */
  override hides(start: number, size: number): boolean {
    const { xy, origin, gauge, ranges } = this;
    const block = this.measure(start, size);
    const capsule = this.capsules.select(start, size);
    const [x, y] = [xy[2 * origin], xy[2 * origin + 1]];
    const [dx, dy] = [xy[2 * start] - x, xy[2 * start + 1] - y];
    const toStart = gauge.planar(origin, start);
    const least = toStart + ranges[2 * block] + capsule.leastOffset(x, y, dx, dy) / 2;
    const greatest = toStart + ranges[2 * block + 1] - capsule.leastOffset(x, y, -dx, -dy) / 2;
    const leastUnitArea = this.scale ? gauge.unitAreaSum(origin, start) / (start + size - origin) : 1;
    const rounding = 1e-9 * (Math.abs(toStart) + dx * dx + dy * dy);
    return (Math.max(least, -greatest) - rounding) * leastUnitArea > this.tolerance;
  }

  private measure(start: number, size: number): number {
    const { ranges, measured } = this;
    const block = blockNumber(start, size);
    if (measured[block]) return block;
    measured[block] = 1;
    for (let vertex = start + 2; vertex < start + size; vertex++) {
      const area = this.gauge.planar(start, vertex);
      ranges[2 * block] = Math.min(ranges[2 * block], area);
      ranges[2 * block + 1] = Math.max(ranges[2 * block + 1], area);
    }
    return block;
  }
}
