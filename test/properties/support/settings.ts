const multiplier = Number(process.env.MILLRACE_RUNS ?? 1);
const seed = Number(process.env.MILLRACE_SEED ?? 1);
if (!(multiplier > 0) || !Number.isInteger(seed)) {
  throw new Error('MILLRACE_RUNS must be a positive number, and MILLRACE_SEED an integer');
}

/** Parameters for fast-check. MILLRACE_RUNS multiplies the runs, and MILLRACE_SEED changes the seed. */
export const runs = (count: number) => ({ numRuns: Math.ceil(count * multiplier), seed, includeErrorInReport: true });

/** A test's time limit, which grows with its runs. */
export const timeout = 120_000 * Math.max(1, multiplier);
