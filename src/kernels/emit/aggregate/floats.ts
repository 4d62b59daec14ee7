import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import type { F64, I32 } from '../../../wasm/operands.js';
import type { RowLayout } from '../fields.js';

/** Floats in a group's row, by name. */
export class Floats<Name extends string> {
  private readonly offset: number;

  constructor(
    layout: RowLayout,
    private readonly names: readonly Name[],
  ) {
    this.offset = layout.reserve(8 * names.length);
  }

  /** Each is loaded where it is used. */
  in(row: I32): Record<Name, F64> {
    const entries = this.names.map((name, i) => [name, row.loadF64(this.offset + 8 * i)]);
    return Object.fromEntries(entries) as Record<Name, F64>;
  }

  /** Stores them one after another. */
  set(fn: FunctionBuilder, row: I32, values: Partial<Record<Name, F64>>): void {
    for (const [name, value] of Object.entries(values) as [Name, F64][])
      fn.store(row, this.offset + 8 * this.names.indexOf(name), value);
  }
}
