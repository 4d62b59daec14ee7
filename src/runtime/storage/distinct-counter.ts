const INDEX_BITS = 12;
const REGISTERS = 2 ** INDEX_BITS;

/** A HyperLogLog sketch, good to about 2%. */
export class DistinctCounter {
  private readonly registers = new Uint8Array(REGISTERS);

  add(word: number): void {
    let hash = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
    hash = Math.imul(hash ^ (hash >>> 15), 0x735a2d97);
    hash ^= hash >>> 15;
    const index = hash & (REGISTERS - 1);
    const rank = Math.clz32(hash | (REGISTERS - 1)) + 1;
    if (rank > this.registers[index]) this.registers[index] = rank;
  }

  estimate(): number {
    const empty = this.registers.reduce((count, rank) => count + Number(rank === 0), 0);
    const harmonic = (0.7213 * REGISTERS ** 2) / this.registers.reduce((sum, rank) => sum + 2 ** -rank, 0);
    return Math.round(harmonic < 2.5 * REGISTERS && empty > 0 ? REGISTERS * Math.log(REGISTERS / empty) : harmonic);
  }
}
