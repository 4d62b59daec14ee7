import {
  type Call,
  type Conditional,
  type Expression,
  type Logical,
  logical,
  signatureOf,
  type Try,
} from '../../ir/expressions.js';
import { simpleType } from '../../ir/types.js';
import { expressionKey } from '../../ir/walk-expression.js';
import { DatumVariable } from '../../kernels/emit/datum-variable.js';
import {
  anyOf,
  type Bool,
  bool,
  constant,
  type Datum,
  decoded,
  fix,
  isTrue,
  reshape,
  withoutNull,
  zeroIfNull,
} from '../../kernels/emit/datum.js';
import type { EmitContext } from '../../kernels/emit/emitter.js';
import { closureOf } from '../../kernels/higher-order.js';
import type { Closure } from '../../kernels/lambda.js';
import type { Label } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import { lookUpByCode } from './dictionary-lookup.js';
import { oncePerEntry } from './entry-results.js';
import { emitHostCall } from './host-calls.js';
import { emitInList } from './in-list.js';
import { frameDatum, frameVariable, inParts, isLong, outline } from './outline.js';
import { emitParameter } from './parameter-slots.js';
import type { PipelineContext } from './pipeline-context.js';
import type { ScalarSite } from './program.js';

/** Computes an expression for the current row. Inside a `try`, `onFailure` is where an error leads. */
export function emitValue(context: PipelineContext, expression: Expression, onFailure?: Label): Datum {
  if (expression.kind === 'column') return context.column(expression.id);
  if (expression.kind === 'literal') return constant(expression.value, expression.type, context.shared.data);
  if (expression.kind === 'parameter') return context.remember(expression.id, () => emitParameter(context, expression));
  const isBulky = hasLongList(expression) || (expression.kind === 'call' && expression.args.some(hasLongList));
  // The key of a long list would take as long to make as its code, and with no pause.
  const key = isBulky ? expression : expressionKey(expression);
  const value = (): Datum => fix(context.fn, compute(context, expression, onFailure));
  return context.remember(key, isBulky ? value : (): Datum => oncePerEntry(context, expression, value));
}

function hasLongList(expression: Expression): boolean {
  if (expression.kind === 'in') return isLong(expression.values);
  if (expression.kind === 'if') return isLong(expression.branches);
  return 'operands' in expression && isLong(expression.operands);
}

/** Falls through where the condition is true, and jumps to `otherwise` where it is false or null. */
export function emitTest(context: PipelineContext, condition: Expression, otherwise: Label, onFailure?: Label): void {
  const { fn } = context;
  if (condition.kind === 'and' && isLong(condition.operands) && !onFailure) {
    for (const part of inParts(condition.operands)) fn.jumpIf(outlinedTruth(context, 'and', part).not(), otherwise);
  } else if (condition.kind === 'or' && isLong(condition.operands) && !onFailure) {
    fn.block((holds) => {
      for (const part of inParts(condition.operands)) fn.jumpIf(outlinedTruth(context, 'or', part), holds);
      fn.jump(otherwise);
    });
  } else if (condition.kind === 'and') {
    for (const operand of condition.operands) emitTest(context, operand, otherwise, onFailure);
  } else if (condition.kind === 'or') {
    fn.block((holds) => {
      for (const operand of condition.operands) {
        fn.block((next) => {
          emitTest(context, operand, next, onFailure);
          fn.jump(holds);
        });
      }
      fn.jump(otherwise);
    });
  } else {
    fn.jumpIf(isTrue(emitValue(context, condition, onFailure)).not(), otherwise);
  }
}

function outlinedTruth(context: PipelineContext, kind: Logical['kind'], operands: readonly Expression[]): I32 {
  const holds = frameVariable(context, 'i32');
  outline(context, (inner) => {
    holds.set(inner, i32(0));
    inner.fn.block((fails) => {
      emitTest(inner, logical(kind, operands), fails);
      holds.set(inner, i32(1));
    });
  });
  return holds.get(context);
}

function outlinedLogical(context: PipelineContext, kind: Logical['kind'], operands: readonly Expression[]): Datum {
  const result = frameDatum(context, simpleType('bool'));
  outline(context, (inner) => result.set(inner, emitValue(inner, logical(kind, operands))));
  return result.get(context);
}

function compute(context: PipelineContext, expression: Expression, onFailure: Label | undefined): Datum {
  switch (expression.kind) {
    case 'call':
      return emitCall(context, expression, onFailure);
    case 'and':
    case 'or':
      return emitLogical(context, expression, onFailure);
    case 'if':
      return isLong(expression.branches) && !onFailure
        ? outlinedConditional(context, expression)
        : emitConditional(context, expression, onFailure);
    case 'in':
      return emitInList(context, expression, emitValue(context, expression.input, onFailure));
    case 'try':
      return emitTry(context, expression);
    default:
      throw new Error(`a ${expression.kind} reached code generation`);
  }
}

function emitLogical(context: PipelineContext, { kind, operands }: Logical, onFailure: Label | undefined): Datum {
  const { fn } = context;
  const [decided, sawNull] = [fn.variable(i32(0)), fn.variable(i32(0))];
  const outlines = isLong(operands) && !onFailure;
  let nullable = false;
  fn.block((done) => {
    for (const operand of outlines ? inParts(operands) : operands) {
      const datum = Array.isArray(operand)
        ? outlinedLogical(context, kind, operand)
        : emitValue(context, operand, onFailure);
      const { value, isNull } = datum as Datum & Bool;
      decided.set(zeroIfNull(kind === 'or' ? value : value.not(), isNull));
      fn.jumpIf(decided, done);
      if (isNull) sawNull.set(sawNull.or(isNull));
      nullable ||= isNull !== undefined;
    }
  });
  return {
    ...bool(kind === 'or' ? decided : decided.not()),
    isNull: nullable ? sawNull.and(decided.not()) : undefined,
  };
}

