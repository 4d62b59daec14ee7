// The specification's function tests. FAMILY=string runs one folder and prints each failure.
// known-failures/FOLDER.tsv lists a case as it is written, then a tab and the reason.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { expect, it } from 'vitest';
import { bindPlan } from '../../src/compiler/substrait/bind-plan.js';
import { decodePlan } from '../../src/compiler/substrait/decode.js';
import { interpret } from '../../src/interpreter/interpret.js';
import { isValueError } from '../../src/ir/errors.js';
import { type DataType, formatType, isFloat, withNullable } from '../../src/ir/types.js';
import type { Value } from '../../src/ir/values.js';
import { plainTable } from '../../src/testing/plain-table.js';
import { runQuery } from '../support/run-query.js';
import { describeShared, sharedPath } from '../support/shared.js';
import { type CaseFile, casePlan } from './case-plan.js';
import { literalValue } from './literal-value.js';
import { type Call, type FunctionCase, parseCase } from './parse-case.js';

const CASE_COUNT = 1307;
// Each listed case contradicts the catalogue or arithmetic itself. The list may only shrink.
const MAX_KNOWN_FAILURES = 32;

const casesPath = (...parts: string[]) => sharedPath('substrait', 'function-tests', ...parts);
const contentLines = (text: string) => text.split(/\s*\n/).filter((line) => line && !line.startsWith('#'));

describeShared("the specification's function tests", () => {
  const families = readdirSync(casesPath());
  const { FAMILY } = process.env;

  it('are all found, and few are known to fail', () => {
    expect(families.flatMap(casesOf)).toHaveLength(CASE_COUNT);
    expect(families.flatMap(knownFailures).length).toBeLessThanOrEqual(MAX_KNOWN_FAILURES);
  });

  it.each(FAMILY ? [FAMILY] : families)('pass for %s', { timeout: 60_000 }, async (family) => {
    const cases = casesOf(family);
    const known = knownFailures(family);
    const faults = known.filter((text) => !cases.some(({ line }) => line === text)).map((text) => `${text}\n  no case`);
    for (const { line, file } of cases) {
      const failure = await check(parseCase(line, file.isAggregate), file).catch(String);
      if (known.includes(line) === (failure !== undefined)) continue;
      faults.push(`${line}\n  ${failure ?? 'passes, but is listed as a known failure'}`);
    }
    const shown = FAMILY ? faults : faults.slice(0, 5);
    if (faults.length > 0) expect.fail(`${faults.length} of ${cases.length} cases fail:\n${shown.join('\n')}`);
  });
});

function casesOf(family: string) {
  return readdirSync(casesPath(family)).flatMap((name) => {
    const text = readFileSync(casesPath(family, name), 'utf8');
    const file = { isAggregate: text.includes('SUBSTRAIT_AGGREGATE_TEST'), urn: /INCLUDE: *(\S+)/.exec(text)![1] };
    return contentLines(text).map((line) => ({ line, file }));
  });
}

function knownFailures(family: string) {
  const path = new URL(`known-failures/${family}.tsv`, import.meta.url);
  return contentLines(existsSync(path) ? readFileSync(path, 'utf8') : '').map((row) => {
    const [line, reason] = row.split('\t');
    expect(reason, `the reason for ${line}`).toBeTruthy();
    return line;
  });
}

/** What is wrong, if anything. An undefined result may be any value, but the same one in both ways of running. */
async function check(sample: FunctionCase, file: CaseFile): Promise<string | undefined> {
  const { plan, fields, rows } = casePlan(sample, file);
  // A stream has no statistics, from which the optimizer could learn the arguments.
  const table = plainTable({ name: 't', fields, rows, storage: 'stream', batchSizes: [2] });
  const { root } = bindPlan(decodePlan(plan), { table: () => table, names: ['t'] }).query;
  const interpreted = await outcome(() => interpret(root, () => rows));
  const compiled = await outcome(() => runQuery(root, { threads: 1, optimize: true }));
  const { result } = sample;
  const { type } = root.columns[0];
  const wanted = typeof result === 'object' ? literalValue(result.literal, result.type) : undefined;
  const expected = result === 'error' ? FAILS : result === 'undefined' ? interpreted : wanted!;
  if (typeof result === 'object' && formatType(type) !== formatType(expectedType(sample.call, result.type))) {
    return `gives the type ${formatType(type)}, and ${inspect(interpreted)}`;
  }
  if (!matches(interpreted, expected, type)) return `interpreted, gives ${inspect(interpreted)}`;
  if (!matches(compiled, expected, type)) return `compiled, gives ${inspect(compiled)}`;
}

/** The cases have `coalesce` nullable where any argument is. One required argument is enough to rule a null out. */
function expectedType({ name, args }: Call, stated: DataType) {
  const neverNull = name === 'coalesce' && args.some((arg) => arg.kind === 'constant' && !arg.type.nullable);
  return neverNull ? withNullable(stated, false) : stated;
}

const FAILS = Symbol('an error');
type Outcome = Value | typeof FAILS;

async function outcome(run: () => Value[][] | Promise<Value[][]>): Promise<Outcome> {
  try {
    const rows = await run();
    expect(rows).toHaveLength(1);
    return rows[0][0];
  } catch (error) {
    if (isValueError(error)) return FAILS;
    throw error;
  }
}

/** Floats may differ in their last two bits, as those of two mathematical libraries do. */
function matches(actual: Outcome, expected: Outcome, type: DataType) {
  if (isFloat(type) && typeof actual === 'number' && typeof expected === 'number' && Number.isFinite(expected)) {
    return Math.abs(actual - expected) <= Math.abs(expected) * (type.kind === 'fp32' ? 2 ** -22 : 2 ** -51);
  }
  const spell = (value: Outcome) => inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null });
  return spell(actual) === spell(expected);
}
