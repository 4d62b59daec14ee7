import type { ScalarFunction, Signature } from '../../ir/functions.js';
import type { AggregateCall } from '../../ir/relations.js';
import { type DataType, isFloat, isNumeric, isText } from '../../ir/types.js';
import { isComposite, isNested } from '../../ir/value-bytes.js';
import type { Routine } from '../../wasm/function-builder.js';
import { aggregateById } from '../aggregate-registry.js';
import { scalarById, type Subject, subjectOf } from '../scalar-registry.js';
import type { AggregateEmitters, LayOut } from './aggregate-emitter.js';
import { ARITHMETIC_EMITTERS } from './arithmetic.js';
import { ASSERTION_EMITTERS } from './assertions.js';
import { BITWISE_EMITTERS } from './bitwise.js';
import { CAST_EMITTERS } from './casts.js';
import { COMPARISON_EMITTERS } from './comparisons.js';
import type { Emitter, EmitterFamily } from './emitter.js';
import { IMPORTS } from './imports.js';
import { PARTITIONING_EMITTERS } from './partitioning.js';
import { ROUNDING_EMITTERS } from './rounding.js';

/** What nearly every plan needs, and all that the compiler itself calls after optimizing. */
const CORE: EmitterFamily = {
  emitters: [
    ARITHMETIC_EMITTERS,
    BITWISE_EMITTERS,
    PARTITIONING_EMITTERS,
    ASSERTION_EMITTERS,
    CAST_EMITTERS,
    COMPARISON_EMITTERS,
    ROUNDING_EMITTERS,
  ],
  imports: IMPORTS,
};

const LOADERS: Readonly<Record<Subject, () => Promise<{ FAMILY: EmitterFamily }>>> = {
  text: () => import('./text/family.js'),
  textBuilding: () => import('./text/building-family.js'),
  textLibrary: () => import('./text/library-family.js'),
  encoding: () => import('./text/encoding-family.js'),
  json: () => import('./json/family.js'),
  regex: () => import('./regex/family.js'),
  regexLibrary: () => import('./regex/library-family.js'),
  datetime: () => import('./datetime/family.js'),
  math: () => import('./math/family.js'),
  numberText: () => import('./number-text/family.js'),
  timeText: () => import('./time-text/family.js'),
  timeLibrary: () => import('./time-library/family.js'),
  lists: () => import('./lists/family.js'),
  nested: () => import('./nested/family.js'),
  aggregate: () => import('./aggregate/family.js'),
};

export const SUBJECTS = Object.keys(LOADERS) as readonly Subject[];

const loaded = new Map<Subject, EmitterFamily>();

/** The emitters that one module is written with. */
export class EmitterSet {
  readonly imports: readonly Routine[];

  private constructor(private readonly families: readonly EmitterFamily[]) {
    this.imports = [...new Set(families.flatMap(({ imports = [] }) => imports))];
  }

  static async load(wanted: ReadonlySet<Subject> = new Set(SUBJECTS)): Promise<EmitterSet> {
    const subjects = SUBJECTS.filter((subject) => wanted.has(subject));
    const missing = subjects.filter((subject) => !loaded.has(subject));
    await Promise.all(missing.map(async (subject) => loaded.set(subject, (await LOADERS[subject]()).FAMILY)));
    return new EmitterSet([CORE, ...subjects.map((subject) => loaded.get(subject)!)]);
  }

  ofAggregate(call: AggregateCall): LayOut | undefined {
    const keys = [...(call.distinct ? call.args : []), ...call.sorts.map(({ expression }) => expression)];
    if (aggregateById(call.fn.id) !== call.fn || keys.some(({ type }) => isComposite(type))) return undefined;
    return this.aggregates[call.fn.name]?.(call);
  }

  get aggregates(): AggregateEmitters {
    return this.families.find(({ aggregates }) => aggregates)?.aggregates ?? {};
  }

  /** A user's function has none, whatever its name. */
  of(fn: ScalarFunction): Emitter | undefined {
    if (scalarById(fn.id) !== fn && !('closure' in fn)) return undefined;
    const found = this.families.flatMap(({ emitters }) =>
      emitters.flatMap((each) => (Object.hasOwn(each, fn.name) ? each[fn.name] : [])),
    );
    if (found.length <= 1) return found[0];
    return (...call) => found.reduce<ReturnType<Emitter>>((datum, emit) => datum ?? emit(...call), undefined);
  }
}

/** The family that has a call's emitter, unless the core has. */
export function subjectOfCall(fn: ScalarFunction, { args, result, options }: Signature): Subject | undefined {
  if ('closure' in fn) return 'nested';
  if (isFloat(result) && fn.name !== 'round' && options.rounding) return 'math';
  if (fn.name !== 'cast' && fn.name !== 'cast_in_zone')
    return subjectOf(fn) ?? (args.some(isComposite) ? 'nested' : undefined);
  const ends = [args[0], result];
  const isNumber = (type: DataType): boolean => isNumeric(type) || type.kind === 'bool';
  if (ends.some(isNested)) return 'nested';
  // A float becomes a decimal by the digits that it prints with.
  if (isFloat(args[0]) && result.kind === 'decimal') return 'numberText';
  if (ends.every(isNumber)) return undefined;
  const others = ends.filter((type) => !isText(type));
  if (others.length === 0 || ends.some(({ kind }) => ['binary', 'fixedbinary', 'uuid'].includes(kind))) return 'text';
  return others.length === 2 ? 'datetime' : isNumber(others[0]) ? 'numberText' : 'timeText';
}
