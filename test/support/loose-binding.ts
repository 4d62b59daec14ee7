import type { BindScope } from '../../src/compiler/bind/bind-scope.js';
import { nameOf } from '../../src/compiler/bind/placeholder.js';
import { PlanSize } from '../../src/compiler/bind/plan-size.js';
import { Binding } from '../../src/compiler/declare/binding.js';
import { looseIds } from '../../src/ir/column-ids.js';
import { CompileContext } from '../../src/ir/compile-context.js';
import { UserFunctions } from '../../src/kernels/user-functions.js';

/** Its ids do not clash with those of `newColumn`. */
export const looseContext = () => new CompileContext(undefined, undefined, looseIds);

/** A scope that leaves parameters open. */
export function looseScope(context = looseContext()): BindScope {
  return {
    context,
    size: new PlanSize(context.limits),
    placeholders: (placeholder) => context.ids.parameter(nameOf(placeholder), placeholder.type),
  };
}

export const looseBinding = () => new Binding(looseScope(), new UserFunctions());
