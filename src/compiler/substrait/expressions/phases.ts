import { AggregationPhase } from '../../../gen/substrait/common_pb.js';
import type { Steps } from '../../../ir/steps.js';
import { type DataType, formatType, isExact, isInteger, isNumeric, sameType } from '../../../ir/types.js';
import { derivedType } from '../../../kernels/aggregate/sum.js';
import { structField } from '../../../kernels/nested.js';
import { isSteps } from '../../bind/pace.js';
import type { Invocation } from '../dialect/adapt-call.js';
import type { Dialect } from '../dialect/dialect.js';
import { badChoice, count, invalid, unsupported } from '../plan-errors.js';

interface Step {
  /** Whether the argument is an intermediate value. */
  readonly merges: boolean;
  /** Whether the output is the function's result. */
  readonly finishes: boolean;
  /** The call bound once more, as a subquery in its argument cannot be used twice. */
  readonly bind: () => Steps<Invocation>;
}

type Decomposition = (invocation: Invocation, step: Step) => Partial<Invocation> | Steps<Partial<Invocation>>;

/** The catalogue's decomposable functions. The first ones are their own intermediate values. */
const DECOMPOSITIONS: ReadonlyMap<string, Decomposition> = new Map<string, Decomposition>([
  ...['sum', 'sum0', 'min', 'max', 'any_value'].map((name): [string, Decomposition] => [name, () => ({})]),
  ['count', partialCount],
  ['avg', partialAverage],
  ['product', partialProduct],
  ['approx_count_distinct', partialSketch],
]);

/** The whole aggregation that does the work of one phase. `bind` gives the call as written, anew each time. */
export function* invocationInPhase(
  phase: AggregationPhase,
  bind: () => Steps<Invocation>,
  dialect: Dialect,
): Steps<Invocation> {
  const invocation = yield* bind();
  const { name, args, functions } = invocation;
  const place = `${invocation.place}.phase`;
  if (!(phase in AggregationPhase)) throw badChoice('aggregation phase', phase, place);
  if (phase === AggregationPhase.INITIAL_TO_RESULT) return invocation;
  // The specification reads no phase as INTERMEDIATE_TO_RESULT. Only an average of structs can have meant that.
  if (phase === AggregationPhase.UNSPECIFIED && (functions || name !== 'avg' || args.at(0)?.type.kind !== 'struct')) {
    dialect.note('aggregatePhase');
    return invocation;
  }
  if (functions) throw unsupported(`the phase ${AggregationPhase[phase]} of a user-defined aggregate`, place);
  const decompose = DECOMPOSITIONS.get(name);
  if (!decompose) throw invalid(`${name} is not decomposable`, place, AggregationPhase[phase], 'INITIAL_TO_RESULT');
  const merges = phase !== AggregationPhase.INITIAL_TO_INTERMEDIATE;
  const finishes = merges && phase !== AggregationPhase.INTERMEDIATE_TO_INTERMEDIATE;
  if (args.length !== 1 && (merges || name !== 'count')) {
    throw invalid(`wrong arguments for ${name}`, invocation.place, count(args.length, 'argument'), '1');
  }
  const changes = decompose(invocation, { merges, finishes, bind });
  return { ...invocation, ...(isSteps(changes) ? yield* changes : changes) };
}

function partialCount(invocation: Invocation, { merges }: Step): Partial<Invocation> {
  if (!merges) return {};
  checkIntermediate(invocation, isExact(invocation.args[0].type), 'i64 or decimal<38,0>');
  return { name: 'sum0' };
}

function* partialAverage(invocation: Invocation, { merges, finishes, bind }: Step): Steps<Partial<Invocation>> {
  const [state] = invocation.args;
  const name = finishes ? 'avg_of_sums' : 'sum_and_count';
  const declared = finishes ? invocation.declared : unlessResult(invocation.declared, isNumeric);
  if (!merges) return { name, declared };
  const fields = state.type.kind === 'struct' ? state.type.fields.map(({ type }) => type) : [];
  const fits = fields.length === 2 && isNumeric(fields[0]) && isInteger(fields[1]);
  checkIntermediate(invocation, fits, 'a struct of a sum and a count');
  return { name, declared, args: [structField(state, 0), structField((yield* bind()).args[0], 1)] };
}

function partialProduct({ args: [{ type }], declared }: Invocation, { finishes }: Step): Partial<Invocation> {
  if (finishes || !isNumeric(type)) return {};
  const intermediate = derivedType('sum', type);
  return { declared: unlessResult(declared, (stated) => sameType(stated, type)) ?? intermediate };
}

function partialSketch(invocation: Invocation, { merges, finishes }: Step): Partial<Invocation> {
  if (merges) checkIntermediate(invocation, invocation.args[0].type.kind === 'binary', 'binary');
  if (finishes) return { name: 'distinct_sketch_count' };
  return {
    name: merges ? 'distinct_sketch_union' : 'distinct_sketch',
    declared: unlessResult(invocation.declared, isNumeric),
  };
}

/** A call declares "the return type of the function", which some read as that of its last phase. */
function unlessResult(declared: DataType | undefined, isResult: (type: DataType) => boolean): DataType | undefined {
  return declared && isResult(declared) ? undefined : declared;
}

function checkIntermediate({ name, args, place }: Invocation, fits: boolean, expected: string): void {
  if (!fits) throw invalid(`wrong intermediate value for ${name}`, place, formatType(args[0].type), expected);
}
