// What the definitions share with their emitters. It registers nothing, so an emitter may import it.

/** The rank of NaN, above that of every number. */
export const NAN_RANK = 0x7ff8_0000_0000_0000n;

/** Between these, the sum of two squares neither overflows nor loses digits. */
export const PLAIN_HYPOTENUSES = { min: 1e-150, max: 1e150 };

export const MOST_BUCKETS = 2n ** 53n;

export const TRUE_WORDS = ['t', 'tr', 'tru', 'true', 'y', 'ye', 'yes', 'on', '1'];
export const FALSE_WORDS = ['f', 'fa', 'fal', 'fals', 'false', 'n', 'no', 'of', 'off', '0'];

/** From `start` on, the later terms of Stirling's series are below the precision of a float. */
export const STIRLING = {
  start: 16,
  terms: [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360_360],
  /** The gamma function overflows just above it. */
  lastFinite: 171.625,
};
