import type { Column, Parameter } from './expressions.js';
import type { DataType } from './types.js';

/** Numbers the columns and parameters of one statement. */
export class ColumnIds {
  #last: number;

  constructor(last = 0) {
    this.#last = last;
  }

  next(): number {
    return ++this.#last;
  }

  column(name: string, type: DataType): Column {
    return { id: this.next(), name, type };
  }

  parameter(name: string, type: DataType): Parameter {
    return { kind: 'parameter', ...this.column(name, type) };
  }
}

/** For columns that are made outside any compilation, as by a user's rule. No statement counts this far. */
export const looseIds = new ColumnIds(2 ** 30);

export function newColumn(name: string, type: DataType): Column {
  return looseIds.column(name, type);
}
