import { type DataType, type Field, withNullable } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import type { Choices } from './choices.js';
import type { Narrowing } from './context.js';
import { anyFamily, anyInteger, type Family, typeIn } from './data-types.js';
import { anySpread, type ValueMaker, valueMaker } from './data-values.js';

/** A table's content, and how it should reach the engine. */
export interface TableData {
  readonly name: string;
  readonly fields: readonly Field[];
  readonly rows: readonly (readonly Value[])[];
  readonly storage: 'stored' | 'stream';
  /** Rows in each batch, repeated as needed. The first is not zero. */
  readonly batchSizes: readonly number[];
}

/** The first column is an integer with few values, for keys to meet on. Then come `families`, or random ones. */
export function tableData(
  choices: Choices,
  name: string,
  maxRows: number,
  families?: readonly (Family | DataType)[],
  narrowing?: Narrowing,
): TableData {
  const others = families
    ? families.map((family) => choices.part('field', (field) => column(field, family, narrowing)))
    : choices.list('field', 0, 4, (field) => column(field, anyFamily(field), narrowing));
  const columns = [choices.part('key', (key) => column(key, undefined, narrowing)), ...others];
  const rows = choices.list('row', choices.chance(70) ? Math.min(4, maxRows) : 0, maxRows, (row) =>
    columns.map(({ make }) => row.part('cell', make)),
  );
  return {
    name,
    fields: columns.map(({ type }, i) => ({ name: `${name}_${i}`, type })),
    rows,
    storage: choices.oneOf(['stored', 'stream']),
    batchSizes: choices.list('batch', 1, 3, (batch, i) => batch.oneOf([1000, 1, 2, 3, 7, 13, 65, i === 0 ? 5 : 0])),
  };
}

function column(
  choices: Choices,
  family: Family | DataType | undefined,
  narrowing: Narrowing | undefined,
): Pick<Field, 'type'> & { make: ValueMaker } {
  const drawn = typeof family === 'string' ? typeIn(choices, family) : (family ?? anyInteger(choices));
  const type = !narrowing || narrowing.admitsType(drawn) ? drawn : admittedType(choices, narrowing);
  const nullable = choices.chance(65);
  const nullPercent = nullable ? choices.oneOf([20, 20, 20, 10, 10, 0, 50, 100]) : 0;
  const make = valueMaker(choices, type, family ? anySpread(choices) : 'few');
  return { type: withNullable(type, nullable), make: (cell) => (cell.chance(nullPercent) ? null : make(cell)) };
}

/** Enough to come upon a rare type, where only such are admitted. */
const TYPE_TRIES = 200;

function admittedType(choices: Choices, { admitsType, simplestType }: Narrowing): DataType {
  const type = choices.partWhere('type', (own) => typeIn(own, anyFamily(own)), admitsType, TYPE_TRIES);
  return admitsType(type) ? type : simplestType;
}