function emitConditional(context: PipelineContext, { branches, otherwise }: Conditional, onFailure?: Label): Datum {
  const result = new DatumVariable(context.fn);
  context.fn.block((done) => {
    emitBranches(context, branches, (datum) => result.set(datum), done, onFailure);
    result.set(emitValue(context, otherwise, onFailure));
  });
  return result.get();
}

function outlinedConditional(context: PipelineContext, { branches, otherwise, type }: Conditional): Datum {
  const [result, isDecided] = [frameDatum(context, type), frameVariable(context, 'i32')];
  context.fn.block((done) => {
    for (const part of inParts(branches)) {
      outline(context, (inner) =>
        inner.fn.block((taken) => {
          isDecided.set(inner, i32(1));
          emitBranches(inner, part, (datum) => result.set(inner, datum), taken);
          isDecided.set(inner, i32(0));
        }),
      );
      context.fn.jumpIf(isDecided.get(context), done);
    }
    result.set(context, emitValue(context, otherwise));
  });
  return result.get(context);
}

/** Passes on the value of the first branch that holds and jumps to `taken`, or else falls through. */
function emitBranches(
  context: PipelineContext,
  branches: Conditional['branches'],
  take: (datum: Datum) => void,
  taken: Label,
  onFailure?: Label,
): void {
  for (const { when, then } of branches) {
    context.fn.block((next) => {
      emitTest(context, when, next, onFailure);
      take(emitValue(context, then, onFailure));
      context.fn.jump(taken);
    });
  }
}

function emitTry(context: PipelineContext, { input }: Try): Datum {
  const result = new DatumVariable(context.fn);
  result.setNull();
  context.fn.block((failed) => result.set(emitValue(context, input, failed)));
  return result.get();
}

function emitCall(context: PipelineContext, call: Call, onFailure: Label | undefined): Datum {
  const { fn } = context;
  const given = call.args.map((arg) => emitValue(context, arg, onFailure));
  const looked = overDictionary(context, call, given);
  if (looked) return looked;
  const args = given.map((arg) => decoded(fn, arg));
  if (call.fn.acceptsNull) return emitBody(context, call, args, onFailure);
  const anyNull = anyOf(args.map(({ isNull }) => isNull));
  if (!anyNull) return emitBody(context, call, args, onFailure);
  const result = new DatumVariable(fn);
  fn.if(
    anyNull,
    () => result.setNull(),
    () => result.set(emitBody(context, call, args.map(withoutNull), onFailure)),
  );
  return result.get();
}

/** A call on one dictionary-coded argument and constants becomes a table. */
function overDictionary({ shared }: PipelineContext, call: Call, args: readonly Datum[]): Datum | undefined {
  const position = args.findIndex(({ form }) => form === 'coded');
  const input = args[position] as Datum | undefined;
  if (input?.form !== 'coded' || (call.fn.acceptsNull && input.isNull)) return undefined;
  const values = call.args.map((arg) => (arg.kind === 'literal' ? arg.value : null));
  if (values.some((value, i) => value === null && i !== position)) return undefined;
  const apply = call.fn.implement(signatureOf(call), shared.limits);
  return lookUpByCode(shared, input, call.type, (text) => apply(values.with(position, text)));
}

function emitClosure(context: PipelineContext, closure: Closure, values: readonly Datum[], onFailure?: Label): Datum {
  [...closure.parameters, ...closure.captured].forEach(({ id }, i) => context.bind(id, () => values[i]));
  return emitValue(context, closure.body, onFailure);
}

/** The inline code if there is any, with the plain definition behind it for the rows that bail out. */
function emitBody(context: PipelineContext, call: Call, args: readonly Datum[], onFailure: Label | undefined): Datum {
  const { fn, frame, shared } = context;
  const signature = signatureOf(call);
  const siteOf = (isRare: boolean): ScalarSite => ({
    kind: 'scalar',
    id: context.use(call.fn, isRare),
    signature,
    place: call.place,
  });
  const callAlone = (isRare = false): Datum => emitHostCall(context, siteOf(isRare), args, call.type, onFailure);
  const callPlain = (): Datum => context.batcher?.call(call, siteOf(false), args, callAlone) ?? callAlone();
  const emitter = shared.emitters.of(call.fn);
  if (!emitter) return callPlain();
  const result = new DatumVariable(fn);
  fn.block((done) => {
    let bails = false;
    const inline = fn.block((slow) => {
      const bailIf = (condition: I32): void => {
        bails = true;
        fn.jumpRarely(condition, slow);
      };
      const closure = closureOf(call);
      const site: EmitContext = {
        ...{ fn, frame, data: shared.data, limits: shared.limits, bailIf },
        failIf: onFailure && ((condition): void => fn.jumpIf(condition, onFailure)),
        again: (parts, types) => emitter(site, parts, types),
        lambda: closure && ((values): Datum => emitClosure(context, closure, values, onFailure)),
      };
      const datum = emitter(site, args, signature);
      if (datum) result.set(datum);
      if (datum && bails) fn.jump(done);
      return datum;
    });
    if (!inline) result.set(callPlain());
    else if (bails) {
      const plain = reshape(fn, callAlone(true), inline);
      result.set(inline.isNull ? plain : withoutNull(plain));
    }
  });
  return result.get();
}
