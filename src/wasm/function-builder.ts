import { type Code, flatten, MARK, unsigned, vector } from './encoding.js';
import {
  type F64,
  type I32,
  i32,
  type I64,
  type IntegerWidth,
  type Operand,
  operand,
  type OperandTypes,
  type TypeName,
} from './operands.js';

export type Operands<Types extends readonly TypeName[]> = { [K in keyof Types]: OperandTypes[Types[K]] };

type Types = readonly TypeName[];

/** A function that a module includes when it is first called. */
export interface Routine<Params extends Types = Types, Results extends Types = Types> {
  readonly name: string;
  readonly params: Params;
  readonly results: Results;
  /** Absent for a function that the module imports from `env`. One with results ends by returning them. */
  body?(fn: FunctionBuilder, params: Operands<Params>): void;
}

export function routine<const Params extends Types, const Results extends Types>(
  name: string,
  params: Params,
  results: Results,
  body?: (fn: FunctionBuilder, params: Operands<Params>) => void,
): Routine<Params, Results> {
  return { name, params, results, body };
}

export type Variable<T extends Operand> = T & { set(value: T): void };

/** A block, loop or branch of an `if`. As a jump target it means a block's end or a loop's start. */
export interface Label {
  readonly depth: number;
  /** While it is open, whatever was computed directly inside it has been computed on every path to here. */
  open: boolean;
}

/** A place between two statements, where more can be emitted afterwards. */
export interface Gap {
  readonly statements: Code[];
  readonly labels: readonly Label[];
}

export interface FunctionBody {
  readonly bytes: Uint8Array;
  /** The offsets in `bytes` of the branches that are seldom taken. */
  readonly rareBranches: readonly number[];
}

export const TYPE_CODES: Readonly<Record<TypeName, number>> = { i32: 0x7f, i64: 0x7e, f64: 0x7c, v128: 0x7b };

const STORES: Readonly<Record<TypeName, Code>> = { i32: 0x36, i64: 0x37, f64: 0x39, v128: [0xfd, 0x0b] };
const INTEGER_STORES = { 1: 0x3c, 2: 0x3d, 4: 0x3e, 8: 0x37 };
const ATOMICS = {
  add: { i32: 0x1e, i64: 0x1f },
  or: { i32: 0x33, i64: 0x34 },
  exchange: { i32: 0x41, i64: 0x42 },
  compareExchange: { i32: 0x48, i64: 0x49 },
};
const END = 0x0b;
const NO_RESULT = 0x40;

/** Collects the statements of one function in the order that they are called. */
export class FunctionBuilder {
  hasGaps = false;
  private readonly localTypes: TypeName[] = [];
  private readonly prologue: Code[] = [];
  private statements: Code[] = [];
  private labels: Label[] = [{ depth: 0, open: true }];

  constructor(
    private readonly paramCount: number,
    private readonly include: (callee: Routine) => number,
  ) {}

  /** The innermost open block. */
  get scope(): Label {
    return this.labels[this.labels.length - 1];
  }

  /** Evaluates `value` here, once. */
  let<T extends Operand>(value: T): OperandTypes[T['type']] {
    return value.fixed
      ? operand<T['type']>(value.type, value.code, true)
      : this.capture<T['type']>(value.type, value.code);
  }

  variable<T extends Operand>(initial: T): Variable<OperandTypes[T['type']]> {
    const variable = this.declare<T['type']>(initial.type);
    variable.set(operand<T['type']>(initial.type, initial.code));
    return variable;
  }

  /** A variable that keeps whatever it last held, at first zero. */
  declare<T extends TypeName>(type: T): Variable<OperandTypes[T]> {
    const index = this.newLocal(type);
    const set = (value: Operand): void => this.emit([value.code, 0x21, index]);
    return Object.assign(operand(type, [0x20, index]), { set });
  }

  /** Emits `body` at the start of the function, wherever the builder stands now. */
  hoist<T>(body: () => T): T {
    return this.inGap({ statements: this.prologue, labels: [this.labels[0]] }, body);
  }

  gap(): Gap {
    const statements: Code[] = [];
    this.emit(statements);
    this.hasGaps = true;
    return { statements, labels: [...this.labels] };
  }

  /** Emits `body` in the gap, wherever the builder stands now. */
  inGap<T>(gap: Gap, body: () => T): T {
    const { statements, labels } = this;
    this.statements = gap.statements;
    this.labels = [...gap.labels];
    const result = body();
    this.statements = statements;
    this.labels = labels;
    return result;
  }

  block<T>(body: (end: Label) => T): T {
    return this.nest([0x02, NO_RESULT], body, END);
  }

  /** Runs `body` once, and again whenever it jumps to `start`. */
  loop(body: (start: Label) => void): void {
    this.nest([0x03, NO_RESULT], body, END);
  }

  if(condition: I32, then: () => void, otherwise?: () => void): void {
    this.branch(condition.code, then, otherwise);
  }

