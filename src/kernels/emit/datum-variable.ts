import type { FunctionBuilder, Variable } from '../../wasm/function-builder.js';
import { type I32, i32, type Operand, operand } from '../../wasm/operands.js';
import {
  assemble,
  commonShape,
  type Datum,
  decoded,
  isExactDatum,
  PART_TYPES,
  partsOf,
  type Shape,
  toWide,
} from './datum.js';

/** Where the branches of generated code meet. Its shape grows to hold whatever they assign. */
export class DatumVariable {
  private shape: Shape | undefined;
  private parts: Variable<Operand>[] = [];
  private readonly isNull: Variable<I32>;
  private nullable = false;

  constructor(private readonly fn: FunctionBuilder) {
    this.isNull = fn.declare('i32');
  }

  set(assigned: Datum): void {
    // A later branch may be wider. The optimizing compiler drops the parts that nothing reads.
    const datum = decoded(this.fn, assigned);
    const full = isExactDatum(datum) ? toWide(datum) : datum;
    if (this.shape === undefined) this.parts = PART_TYPES[full.form].map((type) => this.fn.declare(type));
    this.shape = commonShape(this.shape ?? datum, datum);
    partsOf(full).forEach((part, i) => this.parts[i].set(part));
    this.isNull.set(datum.isNull ?? i32(0));
    this.nullable ||= datum.isNull !== undefined;
  }

  setNull(): void {
    this.isNull.set(i32(1));
    this.nullable = true;
  }

  /** The value once all branches have met. At least one of them must have called `set`. */
  get(): Datum {
    const parts = this.parts.map(({ type, code }) => operand(type, code, true));
    return assemble(this.shape!, parts, this.nullable ? operand('i32', this.isNull.code, true) : undefined);
  }
}
