import { type Code, float64, signed, unsigned } from './encoding.js';

export interface OperandTypes {
  i32: I32;
  i64: I64;
  f64: F64;
  v128: V128;
}
export type TypeName = keyof OperandTypes;
export type LaneWidth = 1 | 2 | 4;
export type IntegerWidth = 1 | 2 | 4 | 8;

/**
 * An expression with no side effects. It is evaluated wherever it is used, and again at each use:
 * `FunctionBuilder.let` fixes its value.
 */
export abstract class Operand {
  abstract readonly type: TypeName;

  constructor(
    readonly code: Code,
    /** Whether it is a constant, or a local that does not change while it is in use. */
    readonly fixed = false,
  ) {}
}

// Both integer types number their operators in the same order, each from its own base.
// prettier-ignore
enum Arithmetic { Clz, Ctz, Popcnt, Add, Sub, Mul, Div, DivU, Rem, RemU, And, Or, Xor, Shl, Shr, ShrU, Rotl, Rotr }
// prettier-ignore
enum Comparison { Eqz, Eq, Ne, Lt, LtU, Gt, GtU, Le, LeU, Ge, GeU }

/** Operators are signed unless their name ends in U. Comparisons give 0 or 1. */
// prettier-ignore
abstract class Integer<Self, Other> extends Operand {
  protected abstract arithmetic(operator: Arithmetic, other?: Other): Self;
  protected abstract comparison(operator: Comparison, other?: Other): I32;

  leadingZeros(): Self { return this.arithmetic(Arithmetic.Clz); }
  trailingZeros(): Self { return this.arithmetic(Arithmetic.Ctz); }
  countOnes(): Self { return this.arithmetic(Arithmetic.Popcnt); }
  add(other: Other): Self { return this.arithmetic(Arithmetic.Add, other); }
  sub(other: Other): Self { return this.arithmetic(Arithmetic.Sub, other); }
  mul(other: Other): Self { return this.arithmetic(Arithmetic.Mul, other); }
  div(other: Other): Self { return this.arithmetic(Arithmetic.Div, other); }
  divU(other: Other): Self { return this.arithmetic(Arithmetic.DivU, other); }
  rem(other: Other): Self { return this.arithmetic(Arithmetic.Rem, other); }
  remU(other: Other): Self { return this.arithmetic(Arithmetic.RemU, other); }
  and(other: Other): Self { return this.arithmetic(Arithmetic.And, other); }
  or(other: Other): Self { return this.arithmetic(Arithmetic.Or, other); }
  xor(other: Other): Self { return this.arithmetic(Arithmetic.Xor, other); }
  shl(other: Other): Self { return this.arithmetic(Arithmetic.Shl, other); }
  shr(other: Other): Self { return this.arithmetic(Arithmetic.Shr, other); }
  shrU(other: Other): Self { return this.arithmetic(Arithmetic.ShrU, other); }
  rotateRight(other: Other): Self { return this.arithmetic(Arithmetic.Rotr, other); }
  isZero(): I32 { return this.comparison(Comparison.Eqz); }
  eq(other: Other): I32 { return this.comparison(Comparison.Eq, other); }
  ne(other: Other): I32 { return this.comparison(Comparison.Ne, other); }
  lt(other: Other): I32 { return this.comparison(Comparison.Lt, other); }
  ltU(other: Other): I32 { return this.comparison(Comparison.LtU, other); }
  gt(other: Other): I32 { return this.comparison(Comparison.Gt, other); }
  gtU(other: Other): I32 { return this.comparison(Comparison.GtU, other); }
  le(other: Other): I32 { return this.comparison(Comparison.Le, other); }
  leU(other: Other): I32 { return this.comparison(Comparison.LeU, other); }
  ge(other: Other): I32 { return this.comparison(Comparison.Ge, other); }
  geU(other: Other): I32 { return this.comparison(Comparison.GeU, other); }
}

