import type { BindScope } from '../../src/compiler/bind/bind-scope.js';
import { nameOf } from '../../src/compiler/bind/placeholder.js';
import { PlanSize } from '../../src/compiler/bind/plan-size.js';
import { Binding } from '../../src/compiler/declare/binding.js';
import { looseIds } from '../../src/ir/column-ids.js';
import { CompileContext } from '../../src/ir/compile-context.js';
import { UserFunctions } from '../../src/kernels/user-functions.js';

/** A scope that leaves parameters open. By default its ids do not clash with those of `newColumn`. */
export function looseScope(context = new CompileContext(undefined, undefined, looseIds)): BindScope {
  return {
    context,
    size: new PlanSize(context.limits),
    placeholders: (placeholder) => context.ids.parameter(nameOf(placeholder), placeholder.type),
  };
}

export const looseBinding = () => new Binding(looseScope(), new UserFunctions());
