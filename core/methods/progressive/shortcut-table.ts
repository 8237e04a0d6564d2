/** The level of a chord that no tolerance allows. */
const NEVER = 0xffff;

/**
 * The finest level at which each chord of one stretch is within the tolerance. Vertices count from the stretch's first,
 * and only the chords from i up to `reach[i]` are stored.
 */
export class ShortcutTable {
  readonly count: number;
  /** The chord from i to j is the cell `row[i] + j`. */
  readonly row: Int32Array;
  readonly level: Uint16Array;

  constructor(readonly reach: Int32Array) {
    this.count = reach.length;
    this.row = new Int32Array(this.count);
    let cells = 0;
    for (let i = 0; i < this.count; i++) {
      this.row[i] = cells - i - 1;
      cells += reach[i] - i;
    }
    this.level = new Uint16Array(cells).fill(NEVER);
  }

  levelOf(i: number, j: number): number {
    return j <= this.reach[i] ? this.level[this.row[i] + j] : NEVER;
  }

  /** Sets the levels of the chords from i by their errors, where `errors[j - i]` is that of the chord to j. */
  setRow(i: number, errors: Float64Array, tolerances: ArrayLike<number>): void {
    let level = 0;
    for (let j = i + 1; j <= this.reach[i]; j++) {
      // Neighbouring chords have much the same error, so the search starts where the last one ended.
      const error = errors[j - i];
      while (level > 0 && error <= tolerances[level - 1]) level--;
      while (level < tolerances.length && !(error <= tolerances[level])) level++;
      if (level < tolerances.length) this.level[this.row[i] + j] = level;
    }
  }
}
