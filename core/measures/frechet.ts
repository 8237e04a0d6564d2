import { hausdorff } from './hausdorff.js';
import type { Course, Gauge, Measure } from './measure.js';

/** The shortest leash with which one walker can follow the run and another the chord, neither going back. */
export const frechet: Measure = { name: 'frechet', gauge: (course) => new FrechetGauge(course) };

/** The same by interval search: never too small, and at most a thousandth too large. */
export const frechetSearch: Measure = { name: 'frechet-search', gauge: (course) => new SearchingGauge(course) };

const HALVINGS = 10;

/**
 * The chord's walker stands at a share of the chord, from 0 to 1. A leash that covers the Hausdorff error gives each
 * vertex a range of shares, and is long enough unless a later vertex's range ends before an earlier one's begins.
 */
class FrechetGauge implements Gauge {
  protected readonly hausdorff: Gauge;
  /** The two vertices that the last call of `snags` found most at odds. */
  private earlier = 0;
  private later = 0;
  /** What `project` found: the nearest share, the squared distance to the chord's line, the chord's squared length. */
  private share = 0.5;
  private across = 0.5;
  private length = 0.5;

  constructor(private readonly course: Course) {
    this.hausdorff = hausdorff.gauge(course);
  }

  error(first: number, last: number, limit = Infinity): number {
    let leash = this.hausdorff.error(first, last, limit);
    // The answer is the leash of some pair. Jumping to that of the pair most at odds gets there in a few passes.
    while (leash <= limit && this.snags(first, last, leash)) {
      const needed = this.leashOfPair(first, last);
      if (!(needed > leash)) break;
      leash = needed;
    }
    return leash;
  }

  worst(first: number, last: number): number {
    const snagged = this.snags(first, last, this.hausdorff.error(first, last));
    return snagged ? this.earlier : this.hausdorff.worst(first, last);
  }

  /** Whether a leash, no shorter than the Hausdorff error, is too short. */
  protected snags(first: number, last: number, leash: number): boolean {
    let reached = 0;
    let leader = first;
    let widestGap = 0;
    for (let vertex = first + 1; vertex < last; vertex++) {
      this.project(first, last, vertex);
      if (this.length === 0) continue;
      const play = Math.sqrt(Math.max(0, leash * leash - this.across) / this.length);
      const gap = reached - Math.max(0, this.share + play);
      if (gap > widestGap) {
        widestGap = gap;
        this.earlier = leader;
        this.later = vertex;
      }
      const needed = Math.min(1, this.share - play);
      if (needed > reached) {
        reached = needed;
        leader = vertex;
      }
    }
    return widestGap > 0;
  }

  /** The distance of both snagged vertices from the point of the chord, between them, that is equally far from both. */
  protected leashOfPair(first: number, last: number): number {
    this.project(first, last, this.later);
    const { share, across, length } = this;
    this.project(first, last, this.earlier);
    const apart = this.share - share;
    // Solves across + length·t² = this.across + this.length·(apart − t)². The lengths differ in longitude/latitude.
    const linear = this.length * apart;
    const constant = this.across - across + linear * apart;
    const root = Math.sqrt(Math.max(0, linear * linear + (length - this.length) * constant));
    const t = Math.max(0, Math.min(apart, constant / (linear + root)));
    return Math.sqrt(across + length * t * t);
  }

  private project(first: number, last: number, vertex: number): void {
    const { xy, scale } = this.course;
    const scaleX = scale ? scale[2 * vertex] : 1;
    const scaleY = scale ? scale[2 * vertex + 1] : 1;
    const dx = (xy[2 * last] - xy[2 * first]) * scaleX;
    const dy = (xy[2 * last + 1] - xy[2 * first + 1]) * scaleY;
    const px = (xy[2 * vertex] - xy[2 * first]) * scaleX;
    const py = (xy[2 * vertex + 1] - xy[2 * first + 1]) * scaleY;
    const cross = px * dy - py * dx;
    this.length = dx * dx + dy * dy;
    this.share = (px * dx + py * dy) / this.length;
    this.across = (cross * cross) / this.length;
  }
}

class SearchingGauge extends FrechetGauge {
  override error(first: number, last: number, limit = Infinity): number {
    const least = this.hausdorff.error(first, last, limit);
    if (least > limit || !this.snags(first, last, least)) return least;
    let enough = 2 * (least || this.leashOfPair(first, last));
    while (enough > 0 && this.snags(first, last, enough)) {
      if (enough > limit) return enough;
      enough *= 2;
    }
    let short = enough / 2;
    for (let halving = 0; halving < HALVINGS; halving++) {
      const middle = (short + enough) / 2;
      if (this.snags(first, last, middle)) short = middle;
      else enough = middle;
    }
    return enough;
  }
}
