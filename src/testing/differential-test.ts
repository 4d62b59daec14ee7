import fc from 'fast-check';
import { type CaseOptions, checkCount, settingsOf } from './case-options.js';
import { arbitraryCase, type TestCase } from './test-cases.js';
import { type Disagreement, type Outcome, type RunPlan, tryCase } from './try-case.js';

export interface DifferentialOptions extends CaseOptions {
  /** How many cases to generate, skipped ones included. Default: 100. */
  readonly runs?: number;
  /** With the same options and version of the package, it gives the same cases. Default: a random one. */
  readonly seed?: number;
  /** When false, a column may have another type than the plan's if its values convert without loss. Default: true. */
  readonly exactTypes?: boolean;
}

/** The counts end with the first disagreement, and leave out the cases that shrinking tries. */
export interface DifferentialReport {
  /** Whether some case was compared and none disagreed. */
  readonly passed: boolean;
  readonly seed: number;
  readonly compared: number;
  readonly skipped: {
    /** The function threw `UnsupportedCase`. */
    readonly unsupported: number;
    /** The interpreter failed on the data. An engine may avoid such an error, so the function was not called. */
    readonly failing: number;
    /** The results differ, but the plan allows several. */
    readonly undecided: number;
  };
  /** The smallest case that shrinking found. */
  readonly disagreement?: Disagreement;
  /** All of this, for people. */
  readonly summary: string;
}

type Found = Extract<Outcome, object>;

/** Compares `run` with the interpreter on generated plans and data, and shrinks the first disagreement. */
export async function differentialTest(run: RunPlan, options: DifferentialOptions = {}): Promise<DifferentialReport> {
  const { runs = 100, seed = Math.floor(Math.random() * 2 ** 31), exactTypes = true } = options;
  if (typeof run !== 'function')
    throw new TypeError('differentialTest takes a function from a plan and tables to a table');
  checkCount('runs', runs, 1);
  if (seed !== (seed | 0)) throw new RangeError(`seed must be an integer of 32 bits, not ${seed}`);
  const comparison = { order: settingsOf(options).order, exactTypes };
  const counts = { agreed: 0, unsupported: 0, failing: 0, undecided: 0 };
  const harmless = new Set<string>();
  let found: Found | undefined;
  let broken: { error: unknown } | undefined;

  const holds = async (sample: TestCase): Promise<boolean> => {
    // Many simpler decisions lead to a case that shrinking has already tried.
    const key = found && keyOf(sample);
    if (key !== undefined && harmless.has(key)) return true;
    const outcome = await tryCase(run, sample, comparison);
    if (typeof outcome === 'string' && !found) counts[outcome]++;
    // Shrinking keeps to one kind, or wrong rows could slip into some unrelated error.
    if (typeof outcome === 'object' && (found ?? outcome).disagreement.kind === outcome.disagreement.kind) {
      found = outcome;
      return false;
    }
    if (key !== undefined) harmless.add(key);
    return true;
  };
  // An error here is no fault of a plan, and must not be shrunk as if it were.
  const property = fc.asyncProperty(arbitraryCase(options), (sample) =>
    holds(sample).catch((error: unknown) => {
      broken = { error };
      throw new fc.PreconditionFailure(true);
    }),
  );
  await fc.check(property, { numRuns: runs, seed });
  if (broken) throw broken.error;

  const { agreed, ...skipped } = counts;
  const compared = agreed + (found ? 1 : 0);
  const report = { passed: compared > 0 && !found, seed, compared, skipped, disagreement: found?.disagreement };
  return { ...report, summary: summaryOf(report, found) };
}

function keyOf({ plan, tables, text }: TestCase): string {
  const batches = Object.values(tables).map((table) => table.batches.map(({ numRows }) => numRows));
  return JSON.stringify([plan.join(), batches, text]);
}

function summaryOf({ seed, compared, skipped }: Omit<DifferentialReport, 'summary'>, found: Found | undefined): string {
  const skips = Object.entries(skipped).map(([why, count]) => `${count} ${why}`);
  const tally = `seed ${seed}, ${compared} compared, skipped ${skips.join(', ')}`;
  if (!found) return compared > 0 ? `Passed (${tally})` : `Failed: no case was compared (${tally})`;
  const { disagreement, results } = found;
  return [`Failed: ${disagreement.reason} (${tally})`, disagreement.text, results].join('\n');
}