const SIGNED_LOADS = { 1: 0x30, 2: 0x32, 4: 0x34, 8: 0x29 };
const UNSIGNED_LOADS = { 1: 0x31, 2: 0x33, 4: 0x35, 8: 0x29 };

/** A 32-bit integer, which also serves as a truth value and as an address. */
// prettier-ignore
export class I32 extends Integer<I32, I32 | number> {
  readonly type = 'i32';

  not(): I32 { return this.isZero(); }
  toI64(): I64 { return new I64([this.code, 0xac]); }
  toF64(): F64 { return new F64([this.code, 0xb7]); }
  toI64U(): I64 { return new I64([this.code, 0xad]); }
  /** Sixteen copies of the low byte. */
  splatBytes(): V128 { return this.splat(1); }
  splat(width: LaneWidth): V128 { return new V128([this.code, 0xfd, 0x0f + (width >> 1)]); }

  loadByte(offset = 0): I32 { return new I32(this.load(0x2d, offset)); }
  loadU16(offset = 0): I32 { return new I32(this.load(0x2f, offset)); }
  loadI32(offset = 0): I32 { return new I32(this.load(0x28, offset)); }
  loadI64(offset = 0): I64 { return new I64(this.load(0x29, offset)); }
  loadF32(offset = 0): F64 { return new F64([this.load(0x2a, offset), 0xbb]); }
  loadF64(offset = 0): F64 { return new F64(this.load(0x2b, offset)); }
  loadV128(offset = 0): V128 { return new V128(this.load([0xfd, 0x00], offset)); }
  loadInteger(width: IntegerWidth, isSigned: boolean, offset = 0): I64 {
    return new I64(this.load((isSigned ? SIGNED_LOADS : UNSIGNED_LOADS)[width], offset));
  }

  /** Evaluates both operands and takes the first where this is not zero. */
  select<T extends Operand>(ifTrue: T, ifFalse: T): OperandTypes[T['type']] {
    return operand<T['type']>(ifTrue.type, [ifTrue.code, ifFalse.code, this.code, 0x1b]);
  }

  private load(opcode: Code, offset: number): Code {
    return [this.code, opcode, 0, unsigned(offset)];
  }
  protected arithmetic(operator: Arithmetic, other?: I32 | number): I32 {
    return new I32([this.code, other === undefined ? [] : i32(other).code, 0x67 + operator]);
  }
  protected comparison(operator: Comparison, other?: I32 | number): I32 {
    return new I32([this.code, other === undefined ? [] : i32(other).code, 0x45 + operator]);
  }
}

// prettier-ignore
export class I64 extends Integer<I64, I64 | bigint | number> {
  readonly type = 'i64';

  /** The low 32 bits. */
  toI32(): I32 { return new I32([this.code, 0xa7]); }
  toF64(): F64 { return new F64([this.code, 0xb9]); }
  toF64U(): F64 { return new F64([this.code, 0xba]); }
  /** The float with these bits. */
  asF64(): F64 { return new F64([this.code, 0xbf]); }

  protected arithmetic(operator: Arithmetic, other?: I64 | bigint | number): I64 {
    return new I64([this.code, other === undefined ? [] : i64(other).code, 0x79 + operator]);
  }
  protected comparison(operator: Comparison, other?: I64 | bigint | number): I32 {
    return new I32([this.code, other === undefined ? [] : i64(other).code, 0x50 + operator]);
  }
}

// prettier-ignore
export class F64 extends Operand {
  readonly type = 'f64';

