import { MillraceError } from '../../../ir/errors.js';
import type { Expression } from '../../../ir/expressions.js';
import { formatType } from '../../../ir/types.js';
import { mapValue, ofKind, structField } from '../../../kernels/nested.js';
import { constantValue } from '../../lower/constant-value.js';
import type { Dialect } from './dialect.js';
import type { Invocation } from './invocation.js';

/** DataFusion writes `s['a']['b']` as `get_field(s, 'a', 'b')`. Each step names a struct's field or is a map's key. */
export function fieldAccess(invocation: Invocation, dialect: Dialect): Expression | undefined {
  const { name, args, functions } = invocation;
  if (name !== 'get_field' || functions || args.length < 2) return undefined;
  dialect.note('functionAlias');
  return followSteps(invocation);
}

export function followSteps({ args, place, limits }: Invocation): Expression {
  return args.reduce((input, step) => {
    if (input.type.kind === 'map') return mapValue(input, step, place);
    const { fields } = ofKind('struct', input.type, place);
    const wanted = constantValue(step, limits);
    const index = fields.findIndex((field) => field.name === wanted);
    if (index >= 0) return structField(input, index);
    throw new MillraceError('invalid_plan', 'get_field names no field of its struct', {
      found: typeof wanted === 'string' ? JSON.stringify(wanted) : `a value of ${formatType(step.type)}`,
      expected: `one of ${fields.map((field) => JSON.stringify(field.name)).join(', ')}`,
      place,
    });
  });
}