  /**
   * Like `if`, with a hint that the condition seldom holds. A call on a path without that hint makes the compiler keep
   * a whole loop's variables on the stack.
   */
  rarely(condition: I32, then: () => void, otherwise?: () => void): void {
    this.branch([condition.code, MARK], then, otherwise);
  }

  while(condition: I32, body: (exit: Label) => void): void {
    this.block((exit) =>
      this.loop((start) => {
        this.jumpIf(condition.not(), exit);
        body(exit);
        this.jump(start);
      }),
    );
  }

  /** Counts from `start` while below `end`, unsigned. A jump to `next` skips the rest of one turn. */
  for(start: I32, end: I32, step: I32 | number, body: (position: I32, next: Label) => void): void {
    const limit = this.let(end);
    const position = this.variable(start);
    this.if(position.ltU(limit), () =>
      this.loop((again) => {
        this.block((next) => body(operand('i32', position.code, true), next));
        position.set(position.add(step));
        this.jumpIf(position.ltU(limit), again);
      }),
    );
  }

  jump(target: Label): void {
    this.emit([0x0c, this.distanceTo(target)]);
  }

  jumpIf(condition: I32, target: Label): void {
    this.emit([condition.code, 0x0d, this.distanceTo(target)]);
  }

  jumpRarely(condition: I32, target: Label): void {
    this.emit([condition.code, MARK, 0x0d, this.distanceTo(target)]);
  }

  return(...values: readonly Operand[]): void {
    this.emit([values.map(({ code }) => code), 0x0f]);
  }

  unreachable(): void {
    this.emit(0x00);
  }

  call<Params extends Types, Results extends Types>(
    callee: Routine<Params, Results>,
    ...args: Operands<Params>
  ): Operands<Results> {
    this.emit([(args as readonly Operand[]).map(({ code }) => code), 0x10, unsigned(this.include(callee))]);
    const lastFirst: Operand[] = callee.results.toReversed().map((type) => this.capture(type, []));
    return lastFirst.reverse() as readonly Operand[] as Operands<Results>;
  }

  store(address: I32, offset: number, value: Operand): void {
    this.access(address, value.code, STORES[value.type], offset);
  }

  storeByte(address: I32, offset: number, value: I32 | number): void {
    this.access(address, i32(value).code, 0x3a, offset);
  }

  storeInteger(address: I32, offset: number, value: I64, width: IntegerWidth): void {
    this.access(address, value.code, INTEGER_STORES[width], offset);
  }

  storeF32(address: I32, offset: number, value: F64): void {
    this.access(address, [value.code, 0xb6], 0x38, offset);
  }

  /** Atomically updates the aligned word at `address`, and gives its old value. */
  atomic<T extends I32 | I64>(
    kind: keyof typeof ATOMICS,
    address: I32,
    ...values: [T] | [T, T]
  ): OperandTypes[T['type']] {
    const { type } = values[0];
    const alignment = type === 'i32' ? 2 : 3;
    const operands = [address, ...values].map(({ code }) => code);
    return this.capture<T['type']>(type, [operands, 0xfe, ATOMICS[kind][type], alignment, 0]);
  }

  /** The two may overlap. It is a call into the host, and pays only from about a hundred bytes. */
  copy(target: I32, source: I32, length: I32): void {
    this.emit([target.code, source.code, length.code, 0xfc, 0x0a, 0, 0]);
  }

  fill(address: I32, byte: number, length: I32): void {
    this.emit([address.code, i32(byte).code, length.code, 0xfc, 0x0b, 0]);
  }

  encode(): FunctionBody {
    const locals = vector(this.localTypes.map((type) => [1, TYPE_CODES[type]]));
    const rareBranches: number[] = [];
    return { bytes: flatten([locals, this.prologue, this.statements, END], rareBranches), rareBranches };
  }

  private branch(condition: Code, then: () => void, otherwise?: () => void): void {
    this.nest([condition, 0x04, NO_RESULT], then, otherwise ? [] : END);
    if (otherwise) this.nest(0x05, otherwise, END);
  }

  private emit(code: Code): void {
    this.statements.push(code);
  }

  private access(address: I32, value: Code, opcode: Code, offset: number): void {
    this.emit([address.code, value, opcode, 0, unsigned(offset)]);
  }

  private newLocal(type: TypeName): Code {
    return unsigned(this.paramCount + this.localTypes.push(type) - 1);
  }

  private capture<T extends TypeName>(type: T, code: Code): OperandTypes[T] {
    const index = this.newLocal(type);
    this.emit([code, 0x21, index]);
    return operand(type, [0x20, index], true);
  }

  private nest<T>(opening: Code, body: (label: Label) => T, closing: Code): T {
    const label = { depth: this.labels.length, open: true };
    this.emit(opening);
    this.labels.push(label);
    const result = body(label);
    this.labels.pop();
    label.open = false;
    this.emit(closing);
    return result;
  }

  private distanceTo(target: Label): Code {
    if (this.labels[target.depth] !== target) throw new Error('jump to a label that does not enclose it');
    return unsigned(this.labels.length - 1 - target.depth);
  }
}
