/** A set of the integers below `capacity` that finds its next member in a few steps, however long the gap. */
export class BitSet {
  /** The members' bits, then a bit for each word of those that is not 0, and so on up to one word. */
  private readonly words: Int32Array;
  private readonly tierStart: number[] = [0];

  constructor(capacity: number) {
    let count = capacity;
    do {
      count = (count >> 5) + 1;
      this.tierStart.push(this.tierStart[this.tierStart.length - 1] + count + 1);
    } while (count > 1);
    this.words = new Int32Array(this.tierStart[this.tierStart.length - 1]);
  }

  /** Makes it hold exactly the integers below `end`. */
  fillBelow(end: number): void {
    const { words, tierStart } = this;
    for (let member = this.next(end); member >= 0; member = this.next(member)) this.delete(member);
    for (let tier = 0; tier < tierStart.length - 1; tier++, end = (end + 31) >> 5) {
      const full = tierStart[tier] + (end >> 5);
      for (let word = tierStart[tier]; word < full; word++) words[word] = -1;
      words[full] = ~(-1 << (end & 31));
    }
  }

  add(member: number): void {
    for (let tier = 0; tier < this.tierStart.length - 1; tier++, member >>= 5)
      this.words[this.tierStart[tier] + (member >> 5)] |= 1 << member;
  }

  delete(member: number): void {
    for (let tier = 0; tier < this.tierStart.length - 1; tier++, member >>= 5)
      if ((this.words[this.tierStart[tier] + (member >> 5)] &= ~(1 << member)) !== 0) return;
  }

  /** The smallest member that is `from` or more, or -1. */
  next(from: number): number {
    const { words, tierStart } = this;
    let tier = 0;
    let word = words[from >> 5] & (-1 << from);
    while (word === 0) {
      if (++tier === tierStart.length - 1) return -1;
      from = (from >> 5) + 1;
      word = words[tierStart[tier] + (from >> 5)] & (-1 << from);
    }
    let member = (from & ~31) + lowestBit(word);
    while (tier-- > 0) member = 32 * member + lowestBit(words[tierStart[tier] + member]);
    return member;
  }
}

const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);
