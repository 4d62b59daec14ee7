const PER_SECOND = 1_000_000n;
/** A million is 64 times 15,625, so 32 bits of microseconds fix 26 bits of whole seconds. */
const FREE_BITS = 26;
const INVERSE_OF_15625 = 12_738_873n;

/**
 * Until Substrait 0.54 the extension wrote an interval's time as 32 bits of microseconds, which wrap around after 35
 * minutes. A count above a second that is no whole number of milliseconds is taken to be whole seconds that wrapped.
 */
export function unwrappedMicroseconds(written: bigint): bigint {
  const hasWrapped = written % 1000n !== 0n && written % 64n === 0n && (written > PER_SECOND || written < -PER_SECOND);
  return hasWrapped ? BigInt.asIntN(FREE_BITS, (written / 64n) * INVERSE_OF_15625) * PER_SECOND : written;
}
