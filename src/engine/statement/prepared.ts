import type { Program } from '../../compiler/codegen/program.js';
import type { DatasetTable } from '../../io/dataset/dataset-table.js';
import { abortable } from '../../io/interruptible-files.js';
import { SharedSignal } from '../../io/shared-signal.js';
import type { Table } from '../../ir/table.js';
import type { PlanOptions, RunOptions } from '../host/options.js';
import { sameTable } from '../tables/same-table.js';
import { Call } from './call.js';
import type { CheckResult, PreparedPlan } from './results.js';
import { Run, type Runnable } from './run.js';
import { type Statement, wantedAsLiterals } from './statement.js';
import type { TableScope } from './table-scope.js';

/** The statement as bound to some tables, and to the values that it needs as constants. */
interface Variant {
  readonly statement: Statement;
  program?: Program;
  compiling?: { readonly runs: SharedSignal; readonly program: Promise<Program> };
}

interface Cache {
  /** The most recently used first. */
  variants: readonly Variant[];
}

const MOST_VARIANTS = 16;

export async function prepare(
  call: Call,
  statement: Statement,
  checked: CheckResult,
  defaults: PlanOptions,
): Promise<PreparedPlan> {
  const { session, parsed, values } = call;
  const first = { statement };
  // One that lacks a value which it wants as a literal would fit every run, and be slow in each.
  const isKept = isReusable(statement) && wantedAsLiterals(statement, statement.parameters).length === 0;
  const cache: Cache = { variants: isKept ? [first] : [] };
  // Code for a made-up constant would most likely never run.
  const isComplete = statement.parameters.every(
    (each) => each.expression.kind !== 'literal' || values.has(each.placeholder),
  );
  if (isComplete && isKept) await programOf(first, call, defaults.signal);
  const runOf = (options: RunOptions = {}): Run => {
    const [each, earlier] = [new Call(session, parsed, options, defaults), cache.variants];
    return new Run(each, (signal) => each.open((tables) => runnable(each, tables, cache, earlier), signal));
  };
  return { ...checked, execute: (options) => runOf(options).result, plan: (options) => runOf(options).watched() };
}

/** `earlier` are the variants of when the run was asked for, as it reads the tables of that moment. */
async function runnable(call: Call, tables: TableScope, cache: Cache, earlier: readonly Variant[]): Promise<Runnable> {
  if (earlier.length > 0) await tables.reopen(earlier[0].statement.tables);
  const isCurrent = ({ statement }: Variant): boolean => servesFor(statement.tables, tables);
  const fits = (each: Variant): boolean => isCurrent(each) && call.values.agreesWith(each.statement.parameters);
  const found = earlier.find(fits) ?? cache.variants.find(fits) ?? { statement: await call.bindTo(tables, 'reuse') };
  // Another run may have bound the same variant meanwhile.
  const variant = cache.variants.find(fits) ?? found;
  const { statement } = variant;
  if (!isReusable(statement)) return { statement };
  if (cache.variants.includes(variant) || !earlier.includes(variant)) {
    const others = cache.variants.filter((other) => other !== variant && isCurrent(other));
    cache.variants = [variant, ...others].slice(0, MOST_VARIANTS);
  }
  call.values.refuseUnused(statement.parameters.map(({ placeholder }) => placeholder));
  // A run scans the files as it has opened them, so that their notes go to its own listener.
  const reopened = pairsOf(statement.tables, tables).filter(([known, own]) => known !== own);
  const standIns = new Map(reopened as [DatasetTable, DatasetTable][]);
  for (const [known, own] of standIns) own.standInFor(known);
  return { statement, program: (signal) => programOf(variant, call, signal), fill: (same) => ({ ...same, standIns }) };
}

/** Runs share one compilation, which stops when they all have. One that fails is tried again by the next run. */
async function programOf(variant: Variant, call: Call, signal: AbortSignal | undefined): Promise<Program> {
  if (variant.program) return variant.program;
  if (!variant.compiling || variant.compiling.runs.signal.aborted) {
    const { executor, supervisor } = call.session;
    const { statement } = variant;
    const runs = new SharedSignal();
    const compile = (scope: AbortSignal): Promise<Program> =>
      executor.compile(statement.query.root, call.contextOf(statement, scope), call.recorder);
    variant.compiling = { runs, program: supervisor.run(compile, runs.signal) };
    variant.compiling.program.catch(() => undefined);
  }
  const { runs, program } = variant.compiling;
  return (variant.program = await runs.during(signal, () => abortable(() => program, signal)));
}

/** Changes and custom nodes run as queries of their own, and are bound for each run. */
function isReusable({ changes, tables }: Statement): boolean {
  return changes.length === 0 && !tables.hasNodes;
}

function servesFor(known: TableScope, own: TableScope): boolean {
  return (
    known.registry.functions.equals(own.registry.functions) && pairsOf(known, own).every(([a, b]) => sameTable(a, b))
  );
}

function pairsOf(known: TableScope, own: TableScope): (Table | undefined)[][] {
  return [...known.opened].map(([key, table]) => [table, own.opened.get(key)]);
}