  abs(): F64 { return new F64([this.code, 0x99]); }
  negate(): F64 { return new F64([this.code, 0x9a]); }
  ceil(): F64 { return new F64([this.code, 0x9b]); }
  floor(): F64 { return new F64([this.code, 0x9c]); }
  truncate(): F64 { return new F64([this.code, 0x9d]); }
  /** Ties go to even. */
  nearest(): F64 { return new F64([this.code, 0x9e]); }
  /** Truncates and saturates. NaN gives 0. */
  toI64(): I64 { return new I64([this.code, 0xfc, 0x06]); }
  withSignOf(other: F64): F64 { return new F64(this.with(other, 0xa6)); }
  sqrt(): F64 { return new F64([this.code, 0x9f]); }
  /** Rounds to the nearest 32-bit float. */
  roundToF32(): F64 { return new F64([this.code, 0xb6, 0xbb]); }
  bits(): I64 { return new I64([this.code, 0xbd]); }
  add(other: F64 | number): F64 { return new F64(this.with(other, 0xa0)); }
  sub(other: F64 | number): F64 { return new F64(this.with(other, 0xa1)); }
  mul(other: F64 | number): F64 { return new F64(this.with(other, 0xa2)); }
  div(other: F64 | number): F64 { return new F64(this.with(other, 0xa3)); }
  eq(other: F64 | number): I32 { return new I32(this.with(other, 0x61)); }
  ne(other: F64 | number): I32 { return new I32(this.with(other, 0x62)); }
  lt(other: F64 | number): I32 { return new I32(this.with(other, 0x63)); }
  gt(other: F64 | number): I32 { return new I32(this.with(other, 0x64)); }
  le(other: F64 | number): I32 { return new I32(this.with(other, 0x65)); }
  ge(other: F64 | number): I32 { return new I32(this.with(other, 0x66)); }

  private with(other: F64 | number, opcode: number): Code {
    return [this.code, f64(other).code, opcode];
  }
}

// prettier-ignore
export class V128 extends Operand {
  readonly type = 'v128';

  /** All ones in each byte that is equal. */
  equalBytes(other: V128): V128 { return new V128([this.code, other.code, 0xfd, 0x23]); }
  and(other: V128): V128 { return new V128([this.code, other.code, 0xfd, 0x4e]); }
  /** The top bit of each lane. */
  laneMask(width: LaneWidth): I32 { return new I32([this.code, 0xfd, unsigned(0x64 + 0x20 * (width >> 1))]); }
  minus(other: V128, width: LaneWidth): V128 { return new V128([this.code, other.code, 0xfd, unsigned(0x71 + 0x20 * (width >> 1))]); }
  /** All ones in each lane that is at most the other's. */
  atMost(other: V128, width: LaneWidth, isSigned: boolean): V128 {
    return new V128([this.code, other.code, 0xfd, (isSigned ? 0x29 : 0x2a) + 10 * (width >> 1)]);
  }
  plus(other: V128, width: LaneWidth): V128 { return new V128([this.code, other.code, 0xfd, unsigned(0x6e + 0x20 * (width >> 1))]); }
  xor(other: V128): V128 { return new V128([this.code, other.code, 0xfd, 0x51]); }
  /** For each byte of `indices`, the byte of this at that index, or 0 beyond 15. */
  swizzle(indices: V128): V128 { return new V128([this.code, indices.code, 0xfd, 0x0e]); }
  or(other: V128): V128 { return new V128([this.code, other.code, 0xfd, 0x50]); }
  not(): V128 { return new V128([this.code, 0xfd, 0x4d]); }
  /** The top bit of each byte, as a 16-bit mask. */
  byteMask(): I32 { return new I32([this.code, 0xfd, 0x64]); }
}

export function i32(value: I32 | number): I32 {
  return typeof value === 'number' ? new I32([0x41, signed(value | 0)], true) : value;
}

export function i64(value: I64 | bigint | number): I64 {
  if (value instanceof I64) return value;
  return new I64([0x42, signed(typeof value === 'bigint' ? BigInt.asIntN(64, value) : value)], true);
}

export function f64(value: F64 | number): F64 {
  return typeof value === 'number' ? new F64([0x44, float64(value)], true) : value;
}

const CLASSES = { i32: I32, i64: I64, f64: F64, v128: V128 };

export function operand<T extends TypeName>(type: T, code: Code, fixed = false): OperandTypes[T] {
  return new CLASSES[type](code, fixed) as OperandTypes[T];
}
